module BadAssociatedOutside where

class Graph g where
  type Vertex g
type instance Vertex Int = Int
