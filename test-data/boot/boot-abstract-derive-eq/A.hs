-- run: check --format short
module A where
import B
data T = T Int
