-- run: types
-- Equalities between a constructor's own variables do not stop a constraint from being inferred.
module LocalEqualities where

type family Key a

data Joined = forall a b. Key a ~ Key b => Joined a b

describe (Joined _ _) x = show x
