-- The new value is left out.
module SetWithoutValue where

import Optics

rename :: User -> User
rename = set name
