#!/bin/sh
# Writes the interfaces beside their sources, with GHC 9.6.6. Shapes.hi holds its code too.
set -e
cd "$(dirname "$0")"
ghc -c -O -fforce-recomp -fwrite-if-simplified-core -this-unit-id sample Shapes.hs
ghc -c -fforce-recomp -fno-code -fwrite-interface -this-unit-id sample Kinds.hs Loop.hs-boot
rm -f ./*.o ./*.o-boot
