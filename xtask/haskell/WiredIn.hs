{-# LANGUAGE CPP #-}
-- | Writes what the GHC that runs this knows without reading an interface.
-- `cargo xtask wired-in` gives it GHC's library folder and a folder to write to.
module WiredIn (generate) where

import Control.Monad.IO.Class (liftIO)
import Data.Bits (shiftL, (.|.))
import Data.Char (ord)
import Data.List (sort)
import qualified Data.Map as Map
import Data.Maybe (fromJust, mapMaybe)
import GHC (getSession, getSessionDynFlags, runGhc, setSessionDynFlags)
import GHC.Builtin.Names (gHC_PRIM)
import GHC.Builtin.Types (cTupleTyCon, soloTyCon, unitTyCon)
import GHC.Builtin.Uniques (knownUniqueName)
import GHC.Builtin.Utils (knownKeyNames)
import GHC.Core.TyCo.Tidy (tidyTopType)
import GHC.CoreToIface (toIfaceType)
import GHC.Driver.Main (hscGetModuleInterface)
import GHC.Driver.Session (targetProfile)
import GHC.Iface.Binary (TraceBinIFace (QuietBinIFace), writeBinIface)
import GHC.Iface.Syntax
import GHC.Types.Id (idType, isDataConWorkId)
import GHC.Types.Name
import GHC.Types.TyThing
import GHC.Types.Unique (Unique, mkUnique, unpkUnique)
import GHC.Unit.Module
import GHC.Unit.Module.ModIface
import GHC.Utils.Fingerprint (fingerprint0)
import Numeric (showHex)
#if __GLASGOW_HASKELL__ >= 910
import GHC.Data.FastString (unpackFS)
import GHC.Iface.Decl (tyThingToIfaceDecl)
#else
import GHC.Iface.Make (tyThingToIfaceDecl)
#endif

generate :: FilePath -> FilePath -> IO ()
generate libdir out = runGhc (Just libdir) $ do
  flags <- getSessionDynFlags
  _ <- setSessionDynFlags flags
  session <- getSession
  liftIO $ do
    prim <- hscGetModuleInterface session gHC_PRIM
    writeFile (out ++ "/known-keys.txt") (table [(keyOf name, name) | name <- knownKeyNames])
    writeFile (out ++ "/derived-keys.txt") (table derived)
    writeBinIface (targetProfile flags) QuietBinIFace (out ++ "/wired-in.hi") (emptyFullModIface gHC_PRIM)
      { mi_exports = mi_exports prim, mi_fixities = mi_fixities prim
      , mi_decls = [(fingerprint0, it) | it <- mapMaybe declaration wiredIn] }

keyOf :: Name -> (Char, Int)
keyOf = fmap fromIntegral . unpkUnique . nameUnique

uniqueOf :: (Char, Int) -> Unique
uniqueOf (letter, number) = mkUnique letter (fromIntegral number)

-- | A field in a namespace of its own is listed as a value, with its constructor in its spelling.
listed :: Name -> OccName
#if __GLASGOW_HASKELL__ >= 910
listed name | Just constructor <- fieldOcc_maybe (nameOccName name) =
  mkVarOcc ("$sel:" ++ getOccString name ++ ":" ++ unpackFS constructor)
#endif
listed name = nameOccName name

-- | A line for each key, which is written as an interface writes it.
table :: [((Char, Int), Name)] -> String
table = unlines . sort . map line . Map.toList . Map.fromList
  where
    line ((letter, number), name) = unwords
      [ showHex (0x80000000 .|. ord letter `shiftL` 22 .|. number) ""
      , unitString (moduleUnit (nameModule name)), moduleNameString (moduleName (nameModule name))
      , namespace (listed name), occNameString (listed name) ]
    namespace name
      | isVarOcc name = "Value"
      | isDataOcc name = "Constructor"
      | isTcOcc name = "Type"
      | otherwise = "TypeVariable"

-- | Some names of tuples and sums: the irregular ones, the pairs, whose modules the others share, and
-- more, against which the reader's formulas are tested.
derived :: [((Char, Int), Name)]
derived = [(key, fromJust (knownUniqueName (uniqueOf key))) | key <- keys]
  where
    keys = concat
      [ [ (letter, width * arity + part)
        | (letter, width) <- zip "45k78m" [2, 2, 2, 3, 3, 3], arity <- [0, 1, 2, 3, 64]
        , arity /= 1 || letter `notElem` "km" || hasSoloConstraint, part <- [0 .. width - 1] ]
      , [('j', 256 * arity + index) | arity <- [2, 3], index <- [0 .. arity - 1]]
      , [('z', 256 * arity + 0xfc) | arity <- [2, 3, 63]]
      , [('z', 256 * arity + 4 * index + part) | arity <- [2, 4], index <- [0 .. arity - 1], part <- [0, 1]] ]

hasSoloConstraint :: Bool
hasSoloConstraint = __GLASGOW_HASKELL__ >= (910 :: Int)

wiredIn :: [TyThing]
wiredIn = Map.elems (Map.fromList [(keyOf (getName thing), thing) | thing <- things])
  where
    tuples = [unitTyCon, soloTyCon] ++ [cTupleTyCon 1 | hasSoloConstraint]
    things = map ATyCon tuples ++ mapMaybe wiredInNameTyThing_maybe knownKeyNames

-- | Nothing for what is a part of another declaration.
declaration :: TyThing -> Maybe IfaceDecl
declaration thing = case thing of
  AnId it | Nothing <- tyThingParent_maybe thing, not (isDataConWorkId it) ->
    Just (IfaceId (getName it) (toIfaceType (tidyTopType (idType it))) IfVanillaId [])
  ATyCon _ -> Just $ case tyThingToIfaceDecl False thing of
    -- GHC has no way to write a family that it computes.
    family@IfaceFamily {ifFamFlav = IfaceBuiltInSynFamTyCon} ->
      family {ifFamFlav = IfaceAbstractClosedSynFamilyTyCon}
    other -> other
  _ -> Nothing
