{-# LANGUAGE TypeFamilies #-}
-- This exports `Key` with its constructor, and not as a member of `Stored`.
module Instance where

import Class

instance Stored Int where
  data Key Int = IntKey
