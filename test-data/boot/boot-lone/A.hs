-- run: check --strict --format short
module A where
x :: Bool
x = True
