{-# LANGUAGE TypeFamilies #-}
module Loop (Box, Content, contents) where

data Box a

type family Content a
type instance Content [x] = Int
type instance Content (Box x) = [Content x]

-- The assumption has `a` on both sides. tyfam uses it twice:
--   Content a  =  [Content (Content a)]  =  [Int]
-- GHC gives up on this program.
contents :: a ~ Box (Content a) => a -> Content a -> [Int]
contents _ x = x
