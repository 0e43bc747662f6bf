{-# LANGUAGE NumDecimals #-}
module NumDecimals where
-- run: types

whole () = [1e3, 1.50e1, 0.0, 100e-2, 1e100]

broken () = 1.55e1

huge () = 1e101
