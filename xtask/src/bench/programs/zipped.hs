type family First (as :: [Type]) :: Type where
  First (a : _) = a
type family Rest (as :: [Type]) :: [Type] where
  Rest (_ : as) = as
type family AsLong (as :: [Type]) (bs :: [Type]) :: Constraint where
  AsLong '[] bs = bs ~ '[]
  AsLong (_ : as) bs = (bs ~ (First bs : Rest bs), AsLong as (Rest bs))
type family Items (as :: [Type]) (bs :: [Type]) :: Constraint where
  Items '[] '[] = ()
  Items (a : as) (b : bs) = (Alike a b, Related as bs)
class Alike a b
instance Alike a a
class (AsLong as bs, AsLong bs as, Items as bs) => Related as bs
instance (AsLong as bs, AsLong bs as, Items as bs) => Related as bs
relate :: forall as bs. Related as bs => ()
relate = ()
