{-# LANGUAGE ApplicativeDo #-}
-- run: check
-- run: types
module ApplicativeDo where

mapped f = do { x <- f; return (not x) }
independent f g = do { x <- f; g; y <- g; pure $ (x, y) }
dependent f g = do { x <- f; y <- g x; return (x, y) }
strict f g = do { (x, _) <- f; y <- g; return (x, y) }
lazy f g = do { ~(x, _) <- f; y <- g; return (x, y) }
failing f g = do { x <- f; Just y <- g; return (x, y) }
chains f g = do { a <- f; b <- g a; c <- f; d <- g c; let { e = d }; return (a, b, e) }
