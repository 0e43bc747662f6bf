-- Fields solve `HasField` in a module that meets the class only in an imported instance's context.
{-# LANGUAGE DataKinds, DerivingVia #-}
module FieldsUnmentioned where

import Data.Monoid (Sum (..))
import FieldNeeds

data Pet = Pet { nickname :: String, legs :: Int } deriving Named via By "nickname" Pet

inferred pet = nameOf (By pet :: By "nickname" Pet)

imported :: Sum String -> String
imported it = nameOf (By it :: By "getSum" (Sum String))
