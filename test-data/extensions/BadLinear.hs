-- run: check --format short
{-# LANGUAGE LinearTypes, PatternSynonyms #-}
module BadLinear where

copy :: a %1 -> (a, a)
copy x = (x, x)

forget :: a %1 -> ()
forget _ = ()

through :: (a -> b) -> a %1 -> b
through f x = f x

bound :: a %1 -> a
bound x = let y = x in y

pattern Some :: a %1 -> Maybe a
pattern Some x = Just x

data Counted m a where Counted :: a %m -> Counted m a

twice :: Counted m a %1 -> (a, a)
twice (Counted x) = (x, x)

wrap :: a %1 -> Counted m a
wrap x = Counted x
