-- run: check --strict --ghc-version 9.10 --format short
module BadCategory where

risky :: ()
risky = ()
{-# WARNING in "risky" risky "it may change" #-}
