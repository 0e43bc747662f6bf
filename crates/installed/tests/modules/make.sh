#!/bin/sh
# Writes the interfaces with GHC 9.6.6 beside their sources, and with GHC 9.10.3 in `9.10`.
set -e
cd "$(dirname "$0")"
common="-c -w -fforce-recomp -fno-code -fwrite-interface -this-unit-id sample"
ghc-9.6 $common ./*.hs
ghc-9.10 $common -hidir 9.10 ./*.hs
