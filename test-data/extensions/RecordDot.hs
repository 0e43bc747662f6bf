{-# LANGUAGE OverloadedRecordDot, NoFieldSelectors, DuplicateRecordFields #-}
module RecordDot where

data Person = Person {name :: String, boss :: Person}

data Pet = Pet {name :: Char, owner :: Person}

name :: Pet -> String
name pet = pet.name : reverse pet.owner.boss.name

bosses :: [Pet] -> [String]
bosses = map (.owner.boss.name) . reverse

adopt :: Person -> Pet
adopt owner = Pet {name = 'a', owner}
