{-# LANGUAGE QuantifiedConstraints, UndecidableInstances, RoleAnnotations #-}
-- Its core has nearly every form of term, coercion and evidence.
module Tour where
import Data.Coerce
import Data.Kind
import Data.Proxy
import Data.Type.Equality
import GHC.TypeLits

data Vec (n :: Nat) a where
  Nil :: Vec 0 a
  Cons :: a -> Vec n a -> Vec (n + 1) a
newtype Age = Age Int deriving stock Eq
newtype Wrap a = Wrap (Maybe a)
data Tag a = Tag
data Fix f = In (f (Fix f))
data family Cell a
newtype instance Cell Int = Cell Bool
type family Element c
type instance Element [e] = e
type family Same (a :: k) (b :: k) :: Bool where
  Same a a = 'True
  Same a b = 'False
type family Grow (n :: Nat) a where
  Grow 0 a = a
  Grow n a = Grow (n - 1) (a, a)
class Size a where
  size :: a -> Integer
class Size a => Big a
instance Size a => Size (Maybe a) where
  size m = case m of { Nothing -> 0; Just x -> size x }
instance Size (f (Fix f)) => Size (Fix f) where
  size (In x) = size x

two :: Vec 2 Char
two = Cons 'a' (Cons '\n' Nil)
apart :: Same "a" "b" :~: Same 'x' 'y'
apart = Refl
grown :: Grow 8 Int :~: Grow 7 (Int, Int)
grown = Refl
parts :: f a ~ g b => f a -> (a -> Proxy f) -> b -> Proxy g
parts _ k = k
ages :: [(Age, Tag Int)] -> [(Int, Tag Bool)]
ages = coerce
wraps :: Coercible Wrap Maybe => ()
wraps = ()
wrapped :: ()
wrapped = wraps
mixed :: forall j k (a :: j) (b :: k). a ~~ b => Proxy j -> Proxy k
mixed p = p
lifted :: (forall a. Size a => Size (f a), Big b) => f b -> Integer
lifted = size
counts :: Fix Maybe -> (Integer, Rational, String)
counts x = let n = size x + lifted' in (n + natVal (Proxy @3), 1.5, "text")
  where lifted' = 0
both :: (Big b, Element [b] ~ b) => Maybe b -> Integer
both = lifted
cast :: Size (Element [a]) => a -> Integer
cast = size
newtype Poly b = Poly (forall a. Eq a => a -> b)
poly :: Poly Age -> Poly Int
poly = coerce
