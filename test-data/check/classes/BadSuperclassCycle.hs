module BadSuperclassCycle where

class Odd a => Even a
class Even a => Odd a
