module BadAssociatedHead where

class Graph g where
  type Vertex g
instance Graph [a] where
  type Vertex [Int] = Int
