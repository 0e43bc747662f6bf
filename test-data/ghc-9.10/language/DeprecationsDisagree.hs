-- run: check --strict --ghc-version 9.10 --format short
module DeprecationsDisagree ({-# DEPRECATED "one" #-} old, {-# DEPRECATED "two" #-} old) where

old :: ()
old = ()
