{-# LANGUAGE QualifiedDo, RecursiveDo, RecordWildCards #-}
module QualifiedDo where

import Control.Monad.Fix qualified as M (mfix)
import Prelude
import Prelude qualified as M ((>>), (>>=), fail, return)
import Prelude qualified as Total ((>>=))

data Ends = Ends { front :: [Int], back :: [Int] }

knot :: Maybe [Int]
knot = M.mdo
  Ends {..} <- Just (Ends (1 : back) (2 : front))
  Just ()
  M.return front

swap :: Monad m => m (a, b) -> m (b, a)
swap pair = Total.do
  (a, b) <- pair
  pure (b, a)
