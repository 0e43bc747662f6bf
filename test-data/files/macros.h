#define TAG(name) \
  data name = name
fromHeader :: a -> Char
fromHeader _ = 'a'
