module Model where

import Data.Text (Text)
import Database.Persist
import Database.Persist.TH

share [mkPersist sqlSettings, mkMigrate "migrateAll"] [persistLowerCase|
Customer json
  name Text
  age Int Maybe
  UniqueName name
  deriving Show
Purchase
  customer CustomerId
  amount Int
|]

adults :: [Filter Customer]
adults = [CustomerAge >=. Just 18]
