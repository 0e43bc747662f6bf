module A where
x :: Int
