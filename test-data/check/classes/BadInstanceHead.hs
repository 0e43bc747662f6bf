module BadInstanceHead where

type family Element c
class Size a
instance Size (Element c)
instance a ~ b
