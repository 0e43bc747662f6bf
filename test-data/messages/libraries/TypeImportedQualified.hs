-- A type that is in scope only with a qualifier keeps it, so the constraint can be added as shown.
module TypeImportedQualified where

import qualified Data.Map as M
import qualified Data.String as S

table :: M.Map Int Bool
table = [(1, True)]

name :: a
name = S.fromString "x"
