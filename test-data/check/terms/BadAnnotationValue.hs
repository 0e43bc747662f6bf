module BadAnnotationValue where

{-# ANN module not #-}

{-# ANN module (not 'x') #-}

{-# ANN letter letter #-}
letter :: Char
letter = 'x'
