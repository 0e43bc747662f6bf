{-# LANGUAGE RecursiveDo #-}
module BadRecursiveDo where

knot :: Monad m => m Char
knot = mdo
  x <- return x
  return x

monomorphic :: IO ()
monomorphic = do
  rec let same x = x
  print (same 'a', same True)

shadowed = mdo
  x <- getLine
  x <- getLine
  putStr x

unfinished = do
  rec x <- getLine
