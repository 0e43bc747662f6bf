data Vec# e n where
  Nil# :: Vec# e Z
  Cons# :: e -> Vec# e n -> Vec# e (S n)
data Row# = Row# { key# :: Int, label# :: String } deriving (Eq, Show)
class Store# c where
  type Item# c
  items# :: c -> [Item# c]
instance Store# (Vec# e n) where
  type Item# (Vec# e n) = e
  items# Nil# = []
  items# (Cons# x xs) = x : items# xs
append# :: Vec# e n -> Vec# e m -> Vec# e (Add n m)
append# Nil# ys = ys
append# (Cons# x xs) ys = Cons# x (append# xs ys)
report# :: (Store# c, Item# c ~ Row#) => c -> IO Int
report# c = do
  let rows = [r | r <- items# c, key# r > 0]
  mapM_ (putStrLn . label#) rows
  pure (sum (map key# rows))
