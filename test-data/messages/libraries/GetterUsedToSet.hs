-- A getter cannot set.
module GetterUsedToSet where

import Optics

rename :: User -> User
rename = set initial 'x'
