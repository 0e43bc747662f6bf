-- run: check --format short
-- Each error spoils only its own declaration, and its names cause no further errors.
module Recovery where

unclosed = (1 + 2

good :: Int
good = unclosed + 1

noElse x = if x then 1

text = "never ends

escape = '\q'

binder :: forall (a). a

stillChecked = not good
