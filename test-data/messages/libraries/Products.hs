-- Generic programming over a list of field types.
{-# LANGUAGE AllowAmbiguousTypes, UndecidableInstances #-}
module Products where

import Data.Kind

class Described a where
  type Fields a :: [Type]

type family All (c :: Type -> Constraint) (xs :: [Type]) :: Constraint where
  All c '[] = ()
  All c (x : xs) = (c x, All c xs)

render :: (Described a, All Show (Fields a)) => a -> String
render _ = ""
