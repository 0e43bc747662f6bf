-- run: check --ghc-version 9.10 --format short
{-# LANGUAGE DataKinds, UndecidableInstances #-}
module UnsatisfiableWanted where

import GHC.TypeError

instance Unsatisfiable (Text "cannot compare functions from " :<>: ShowType a) => Eq (a -> b)

same :: Bool
same = not == not

-- Only a given that is `Unsatisfiable` itself proves other things.
class Unsatisfiable (Text "never") => Never a

bySuperclass :: Never a => a -> String
bySuperclass = show

-- It serves inside its signature alone.
outside :: a -> String
outside x = show x
  where
    inside :: Unsatisfiable (Text "never") => ()
    inside = ()

-- A derived instance does not take it into its context.
newtype Step = Step (Int -> Int) deriving (Eq)
