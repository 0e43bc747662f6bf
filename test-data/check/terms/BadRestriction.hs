module BadRestriction where

render = show
