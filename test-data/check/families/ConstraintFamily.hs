{-# LANGUAGE UndecidableInstances #-}
module ConstraintFamily where

import Data.Kind

type family Each (c :: Type -> Constraint) (ts :: [Type]) :: Constraint where
  Each c '[] = ()
  Each c (t : ts) = (c t, Each c ts)

data Row ts where
  End :: Row '[]
  Cell :: t -> Row ts -> Row (t : ts)

cells :: Each Show ts => Row ts -> [String]
cells End = []
cells (Cell x row) = show x : cells row

shown = cells (Cell 'a' (Cell True End))
