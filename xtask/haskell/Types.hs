-- | Prints GHC's types as source that tyfam reads: every name qualified by the module that
-- defines it, every operator prefix, and no runtime representations or multiplicities.
module Types where

import Data.Char (isAlpha)
import Data.List (intercalate)
import GHC.Builtin.Names
import GHC.Builtin.Types
import GHC.Builtin.Types.Prim
import GHC.Core.DataCon
import GHC.Core.TyCo.Rep
import GHC.Core.TyCon
import GHC.Core.Type
import GHC.Data.FastString (unpackFS)
import GHC.Types.Name
import GHC.Types.Var
import GHC.Unit.Module

-- | Source text, with the entities and the type variables that it mentions.
data Text = Text {text :: String, tyCons :: [TyCon], variables :: [String], expressible :: Bool}

instance Semigroup Text where
  Text a b c d <> Text e f g h = Text (a ++ e) (b ++ f) (c ++ g) (d && h)

instance Monoid Text where
  mempty = plain ""

plain :: String -> Text
plain s = Text s [] [] True

inexpressible :: Text
inexpressible = Text "" [] [] False

joined :: String -> [Text] -> Text
joined separator = mconcat . intercalate [plain separator] . map pure

(<+>) :: Text -> Text -> Text
a <+> b | null (text a) || null (text b) = a <> b
        | otherwise = a <> plain " " <> b

parens :: Text -> Text
parens t = plain "(" <> t <> plain ")"

qualified :: NamedThing a => a -> String
qualified a = moduleNameString (moduleName (nameModule (getName a))) ++ "." ++ getOccString a

isOperator :: NamedThing a => a -> Bool
isOperator a = not (any (\c -> isAlpha c || c == '_') (take 1 (getOccString a)))

prefix :: NamedThing a => a -> Text
prefix a = (if isOperator a then parens else id) (plain (qualified a))

-- | Whether the name can be written without MagicHash, and is not built-in syntax.
writable :: NamedThing a => a -> Bool
writable a = not (any (`elem` "([") (take 1 s) || s `elem` [":", "->"] || magic)
  where s = getOccString a
        magic = not (isOperator a) && last s == '#'

-- | Type synonyms that tyfam treats as primitive.
isPrimitiveSynonym :: TyCon -> Bool
isPrimitiveSynonym tc =
  qualified tc `elem` ["GHC.Types.Type", "GHC.Types.Constraint", "GHC.Stack.Types.HasCallStack"]

supported :: TyCon -> Bool
supported tc
  | isPrimitiveSynonym tc = True
  | not (writable tc) || tc `elem` [tYPETyCon, cONSTRAINTTyCon, fUNTyCon] || tc `hasKey` ipClassKey = False
  | Just con <- isPromotedDataCon_maybe tc = all (expressible . whole) (constructorParts con)
  | otherwise = all (expressible . whole) (tyConKind tc : maybe [] pure (synTyConRhs_maybe tc))

constructorParts :: DataCon -> [Type]
constructorParts con = dataConOtherTheta con ++ map scaledThing (dataConOrigArgTys con)

data Position = Whole | Operand | Argument deriving (Eq, Ord)

whole, argument :: Type -> Text
whole = at Whole
argument = at Argument

at :: Position -> Type -> Text
at position ty = case ty of
  TyVarTy v -> variable v
  CastTy t _ -> at position t
  CoercionTy _ -> inexpressible
  LitTy (NumTyLit n) -> plain (show n)
  LitTy (StrTyLit s) -> plain (show (unpackFS s))
  LitTy (CharTyLit c) -> plain (show c)
  AppTy f a -> applied position (at Operand f) [a]
  TyConApp tc arguments -> constructed position tc arguments
  FunTy {} -> open (quantified ty)
  ForAllTy {} -> open (quantified ty)
  where open = if position > Whole then parens else id

variable :: Var -> Text
variable v = Text (getOccString v) [] [getOccString v] True

applied :: Position -> Text -> [Type] -> Text
applied _ f [] = f
applied position f arguments =
  (if position == Argument then parens else id) (joined " " (f : map argument arguments))

constructed :: Position -> TyCon -> [Type] -> Text
constructed position tc arguments
  | tc == tYPETyCon, [r] <- arguments, mayBeLifted r = named liftedTypeKindTyCon
  | tc == cONSTRAINTTyCon, [r] <- arguments, mayBeLifted r = named constraintKindTyCon
  | tc == fUNTyCon, _ : rest <- visible = applied position (plain "(->)") rest
  | tc == unrestrictedFunTyCon = applied position (plain "(->)") visible
  | tc == listTyCon, [a] <- visible = plain "[" <> whole a <> plain "]"
  | isCTupleTyConName (getName tc) = parens (joined ", " (map whole visible))
  | tyConAppNeedsKindSig False tc (length arguments) && length visible < length arguments =
      parens (applied Whole constructor visible <+> plain "::" <+> whole (typeKind (TyConApp tc arguments)))
  | otherwise = applied position constructor visible
  where
    visible = filterOutInvisibleTypes tc arguments
    tick = plain (if isPromotedDataCon tc then "'" else "")
    constructor
      | tc == listTyCon = plain "[]"
      | tc == promotedConsDataCon = plain "'(:)"
      | tc == promotedNilDataCon = plain "'[]"
      | isTuple = tick <> plain (getOccString tc)
      | otherwise = tick <> named tc
    isTuple = take 2 (getOccString tc) `elem` ["()", "(,"]
    named c = (prefix c) {tyCons = [c], expressible = supported c}
    mayBeLifted r = isLiftedRuntimeRep r || not (noFreeVarsOfType r)

quantified :: Type -> Text
quantified ty = case ty of
  ForAllTy (Bndr v Required) body -> plain "forall" <+> annotated v <+> plain "->" <+> whole body
  ForAllTy {} -> let (binders, body) = splitForAllInvisTyBinders ty in forAll binders (whole body)
  FunTy flag _ a b
    | isInvisibleFunArg flag ->
        let (theta, body) = contextOf ty in context theta <+> whole body
    | otherwise -> at Operand a <+> plain "->" <+> whole b
  _ -> whole ty

contextOf :: Type -> ([Type], Type)
contextOf (FunTy flag _ a b) | isInvisibleFunArg flag = let (as, r) = contextOf b in (a : as, r)
contextOf ty = ([], ty)

context :: [Type] -> Text
context [] = mempty
context theta = parens (joined ", " (map whole theta)) <+> plain "=>"

annotated :: Var -> Text
annotated v = parens (variable v <+> plain "::" <+> whole (tyVarKind v))

-- | An inferred variable that only stood for a representation is dropped. A specified one stays,
-- so that type applications line up.
forAll :: [InvisTVBinder] -> Text -> Text
forAll binders body
  | null kept = body
  | otherwise = plain "forall" <+> joined " " kept <+> plain "." <+> body
  where
    kept = foldr keep [] binders
    keep (Bndr v SpecifiedSpec) later = annotated v : later
    keep (Bndr v InferredSpec) later
      | getOccString v `elem` concatMap variables (body : later) =
          (plain "{" <> variable v <+> plain "::" <+> whole (tyVarKind v) <> plain "}") : later
      | otherwise = later

-- | For instances and equations, which have no inferred binders and no type applications.
forAllUsed :: [TyVar] -> Text -> Text
forAllUsed vs body = forAll [Bndr v SpecifiedSpec | v <- foldr keep [] vs] body
  where keep v later
          | getOccString v `elem` concatMap variables (body : map annotated later) = v : later
          | otherwise = later
