{-# LANGUAGE StrictData #-}
module StorageMetadata where

import Data.Type.Equality
import GHC.Generics

newtype Plain = Plain Int

data Cell = Cell {-# UNPACK #-} !Int ~Char () deriving Generic

type Field unpacked written decided a = S1 (MetaSel Nothing unpacked written decided) (Rec0 a)

type family Fields rep where
  Fields (D1 _ (C1 _ fields)) = fields

marks :: Fields (Rep Cell)
  :~: (Field SourceUnpack SourceStrict DecidedStrict Int
    :*: Field NoSourceUnpackedness SourceLazy DecidedLazy Char
    :*: Field NoSourceUnpackedness NoSourceStrictness DecidedStrict ())
marks = Refl
