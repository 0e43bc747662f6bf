{-# LANGUAGE LinearTypes, NoImplicitPrelude #-}
module Linear where

import Prelude (Bool (..), Int, Maybe (..))

data Free a where Free :: a -> Free a
data Void

swap :: (a, b) %1 -> (b, a)
swap (x, y) = (y, x)

each :: forall m a b. (a %m -> b) -> [a] %m -> [b]
each _ [] = []
each f (x : xs) = f x : each f xs

twice :: Free a %1 -> (a, a)
twice (Free x) = (x, x)

choose :: Bool %1 -> a %1 -> Maybe a
choose test x = if test then Just x else Just x

absurd :: a %1 -> Void %1 -> Int
absurd x impossible = case impossible of {}

data Counted m a where Counted :: a %m -> Counted m a

wrap :: a %m -> Counted m a
wrap = Counted

unwrap :: Counted m a %1 -> (a %m -> b) -> b
unwrap (Counted x) f = f x
