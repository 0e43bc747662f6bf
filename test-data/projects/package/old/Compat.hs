module Compat where

type Sides = Bool
