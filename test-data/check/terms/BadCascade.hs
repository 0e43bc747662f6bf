-- The first statement makes a function the monad. That is one mistake.
module BadCascade where

greet () = do
  putStrLn
  putStrLn "hello"
  putStrLn "again"

surplus :: IO ()
surplus = print 'a' 'b'
