-- | Prints GHC's entities and instances as the units of the bundled library.
module Declarations where

import Data.List (nub)
import Data.Maybe (fromMaybe)
import GHC.Builtin.Types (listTyCon)
import GHC.Core.Class
import GHC.Core.Coercion.Axiom
import GHC.Core.ConLike
import GHC.Core.DataCon
import GHC.Core.FamInstEnv
import GHC.Core.InstEnv
import GHC.Core.PatSyn
import GHC.Core.TyCo.Rep
import GHC.Core.TyCon
import GHC.Core.Type
import GHC.Tc.Utils.TcType (tcSplitMethodTy)
import GHC.Types.Basic
import GHC.Types.FieldLabel
import GHC.Types.Name
import GHC.Types.TyThing
import GHC.Types.Var
import Types

-- | A name that a unit declares: its sort, and whether tyfam can express it.
data Entity = Entity String Name Bool

-- | The first entity is the parent of the others.
data Unit = Unit [Entity] [Text]

-- | The checker supplies these types' meaning, so their constructors are left out.
isPrimitive :: TyCon -> Bool
isPrimitive tc = tc == listTyCon || qualified tc == "GHC.Real.Ratio"

unitOf :: (Name -> Bool) -> TyThing -> Unit
unitOf exported thing = case thing of
  AnId v -> single "value" v (prefix v <+> plain "::" <+> whole (tidyTopType (varType v)))
  AConLike (PatSynCon p) -> single "pattern" p (patternSynonym p)
  ATyCon tc
    | not (supported tc) -> Unit [Entity "data" (getName tc) False] []
    | getOccString tc == "HasCallStack" -> single "class" tc (plain "class" <+> prefix tc)
    | isPrimitiveSynonym tc -> single "data" tc (plain "data" <+> prefix tc)
    | Just c <- tyConClass_maybe tc -> classUnit c
    | isFamilyTyCon tc -> Unit [familyEntity tc] (kindSignature tc ++ family "family" tc)
    | Just rhs <- synTyConRhs_maybe tc -> synonymUnit tc rhs
    | otherwise -> dataUnit exported tc
  _ -> Unit [Entity "constructor" (getName thing) False] []

single :: NamedThing a => String -> a -> Text -> Unit
single sort a line = Unit [Entity sort (getName a) (expressible line)] (filter expressible [line])

patternSynonym :: PatSyn -> Text
patternSynonym p = plain "pattern" <+> prefix p <+> plain "::" <+> forAll universals body
  where
    (universals, required, existentials, provided, arguments, result) = patSynSigBndr p
    always theta = if null theta then plain "() =>" else context theta
    body = always required <+> forAll existentials (always provided <+> arrows)
    arrows = joined " -> " (map (at Operand) (map scaledThing arguments ++ [result]))

-- | Annotated parameters say all but the order and visibility of hidden ones.
kindSignature :: TyCon -> [Text]
kindSignature tc =
  [ plain "type" <+> prefix tc <+> plain "::" <+> whole (tyConKind tc)
  | any isNamedTyConBinder (tyConBinders tc) || isForAllTy (tyConResKind tc) ]

headOf :: TyCon -> Text
headOf tc = joined " " (prefix tc : map annotated (tyConVisibleTyVars tc))

indented :: [Text] -> [Text]
indented = map (plain "  " <>)

synonymUnit :: TyCon -> Type -> Unit
synonymUnit tc rhs = Unit [Entity "synonym" (getName tc) True] (kindSignature tc ++ [declaration])
  where
    declaration = plain "type" <+> headOf tc <+> plain "=" <+> body
    body | null (kindSignature tc) = whole rhs
         | otherwise = parens (whole rhs <+> plain "::" <+> whole (tyConResKind tc))

dataUnit :: (Name -> Bool) -> TyCon -> Unit
dataUnit exported tc = Unit entities (kindSignature tc ++ roles ++ declaration)
  where
    constructors = tyConDataCons tc
    fields = nub (map flSelector (tyConFieldLabels tc))
    members = [("constructor", getName c) | c <- constructors] ++ [("field", f) | f <- fields]
    isOpen = any (exported . snd) members && not (isPrimitive tc) && all (writable . snd) members
      && all (expressible . constructor) constructors
    entities = Entity "data" (getName tc) True
      : [Entity sort n isOpen | (sort, n) <- members, isOpen || exported n && writable n]
    declaration
      | isOpen = (keyword <+> headOf tc <+> plain "where") : indented (map constructor constructors)
      | otherwise = [plain "data" <+> headOf tc]
    keyword = plain (if isNewTyCon tc then "newtype" else "data")
    visibleRoles = [role r | (b, r) <- zip (tyConBinders tc) (tyConRoles tc), isVisibleTyConBinder b]
    roles = [plain "type role" <+> prefix tc <+> plain (unwords visibleRoles) | not (null visibleRoles)]
    role Nominal = "nominal"
    role Representational = "representational"
    role Phantom = "phantom"

constructor :: DataCon -> Text
constructor con = prefix con <+> plain "::" <+> forAll (dataConUserTyVarBinders con) body
  where
    body = context (dataConOtherTheta con) <+> joined " -> " (fields ++ [whole (dataConOrigResTy con)])
    types = zipWith field (dataConImplBangs con) (map scaledThing (dataConOrigArgTys con))
    field bang ty = if isBanged bang then plain "!" <> argument ty else at Operand ty
    labelled label ty = prefix (flSelector label) <+> plain "::" <+> ty
    fields = case dataConFieldLabels con of
      [] -> types
      labels -> [plain "{" <+> joined ", " (zipWith labelled labels types) <+> plain "}"]

familyEntity :: TyCon -> Entity
familyEntity tc = Entity (if isDataFamilyTyCon tc then "data-family" else "family") (getName tc) True

family :: String -> TyCon -> [Text]
family keyword tc = case famTyConFlav_maybe tc of
  Just (DataFamilyTyCon _) -> [declaration "data"]
  Just OpenSynFamilyTyCon -> [declaration "type"]
  Just (ClosedSynFamilyTyCon (Just axiom)) ->
    (declaration "type" <+> plain "where") : indented (map branch (fromBranches (coAxiomBranches axiom)))
  _ -> [declaration "type" <+> plain "where {}"]
  where
    declaration sort = plain sort <+> plain keyword <+> headOf tc <+> plain "::" <+> whole (tyConResKind tc)
    branch b = equation (coAxBranchTyVars b) tc (coAxBranchLHS b) (coAxBranchRHS b)

leftHandSide :: TyCon -> [Type] -> Text
leftHandSide tc arguments =
  joined " " ((prefix tc) {tyCons = [tc], expressible = supported tc} : concat (zipWith shown flags arguments))
  where
    flags = tyConForAllTyFlags tc arguments
    shown Required a = [argument a]
    shown Specified a = [plain "@" <> argument a]
    shown Inferred _ = []

equation :: [TyVar] -> TyCon -> [Type] -> Type -> Text
equation vs tc arguments rhs = forAllUsed vs (leftHandSide tc arguments <+> plain "=" <+> whole rhs)

classUnit :: Class -> Unit
classUnit c = Unit entities (kindSignature tc ++ declaration : indented members)
  where
    tc = classTyCon c
    methods = [(v, d) | (v, d) <- classOpItems c, writable v]
    signature v = let (_, _, ty) = tcSplitMethodTy (varType v) in prefix v <+> plain "::" <+> whole ty
    entities = Entity "class" (getName c) True : map familyEntity (classATs c)
      ++ [Entity "method" (getName v) (expressible (signature v)) | (v, _) <- methods]
    superclasses = filter (expressible . whole) (classSCTheta c)
    declaration = plain "class" <+> context superclasses <+> headOf tc <+> dependencies
      <+> plain (if null members then "" else "where")
    visible = joined " " . map variable . filter (`elem` tyConVisibleTyVars tc)
    dependencies = case snd (classTvsFds c) of
      [] -> mempty
      fds -> plain "|" <+> joined ", " [visible from <+> plain "->" <+> visible to | (from, to) <- fds]
    members = filter expressible $ concatMap (family "") (classATs c)
      ++ [ plain "type instance" <+> equation (tyConTyVars f) f (mkTyVarTys (tyConTyVars f)) rhs
         | ATI f (Just (rhs, _)) <- classATItems c ]
      ++ map (signature . fst) methods
      ++ [ plain "default" <+> prefix v <+> plain "::" <+> whole ty
         | (v, Just (_, GenericDM ty)) <- methods ]

-- | An instance's head, which decides when it is needed, and its declaration.
classInstance :: ClsInst -> (Text, Text)
classInstance i = (instanceHead, plain "instance" <+> plain pragma <+> forAllUsed vs (context theta <+> instanceHead))
  where
    (vs, theta, c, arguments) = instanceSig i
    instanceHead = whole (mkTyConApp (classTyCon c) arguments)
    pragma = case overlapMode (is_flag i) of
      NoOverlap _ -> ""
      Overlappable _ -> "{-# OVERLAPPABLE #-}"
      Overlapping _ -> "{-# OVERLAPPING #-}"
      Overlaps _ -> "{-# OVERLAPS #-}"
      Incoherent _ -> "{-# INCOHERENT #-}"

familyInstance :: FamInst -> (Text, Text)
familyInstance i = (lhs, declaration)
  where
    b = coAxiomSingleBranch (fi_axiom i)
    (vs, tc) = (coAxBranchTyVars b, famInstTyCon i)
    lhs = leftHandSide tc (coAxBranchLHS b)
    declaration = case fi_flavor i of
      SynFamilyInst -> plain "type instance" <+> equation vs tc (coAxBranchLHS b) (coAxBranchRHS b)
      DataFamilyInst _ ->
        plain "data instance" <+> forAllUsed vs (lhs <+> plain "::" <+> whole (typeKind (coAxBranchRHS b)))

-- | The declaration that holds a type constructor.
owner :: TyCon -> TyCon
owner tc = fromMaybe (fromMaybe tc (tyConAssoc_maybe tc)) (dataConTyCon <$> isPromotedDataCon_maybe tc)
