-- run: check --strict --format short
{-# LANGUAGE Strict #-}
module StrictTilde where

pair :: Monad m => m (a, b) -> m a
pair action = do
  ~(a, _) <- action
  return a

present :: Monad m => m (Maybe a) -> m a
present action = do
  ~(Just a) <- action
  return a
