-- run: check --strict --format short
module A where
import B ()
data T a = Eq a => MkT a
