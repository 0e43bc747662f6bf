module BadDefaulting where

echo :: String -> String
echo text = show (read text)
