{-# LANGUAGE CPP #-}
{-# LANGUAGE DefaultSignatures #-}
{-# LANGUAGE FunctionalDependencies #-}
{-# LANGUAGE QuantifiedConstraints #-}
{-# LANGUAGE UndecidableInstances #-}

-- | What every module of the monorepo imports: a wide prelude, and some classes and families.
module Shared (module Shared, module Exported) where

import Control.Applicative as Exported
import Control.Exception as Exported (Exception, SomeException, bracket, throwIO, try)
import Control.Monad as Exported
import Control.Monad.Except as Exported (ExceptT, MonadError, runExceptT, throwError)
import Control.Monad.IO.Class as Exported
import Control.Monad.Reader as Exported (MonadReader, ReaderT, asks, local, runReaderT)
import Control.Monad.State as Exported (MonadState, StateT, gets, modify', runStateT)
import Control.Monad.Trans as Exported (MonadTrans, lift)
import Data.Bifunctor as Exported
import Data.Coerce as Exported
import Data.Foldable as Exported
import Data.Functor as Exported ((<&>))
import Data.Functor.Identity as Exported
import Data.IORef as Exported
import Data.Kind as Exported
import Data.Map.Strict as Exported (Map)
import Data.Maybe as Exported
import Data.Proxy as Exported
import Data.Text as Exported (Text)
import Data.Text qualified as Text
import Data.Traversable as Exported
import GHC.Generics as Exported (Generic)
import GHC.TypeLits as Exported (KnownSymbol, Nat, Symbol, symbolVal)
import Prelude as Exported

#if !MIN_VERSION_base(4,18,0)
#error "this needs a newer base"
#endif

#define DESCRIBED(type) instance Describe type where describe = Text.pack . show

-- | Values that can be put in a log.
class Describe a where
  describe :: a -> Text
  default describe :: Show a => a -> Text
  describe = Text.pack . show

DESCRIBED(Int)
DESCRIBED(Double)
DESCRIBED(Bool)

instance Describe Text where
  describe = id

instance Describe a => Describe [a] where
  describe = Text.intercalate ", " . map describe

-- | Records that have a table.
class Stored record where
  type Id record :: Type
  data Column record :: Type
  identify :: record -> Id record

class Handles (port :: Nat) request | port -> request where
  blank :: Proxy port -> request

type family TableName record :: Symbol

type family Service (port :: Nat) :: Type

type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s

view :: Lens s a -> s -> a
view lens = getConst . lens Const

over :: Lens s a -> (a -> a) -> s -> s
over lens change = runIdentity . lens (Identity . change)

data Settings = Settings {limit :: !Int, logged :: IORef [Text]}

newtype TaskT m a = TaskT (ReaderT Settings (StateT Int (ExceptT Text m)) a)
  deriving newtype (Functor, Applicative, Monad, MonadIO, MonadReader Settings, MonadState Int, MonadError Text)

instance MonadTrans TaskT where
  lift = TaskT . lift . lift . lift

note :: (MonadIO m, Describe a) => a -> TaskT m ()
note value = asks logged >>= \ref -> liftIO (modifyIORef' ref (describe value :))
