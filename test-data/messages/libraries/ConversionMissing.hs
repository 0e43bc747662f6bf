-- A length is used as a fraction.
module ConversionMissing where

import Vectors

mean :: Vector Double -> Double
mean xs = total xs / size xs
