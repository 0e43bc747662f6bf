{-# LANGUAGE RecursiveDo #-}
module RecursiveDo where
-- run: types

cycled () = do
  rec xs <- return ('a' : ys)
      rec ys <- return ('b' : xs)
      let unused x = show x
  return (xs ++ ys)

-- Only the middle refers ahead, so `same` stays polymorphic.
segments () = mdo
  first <- return 'a'
  xs <- return (first : ys)
  let ys = 'b' : zs
  zs <- return xs
  let same x = x
  return (same zs, same True)

sequential m = mdo
  x <- m
  let loop = x : loop
  return loop
