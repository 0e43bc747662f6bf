module BadOccurs where

selfApply f = f f
