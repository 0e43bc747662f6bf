-- | Writes the bundled library from the interfaces of the GHC that runs this.
-- `cargo xtask library` gives it GHC's library folder and a folder to write to.
module Library (generate) where

import Control.Monad (forM)
import Control.Monad.IO.Class (liftIO)
import Data.List (isPrefixOf, nub, sort, sortOn)
import qualified Data.Map as Map
import Data.Maybe (catMaybes, fromMaybe)
import Data.Version (showVersion)
import Declarations
import GHC hiding (Unit, exprType)
import GHC.Core.FamInstEnv (famInstEnvElts)
import GHC.Core.InstEnv (instEnvElts)
import GHC.Core.TyCon (isFamInstTyCon)
import GHC.Driver.Env (hscEPS, hsc_units)
import GHC.Types.Avail
import GHC.Types.Fixity (Fixity (..))
import GHC.Types.Name
import GHC.Types.Name.Set
import GHC.Types.SafeHaskell (getSafeMode)
import GHC.Types.TyThing (tyThingParent_maybe)
import GHC.Unit.External (eps_fam_inst_env, eps_inst_env)
import GHC.Unit.Info
import GHC.Unit.State (listUnitInfo)
import GHC.Unit.Types (mkModule)
import Types

packages :: [String]
packages =
  [ "array", "base", "bytestring", "containers", "deepseq", "ghc-prim", "mtl", "parsec", "pretty", "stm"
  , "text", "transformers" ]

-- | Internals that libraries do not import, and an orphan instance that must not be visible everywhere.
leftOut :: String -> Bool
leftOut name = any (`isPrefixOf` name)
  [ "Data.Array.Storable.Internals", "Data.IntMap.Internal.Debug", "Data.Map.Internal.Debug"
  , "Data.Sequence.Internal.Sorting", "Data.Text.Internal.", "GHC.Conc.Signal", "GHC.Debug", "GHC.Event"
  , "GHC.ExecutionStack.Internal", "GHC.GHCi", "GHC.IO.Encoding.", "GHC.IO.SubSystem", "GHC.Num.BigNat"
  , "GHC.PrimopWrappers", "GHC.RTS", "GHC.Stack.CloneStack", "System.Posix.Internals"
  , "Text.Show.Functions", "Utils." ]

generate :: FilePath -> FilePath -> IO ()
generate libdir out = runGhc (Just libdir) $ do
  _ <- getSessionDynFlags >>= setSessionDynFlags
  infos <- filter ((`elem` packages) . unitPackageNameString) . listUnitInfo . hsc_units <$> getSession
  let package info = unitPackageNameString info ++ " " ++ showVersion (unitPackageVersion info)
      exposed = sortOn (\(_, name, _) -> name)
        [ (package info, moduleNameString name, fromMaybe (mkModule (mkUnit info) name) origin)
        | info <- infos, (name, origin) <- unitExposedModules info, not (leftOut (moduleNameString name)) ]
  interfaces <- forM exposed $ \(_, _, m) -> interfaceOf m
  let names = filter writable (concatMap availNamesWithSelectors (concatMap mi_exports interfaces))
      exported = mkNameSet names
  things <- catMaybes <$> mapM lookupName (nameSetElemsStable exported)
  (units, instances) <- saturate (unitOf (`elemNameSet` exported)) Map.empty (map root things)
  entries <- mapM unitLines (Map.elems units)
  liftIO $ do
    writeFile (out ++ "/declarations.hs") (unlines (concat (entries ++ sort (map instanceLines instances))))
    writeFile (out ++ "/exports.txt") (unlines (concat (zipWith (exportLines things) exposed interfaces)))

interfaceOf :: Module -> Ghc ModIface
interfaceOf m = do
  info <- getModuleInfo m
  maybe (liftIO (fail ("no interface for " ++ moduleNameString (moduleName m)))) pure (info >>= modInfoIface)

-- | The entity whose unit declares this one.
root :: TyThing -> TyThing
root thing = case tyThingParent_maybe thing of
  Just (ATyCon tc) | isFamInstTyCon tc || not (supported tc) -> thing
  Just parent@(ATyCon _) -> root parent
  _ -> thing

key :: NamedThing a => a -> (String, Bool)
key a = (qualified a, isValName (getName a))

-- | Adds whatever the units mention, and the instances of what they declare, until nothing is new.
saturate :: (TyThing -> Unit) -> Map.Map (String, Bool) Unit -> [TyThing] -> Ghc (Map.Map (String, Bool) Unit, [(Text, Text)])
saturate describe known pending = do
  mapM_ (interfaceOf . nameModule . getName) pending
  let units = Map.union known (Map.fromList [(key thing, describe thing) | thing <- pending])
      isKnown tc = Map.member (key (owner tc)) units
  loaded <- getSession >>= liftIO . hscEPS
  let candidates = map classInstance (instEnvElts (eps_inst_env loaded))
        ++ map familyInstance (famInstEnvElts (eps_fam_inst_env loaded))
      instances = [i | i@(lhs, line) <- candidates, expressible line, all isKnown (tyCons lhs)]
      mentioned = concatMap tyCons (map snd instances ++ concat [ls | Unit _ ls <- Map.elems units])
  case nub [owner tc | tc <- mentioned, not (isKnown tc)] of
    [] -> pure (units, instances)
    new -> saturate describe units (map ATyCon new)

unitLines :: Unit -> Ghc [String]
unitLines (Unit entities source) = do
  headers <- forM entities $ \(Entity sort name isSupported) -> do
    fixities <- mi_fixities <$> interfaceOf (nameModule name)
    let fixity = [keyword d ++ " " ++ show n | Just (Fixity _ n d) <- [lookup (nameOccName name) fixities]]
    pure (unwords (["--", sort, qualified name] ++ fixity ++ ["unsupported" | not isSupported]))
  pure (headers ++ map text source ++ [""])
  where
    keyword InfixL = "infixl"
    keyword InfixR = "infixr"
    keyword InfixN = "infix"

instanceLines :: (Text, Text) -> [String]
instanceLines (lhs, line) = ["-- instance " ++ text lhs, text line, ""]

exportLines :: [TyThing] -> (String, String, Module) -> ModIface -> [String]
exportLines things (package, name, _) interface =
  [unwords (["module", name, package] ++ ["unsafe" | isUnsafe]), listed "types" (not . isValName), listed "values" isValName]
    ++ sort [ unwords ["bundled", qualified parent, qualified child]
            | avail@(AvailTC parent _) <- avails, child <- availNames avail, child `elemNameSet` synonyms ]
    ++ [""]
  where
    avails = mi_exports interface
    isUnsafe = getSafeMode (mi_trust interface) `elem` [Sf_None, Sf_Unsafe]
    names = filter writable (concatMap availNamesWithSelectors avails)
    listed keyword wanted = unwords (keyword : sort (nub (map qualified (filter wanted names))))
    synonyms = mkNameSet [getName thing | thing@(AConLike _) <- things, Nothing <- [tyThingParent_maybe thing]]
