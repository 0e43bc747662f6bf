module Prices where
