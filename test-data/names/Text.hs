{-# LANGUAGE OverloadedStrings #-}
module Text where

import qualified Data.ByteString as Bytes
import Data.Text (Text)
import Data.Text.Encoding (encodeUtf8)
import GHC.IO.Handle (hDuplicate)
import System.IO (stdout)
import Text.Parsec (letter, many1)
import Text.Parsec.Text (Parser)
import Text.PrettyPrint (Doc, int, (<+>))

describe :: Text -> Doc
describe text = "bytes:" <+> int (Bytes.length (encodeUtf8 text))

word :: Parser String
word = many1 letter

copy = hDuplicate stdout
