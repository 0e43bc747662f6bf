{-# LANGUAGE LiberalTypeSynonyms #-}
module LiberalSynonyms where

type Same a = a
type At f = f Int

number :: At Same
number = 1
