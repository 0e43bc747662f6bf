infixr 5 :&
data HList (ts :: [Type]) where
  HNil :: HList '[]
  (:&) :: t -> HList ts -> HList (t ': ts)
type family All (c :: Type -> Constraint) (ts :: [Type]) :: Constraint where
  All c '[] = ()
  All c (t ': ts) = (c t, All c ts)
render :: All Show ts => HList ts -> [String]
render HNil = []
render (x :& xs) = show x : render xs
shown :: [String]
shown = render $
