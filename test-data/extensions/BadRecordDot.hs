{-# LANGUAGE OverloadedRecordDot, NoFieldSelectors #-}
module BadRecordDot where

data Person = Person {name :: String}

absent :: Person -> Int
absent person = person.age

selected = map name

composed = reverse .reverse
