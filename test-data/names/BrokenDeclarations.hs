-- run: check --format short
module BrokenDeclarations (Shape (..), Size (..), sides) where

data Shape = Circle Double |

class Size a where
  size :: a -> Int
  weight :: a ->

instance Size Shape where
  size (Circle _) = 1

instance Size Bool where
  weight = (
  size _ = 'x'

instance Show (Int -> Int where

unfinished = lenght (

sides :: Int
sides = True

lost = (show (succ :: Int -> Int), weight True, size 'x', lenght)
