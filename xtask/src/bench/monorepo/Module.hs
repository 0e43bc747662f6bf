-- | The orders of one department, and what can be done with them.
module OWN_MODULE where

import Data.Map.Strict qualified as Map
import Data.Text qualified as Text
import Shared
IMPORTS

newtype NumberOWN = NumberOWN Int
  deriving stock (Show)
  deriving newtype (Eq, Ord, Describe)

-- | How far an order has come.
data StageOWN = DraftOWN | PaidOWN Double | SentOWN
  deriving stock (Eq, Show, Generic)
  deriving anyclass (Describe)

data OrderOWN = OrderOWN
  { numberOWN :: !NumberOWN
  , buyerOWN :: !Text
  , stageOWN :: StageOWN
  , itemsOWN :: Map Text Int -- ^ How many of each.
  , followsOWN :: Maybe OrderOTHER
  }
  deriving stock (Eq, Show, Generic)

instance Stored OrderOWN where
  type Id OrderOWN = NumberOWN
  data Column OrderOWN = BuyerOWN | ItemsOWN
  identify = numberOWN

instance Describe OrderOWN where
  describe OrderOWN {..} = Text.unwords [describe numberOWN, buyerOWN, describe stageOWN]

type instance TableName OrderOWN = "orders_OWN"

-- | A sequence of steps, each of which may need an effect.
data PlanOWN m a where
  DoneOWN :: a -> PlanOWN m a
  StepOWN :: m x -> (x -> PlanOWN m a) -> PlanOWN m a

instance Functor (PlanOWN m) where
  fmap = liftM

instance Applicative (PlanOWN m) where
  pure = DoneOWN
  (<*>) = ap

instance Monad (PlanOWN m) where
  DoneOWN value >>= next = next value
  StepOWN action rest >>= next = StepOWN action (rest >=> next)
  {-# INLINE (>>=) #-}

{- | Carries a plan out, in any monad that its effects can be turned into.

>>> runPlan id (pure 'x')
'x'
-}
runPlanOWN :: Monad n => (forall x. m x -> n x) -> PlanOWN m a -> n a
runPlanOWN perform = go
  where
    go = \case
      DoneOWN value -> pure value
      StepOWN action rest -> perform action >>= runPlanOWN perform . rest

emptyOWN :: OrderOWN
emptyOWN = OrderOWN (NumberOWN 0) "nobody" DraftOWN Map.empty Nothing

contentsOWN :: Lens OrderOWN (Map Text Int)
contentsOWN change order = change (itemsOWN order) <&> \new -> order {itemsOWN = new}

-- | How many things there are in all the orders.
countOWN :: Foldable t => t OrderOWN -> Int
countOWN = foldl' (\total order -> total + sum (view contentsOWN order)) 0

advanceOWN :: Double -> OrderOWN -> Either Text OrderOWN
advanceOWN price order = case stageOWN order of
  DraftOWN
    | Map.null (itemsOWN order) -> Left ("empty: " <> describe order)
    | otherwise -> Right order {stageOWN = PaidOWN (price * fromIntegral (countOWN [order]))}
  PaidOWN paid | paid >= 0.01 -> Right order {stageOWN = SentOWN}
  _ -> Right (over contentsOWN (Map.filter (> 0)) order)

-- | Advances as many orders as the settings allow.
processOWN :: MonadIO m => [OrderOWN] -> TaskT m (Map (Id OrderOWN) Text)
processOWN orders = do
  most <- asks limit
  let earlier = countOTHER (emptyOTHER : mapMaybe followsOWN orders)
      (taken, left) = splitAt (most - earlier) orders
  unless (null left) $ note (length left)
  advanced <- for taken $ \order -> do
    modify' (+ Text.length (buyerOWN order))
    either throwError pure (advanceOWN 9.5 order)
  spent <- gets (`div` 2)
  when (spent > most) $ throwError (Text.pack (symbolVal (Proxy @(TableName OrderOWN))))
  pure $ Map.fromList [(identify order, describe order) | order <- advanced, stageOWN order /= DraftOWN]

tallyOWN :: (Ord k, Traversable t) => (OrderOWN -> k) -> t OrderOWN -> IO (Map k [Text])
tallyOWN key orders = bracket (newIORef mempty) (`writeIORef` mempty) $ \ref -> do
  for_ orders $ \order@OrderOWN {buyerOWN = buyer} ->
    modifyIORef' ref (Map.insertWith (++) (key order) [buyer])
  readIORef ref

