-- | The module.
module Told where

-- | Uses 'Box',
-- on two lines.
open
  :: Box -- ^ A box.
  -> ()
open _ = ()

{-| A block. -}
data Box = Box -- ^ Its constructor.
