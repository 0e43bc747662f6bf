-- A glance learns nothing from a lambda's parameter.
-- run: check --format short
{-# LANGUAGE ImpredicativeTypes #-}
module BadImpredicative where

identities :: [forall a. a -> a]
identities = [not]

pair = \f -> (f 'x', f True)
