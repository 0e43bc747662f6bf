{-# LANGUAGE DuplicateRecordFields, RecordWildCards #-}
-- run: types
module Records where

data Person = Person { name :: String, age :: Int }
data Pet = Pet { name :: Char, legs :: Word }

initial Pet {name} = name
greeting Person {..} = (name, age)
renamed p = p { name = 'a', legs = 4 }
built = let { name = "a"; age = 1 } in Person {..}
