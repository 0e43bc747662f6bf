-- A newtype hides the `IO` below it, and `liftIO` is not in scope.
module LiftIONotImported where

import Control.Monad.IO.Class (MonadIO)

newtype App a = App (IO a) deriving (Functor, Applicative, Monad, MonadIO)

greet :: App ()
greet = do
  putStrLn "hello"
  pure ()
