{-# LANGUAGE MonoLocalBinds #-}
module BadLocalGeneralisation where

pairs x = (tag 'a', tag True)
  where tag y = (x, y)
