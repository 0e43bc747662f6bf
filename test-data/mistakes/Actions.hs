-- run: check --strict
module Actions where

noDo :: IO ()
noDo =
  putStrLn "a"
  putStrLn "b"

bound :: IO ()
bound = do
  line <- getLine
  size <- length line
  print size

named :: IO ()
named = do
  let line = getLine
  putStrLn line

returned :: Int -> Int
returned n = return (n * 2)

mapped :: IO ()
mapped = map print "ab"

greeting :: IO ()
greeting = putStrLn ("Hello " ++ getLine)
