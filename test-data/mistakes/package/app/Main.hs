import Prices
import Stock

main :: IO ()
main = pure ()
