{-# LANGUAGE DuplicateRecordFields #-}
-- run: check --format short
module Updates where

data File = File { name :: String }
data User = User { name :: Char, age :: Int }

byResult :: File -> File
byResult file = file { name = "new" }

bySignature user = (user :: User) { name = 'n' }

neither record = record { name = "new" }
