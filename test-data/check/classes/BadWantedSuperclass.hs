-- Inferring `again` wants the superclass `Eq [a]`, which an instance turns into `Eq a`.
module BadWantedSuperclass where

class Eq [a] => Listed a where
  next :: a -> a

step :: Listed a => a -> a
step x = let again = next x in again
