import GHC.TypeLits
data Map = Tip | Bin Nat Map Nat Type Map
type family Height (m :: Map) :: Nat where
  Height 'Tip = 0
  Height ('Bin h l k v r) = h
type family Larger (o :: Ordering) (a :: Nat) (b :: Nat) :: Nat where
  Larger 'LT a b = b
  Larger o a b = a
type family Node (l :: Map) (k :: Nat) (v :: Type) (r :: Map) :: Map where
  Node l k v r = 'Bin (1 + Larger (CmpNat (Height l) (Height r)) (Height l) (Height r)) l k v r
type family Balance (l :: Map) (k :: Nat) (v :: Type) (r :: Map) :: Map where
  Balance l k v r = Tilt (CmpNat (Height l) (Height r + 1)) (CmpNat (Height r) (Height l + 1)) l k v r
type family Tilt (a :: Ordering) (b :: Ordering) (l :: Map) (k :: Nat) (v :: Type) (r :: Map) :: Map where
  Tilt 'GT b ('Bin h x j u y) k v r = Rightwards (CmpNat (Height x) (Height y)) x j u y k v r
  Tilt a 'GT l k v ('Bin h x j u y) = Leftwards (CmpNat (Height y) (Height x)) l k v x j u y
  Tilt a b l k v r = Node l k v r
type Turn = Ordering -> Map -> Nat -> Type -> Map -> Nat -> Type -> Map -> Map
type Rightwards :: Turn
type family Rightwards o x j u y k v z where
  Rightwards 'LT x j u ('Bin h p i w q) k v z = Node (Node x j u p) i w (Node q k v z)
  Rightwards o x j u y k v z = Node x j u (Node y k v z)
type Leftwards :: Turn
type family Leftwards o x j u y k v z where
  Leftwards 'LT x j u ('Bin h p i w q) k v z = Node (Node x j u p) i w (Node q k v z)
  Leftwards o x j u y k v z = Node (Node x j u y) k v z
type family Insert (k :: Nat) (v :: Type) (m :: Map) :: Map where
  Insert k v 'Tip = Node 'Tip k v 'Tip
  Insert k v ('Bin h l j u r) = InsertAt (CmpNat k j) k v l j u r
type family InsertAt (o :: Ordering) (k :: Nat) (v :: Type) (l :: Map) (j :: Nat) (u :: Type) (r :: Map) :: Map where
  InsertAt 'LT k v l j u r = Balance (Insert k v l) j u r
  InsertAt 'EQ k v l j u r = Node l k v r
  InsertAt 'GT k v l j u r = Balance l j u (Insert k v r)
type family Delete (k :: Nat) (m :: Map) :: Map where
  Delete k 'Tip = 'Tip
  Delete k ('Bin h l j u r) = DeleteAt (CmpNat k j) k l j u r
type family DeleteAt (o :: Ordering) (k :: Nat) (l :: Map) (j :: Nat) (u :: Type) (r :: Map) :: Map where
  DeleteAt 'LT k l j u r = Balance (Delete k l) j u r
  DeleteAt 'GT k l j u r = Balance l j u (Delete k r)
  DeleteAt 'EQ k l j u 'Tip = l
  DeleteAt 'EQ k l j u r = Glue l (Least r) r
type family Least (m :: Map) :: (Nat, Type) where
  Least ('Bin h 'Tip k v r) = '(k, v)
  Least ('Bin h l k v r) = Least l
type family Glue (l :: Map) (least :: (Nat, Type)) (r :: Map) :: Map where
  Glue l '(k, v) r = Balance l k v (Delete k r)
type family InsertAll (ks :: [Nat]) (m :: Map) :: Map where
  InsertAll '[] m = m
  InsertAll (k ': ks) m = InsertAll ks (Insert k Int m)
type family DeleteAll (ks :: [Nat]) (m :: Map) :: Map where
  DeleteAll '[] m = m
  DeleteAll (k ': ks) m = DeleteAll ks (Delete k m)
type family Keys (m :: Map) (rest :: [Nat]) :: [Nat] where
  Keys 'Tip rest = rest
  Keys ('Bin h l k v r) rest = Keys l (k ': Keys r rest)
