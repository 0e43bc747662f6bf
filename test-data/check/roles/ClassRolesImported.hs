-- A class keeps its roles in its module's interface.
module ClassRolesImported where

import ClassRoles
import Data.Coerce

newtype Other a = Other (Sized a Char => Int)

unbox :: Other (Boxed a) -> Other a
unbox = coerce
