module Kit (Size, Token, token) where

type family Size a
type instance Size Token = Int

data Token = Token
token = Token
