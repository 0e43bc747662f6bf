-- An imported field's record has a parameter of any representation, which this module never meets.
{-# LANGUAGE DataKinds #-}
module FieldOfAnyRepresentation where

import GHC.Records
import Language.Haskell.TH.Syntax (Code (examineCode), TExp)

examine :: Code IO Int -> IO (TExp Int)
examine = getField @"examineCode"
