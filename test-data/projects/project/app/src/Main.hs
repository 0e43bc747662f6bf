import Kit

-- The instance comes with the import, and the constructor does not.
size :: Size Token
size = length [token, Token]

main = print size
