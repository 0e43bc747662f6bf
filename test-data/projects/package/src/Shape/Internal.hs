module Shape.Internal where

data Shape = Shape { label :: String }
