{-# LANGUAGE QuantifiedConstraints #-}
module BadQuantifiedHeads where

type family Size a

sized :: (forall a. Size a ~ Int) => ()
sized = ()

both :: (forall a. (Eq (f a), Show (f a))) => f () -> ()
both _ = ()
