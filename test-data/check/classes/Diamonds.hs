-- There are 2^30 paths from `A30` to `B0`.
module Diamonds where

class A0 a
class B0 a where base :: a
class (A0 a, B0 a) => A1 a; class (A0 a, B0 a) => B1 a
class (A1 a, B1 a) => A2 a; class (A1 a, B1 a) => B2 a
class (A2 a, B2 a) => A3 a; class (A2 a, B2 a) => B3 a
class (A3 a, B3 a) => A4 a; class (A3 a, B3 a) => B4 a
class (A4 a, B4 a) => A5 a; class (A4 a, B4 a) => B5 a
class (A5 a, B5 a) => A6 a; class (A5 a, B5 a) => B6 a
class (A6 a, B6 a) => A7 a; class (A6 a, B6 a) => B7 a
class (A7 a, B7 a) => A8 a; class (A7 a, B7 a) => B8 a
class (A8 a, B8 a) => A9 a; class (A8 a, B8 a) => B9 a
class (A9 a, B9 a) => A10 a; class (A9 a, B9 a) => B10 a
class (A10 a, B10 a) => A11 a; class (A10 a, B10 a) => B11 a
class (A11 a, B11 a) => A12 a; class (A11 a, B11 a) => B12 a
class (A12 a, B12 a) => A13 a; class (A12 a, B12 a) => B13 a
class (A13 a, B13 a) => A14 a; class (A13 a, B13 a) => B14 a
class (A14 a, B14 a) => A15 a; class (A14 a, B14 a) => B15 a
class (A15 a, B15 a) => A16 a; class (A15 a, B15 a) => B16 a
class (A16 a, B16 a) => A17 a; class (A16 a, B16 a) => B17 a
class (A17 a, B17 a) => A18 a; class (A17 a, B17 a) => B18 a
class (A18 a, B18 a) => A19 a; class (A18 a, B18 a) => B19 a
class (A19 a, B19 a) => A20 a; class (A19 a, B19 a) => B20 a
class (A20 a, B20 a) => A21 a; class (A20 a, B20 a) => B21 a
class (A21 a, B21 a) => A22 a; class (A21 a, B21 a) => B22 a
class (A22 a, B22 a) => A23 a; class (A22 a, B22 a) => B23 a
class (A23 a, B23 a) => A24 a; class (A23 a, B23 a) => B24 a
class (A24 a, B24 a) => A25 a; class (A24 a, B24 a) => B25 a
class (A25 a, B25 a) => A26 a; class (A25 a, B25 a) => B26 a
class (A26 a, B26 a) => A27 a; class (A26 a, B26 a) => B27 a
class (A27 a, B27 a) => A28 a; class (A27 a, B27 a) => B28 a
class (A28 a, B28 a) => A29 a; class (A28 a, B28 a) => B29 a
class (A29 a, B29 a) => A30 a; class (A29 a, B29 a) => B30 a

top :: A30 a => a
top = base
