module BadInferredVariable where

same x = x
wrong = same @Int
