{-# LANGUAGE OverloadedRecordDot, OverloadedRecordUpdate, RebindableSyntax #-}
{-# LANGUAGE AllowAmbiguousTypes, DataKinds, FunctionalDependencies #-}
-- run: check
-- run: types
module OverloadedUpdate where

import Prelude

class Has name record field | name record -> field where
  getField :: record -> field
  setField :: record -> field -> record

moved person street = person { home.street, moves = succ person.moves }
