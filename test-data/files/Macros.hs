{-# LANGUAGE CPP #-}
module Macros where

#include "macros.h"

#if MIN_VERSION_base(4,18,0) && __GLASGOW_HASKELL__ == 906
TAG(Modern)
#else
#error too old
#endif

-- The error keeps its line, whatever the header added.
wrong :: Bool
wrong = fromHeader Modern
