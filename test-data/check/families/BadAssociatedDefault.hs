module BadAssociatedDefault where

class Graph g where
  type Vertex g
  type Vertex [a] = a
