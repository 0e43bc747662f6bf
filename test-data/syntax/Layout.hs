-- A block ends where its item cannot go on, as well as by indentation.
module Layout where

inline = let a = 'a' in a
bracketed = (case 'a' of c -> c, [x | let x = 'b', True])
braces = let { a = 'a'
; b = a } in b

nested n = case n of
  0 -> zero
    where zero = "zero"
  _ | n < 0, even n -> other
    | otherwise -> other
  where other = "other"

branches = do
  line <- getLine
  if null line
  then pure ()
  else do print line; print line
  `mappend` pure ()

empty = () where

tabs = do
	putStrLn "a tab"
        putStrLn "is eight spaces"

sign n = if | n < 0 -> LT
            | n > 0 -> GT
            | otherwise -> EQ
