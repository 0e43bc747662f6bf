-- A traversal has no single target.
module TraversalViewed where

import Optics

best :: User -> Int
best = view scores
