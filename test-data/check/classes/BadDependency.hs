module BadDependency where

class Holds c e | c -> e where
  put :: e -> c -> c

both c = put 'a' (put True c)
