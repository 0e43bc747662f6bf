module Compat where

type Sides = Int
