-- run: check --format short

Code keeps its lines and columns.

> module Bird where
> wrong = not 'a'
