import GHC.TypeLits
type family Count (left :: Nat) (rows :: [Nat]) (placed :: [Nat]) :: Nat where
  Count 0 rows placed = 1
  Count left rows placed = Try left rows rows placed
type family Try (left :: Nat) (rows :: [Nat]) (untried :: [Nat]) (placed :: [Nat]) :: Nat where
  Try left rows '[] placed = 0
  Try left rows (q ': qs) placed = Enter (Safe q 1 placed) left rows (q ': placed) + Try left rows qs placed
type family Enter (safe :: Bool) (left :: Nat) (rows :: [Nat]) (placed :: [Nat]) :: Nat where
  Enter 'True left rows placed = Count (left - 1) rows placed
  Enter 'False left rows placed = 0
type family Safe (q :: Nat) (distance :: Nat) (placed :: [Nat]) :: Bool where
  Safe q d '[] = 'True
  Safe q d (p ': ps) = Clear (CmpNat q p) (CmpNat (q + d) p) (CmpNat q (p + d)) q d ps
type family Clear (a :: Ordering) (b :: Ordering) (c :: Ordering) (q :: Nat) (d :: Nat) (ps :: [Nat]) :: Bool where
  Clear 'EQ b c q d ps = 'False
  Clear a 'EQ c q d ps = 'False
  Clear a b 'EQ q d ps = 'False
  Clear a b c q d ps = Safe q (d + 1) ps
