#!/bin/sh
# Writes the interfaces beside their sources, with GHC 9.6.6.
set -e
cd "$(dirname "$0")"
ghc -c -w -fforce-recomp -fno-code -fwrite-interface -this-unit-id sample ./*.hs
