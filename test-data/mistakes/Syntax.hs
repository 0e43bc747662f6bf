-- run: check --strict
module Syntax where

data Point = Point
  { across :: Int
    down :: Int
  }

data Colour = Red

instance Show Colour
  show Red = "red"

open :: Int -> Int
open n = negate (abs (n + 1)

misaligned :: IO ()
misaligned = do
  let a = 'a'
    b = 'b'
  print [a, b]

noElse :: Bool -> IO ()
noElse done = do
  if done then putStrLn "bye"
  putStrLn "again"

noArrow :: Maybe Int -> Int
noArrow value = case value of
  Nothing -> 0
  Just n n + 1

noWhere :: Int
noWhere = twice 1
    twice :: Int -> Int
    twice n = n + n

quoted :: String
quoted = 'hello'

Greet :: String
Greet = "hello"
