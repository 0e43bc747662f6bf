module BadExistentialField where

data Some = forall a. Some { hidden :: a }

wrong some = hidden some `seq` ()
