module BadFailablePattern where

first :: Monad m => m [a] -> m a
first action = do
  x : _ <- action
  pure x
