module Associated where

class Graph g where
  type Vertex g
  type Vertex g = Int
  data Edge g
  ends :: Edge g -> (Vertex g, Vertex g)

instance Graph [a] where
  data Edge [a] = Between Int Int
  ends (Between a b) = (a, b)

instance Graph (Maybe a) where
  type Vertex (Maybe a) = a
  newtype Edge (Maybe a) = Loop a
  ends (Loop a) = (a, a)
