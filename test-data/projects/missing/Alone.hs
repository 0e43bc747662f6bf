module Alone where

stillChecked = not 'a'
