module BadEnum where

data Shape = Dot | Circle Double deriving Enum
