#!/bin/sh
# Writes the interfaces with GHC 9.6.6 beside their sources, and with GHC 9.10.3 in `9.10`.
# Shapes.hi and Newer.hi hold their code too.
set -e
cd "$(dirname "$0")"
objects=$(mktemp -d)
trap 'rm -r "$objects"' EXIT
common="-c -w -fforce-recomp -this-unit-id sample -odir $objects"
code="-O -fwrite-if-simplified-core"
ghc-9.6 $common $code Shapes.hs
ghc-9.6 $common -fno-code -fwrite-interface Kinds.hs Loop.hs-boot
ghc-9.10 $common -hidir 9.10 $code Shapes.hs
ghc-9.10 $common -hidir 9.10 -i -i9.10 -fno-code -fwrite-interface Kinds.hs Loop.hs-boot
# No header of the system or of GHC is included, so the file holds no absolute path.
headers="-optP-ffreestanding -ghcversion-file=9.10/newer.h"
ghc-9.10 $common -hidir 9.10 -i -i9.10 $code $headers -g 9.10/Newer.hs
ghc-9.6 $common -fno-code -fwrite-interface -haddock Told.hs
ghc-9.10 $common -hidir 9.10 -i -i9.10 -fno-code -fwrite-interface -haddock Told.hs
