-- run: check --format short
module PragmaForms where

profiled = {-# SCC whole #-} id $ {-# SCC "part" #-} 'x'
{-# SCC profiled #-}

between = 1 / {-# SCC inner #-} 2 / 2

{-# SCC absent #-}

phased = ()
{-# INLINE [~] phased #-}

class Twice a where
  twice :: a
  {-# MINIMAL twice #-}
  {-# MINIMAL #-}

instance Twice () where
  {-# SPECIALISE twice :: () #-}

local = () where {-# SPECIALISE id :: () -> () #-}
