-- An error in included text is placed in the header.
-- run: check --format short
{-# LANGUAGE CPP #-}
module InHeader where
#include "in-header.h"
after = not 'b'
