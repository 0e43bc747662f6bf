module BadSimpleSubsumption where

late :: Int -> forall a. a -> a
late _ x = x

early :: Int -> b -> b
early = late
