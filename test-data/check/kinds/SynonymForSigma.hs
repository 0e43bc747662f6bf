-- A synonym for a polymorphic type is expanded under a `forall` before its arguments are looked at.
module SynonymForSigma where

type Optic s t a b = forall f. Functor f => (a -> f b) -> s -> f t
type Same f s a = f s s a a

first :: Same Optic (a, b) a
first f (x, y) = fmap (, y) (f x)
