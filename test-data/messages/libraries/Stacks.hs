-- Monad transformers, and a class for each effect.
{-# LANGUAGE FunctionalDependencies, UndecidableInstances #-} {-# OPTIONS_GHC -Wno-missing-methods #-}
module Stacks (module Stacks, MonadIO (..)) where

import Control.Monad.IO.Class

newtype StateT s m a = StateT (s -> m (a, s))
newtype ReaderT r m a = ReaderT (r -> m a)

instance Monad m => Functor (StateT s m)
instance Monad m => Applicative (StateT s m)
instance Monad m => Monad (StateT s m)
instance Monad m => Functor (ReaderT r m)
instance Monad m => Applicative (ReaderT r m)
instance Monad m => Monad (ReaderT r m)
instance MonadIO m => MonadIO (StateT s m)

class Transformer t where lift :: Monad m => m a -> t m a
instance Transformer (StateT s)
instance Transformer (ReaderT r)

class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
instance Monad m => MonadState s (StateT s m)
