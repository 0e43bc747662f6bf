-- An operator that is not in scope has no fixity, so nothing is said about its neighbours.
module UnknownOperator where

composed = show . not >=> reverse . tail

compared a b = a == 'a' <||> b == -1

applied = (<?> not . not)

type Both = Int ~ Int /\ Bool ~ Bool

first (x : y :| z : _) = (x, y, z)
