//! The entities of GHC's own packages that the language's rules mention.

/// The module that every module imports unless it is told not to.
pub const PRELUDE: &str = "Prelude";

/// Where a name is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Namespace {
    /// Types, families and classes.
    Type,
    /// Variables and constructors.
    Value,
}

/// A module of a unit, as interface files name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Module {
    /// The unit, such as `base`. One that GHC wires in has no version.
    pub unit: &'static str,
    /// The module's name, with its dots.
    pub name: &'static str,
}

macro_rules! homes {
    ($($home:ident)*) => {
        /// A group of [`Known`] entities that one module defines. Each release says which module.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs, reason = "the table of known entities says what each holds")]
        pub enum Home {
            $($home,)*
        }

        impl Home {
            pub(crate) const ALL: &[Home] = &[$(Home::$home),*];
        }
    };
}

homes! {
    Types Primitives Classes Tuples Magic WithDict Integer Natural Base Num Real Float Enum Show
    Read Ix Int Word Pointers StablePointers StaticPointers Generics Records IsList Labels Exts
    CallStacks TypeNats NatComparison TypeLits LiteralComparison TypeError Typeable Data Either
    Foldable Traversable IsString Pairs Arrow Category Monad MonadFail MonadFix MonadIo MonadZip
    UnsafeCoerce Quotes QuasiQuoters ExceptionContexts
}

macro_rules! known {
    ($($known:ident = $namespace:ident $spelling:literal in $home:ident,)*) => {
        /// An entity that syntax implies, or that the type checker treats specially.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Known {
            $(#[doc = concat!("`", $spelling, "`.")] $known,)*
        }

        const ENTITIES: &[(Namespace, &str, Home)] =
            &[$((Namespace::$namespace, $spelling, Home::$home)),*];

        impl Known {
            /// Every one, in the order of their numbers.
            #[doc(hidden)]
            pub const ALL: &[Known] = &[$(Known::$known),*];
        }
    };
}

impl Known {
    /// Whether it is a type or a value.
    #[doc(hidden)]
    pub fn namespace(self) -> Namespace {
        let (namespace, _, _) = ENTITIES[self as usize];
        namespace
    }

    /// Its unqualified name.
    #[doc(hidden)]
    pub fn spelling(self) -> &'static str {
        let (_, spelling, _) = ENTITIES[self as usize];
        spelling
    }

    /// The group that it is defined with.
    #[doc(hidden)]
    pub fn home(self) -> Home {
        let (_, _, home) = ENTITIES[self as usize];
        home
    }
}

// A variant's number is public, so a new one goes at the end.
known! {
    // Primitives, whose meaning the type checker supplies.
    Type = Type "Type" in Types,
    Constraint = Type "Constraint" in Types,
    Symbol = Type "Symbol" in Types,
    Natural = Type "Natural" in Natural,
    Char = Type "Char" in Types,
    Integer = Type "Integer" in Integer,
    Ratio = Type "Ratio" in Real,
    List = Type "List" in Types,
    Any = Type "Any" in Types,
    Equal = Type "~" in Types,
    Heterogeneous = Type "~~" in Types,
    Coercible = Type "Coercible" in Types,
    Typeable = Type "Typeable" in Typeable,
    KnownNat = Type "KnownNat" in TypeNats,
    KnownSymbol = Type "KnownSymbol" in TypeLits,
    KnownChar = Type "KnownChar" in TypeLits,
    HasCallStack = Type "HasCallStack" in CallStacks,
    HasField = Type "HasField" in Records,
    Add = Type "+" in TypeNats,
    Subtract = Type "-" in TypeNats,
    Multiply = Type "*" in TypeNats,
    Power = Type "^" in TypeNats,
    Div = Type "Div" in TypeNats,
    Mod = Type "Mod" in TypeNats,
    Log2 = Type "Log2" in TypeNats,
    CmpNat = Type "CmpNat" in NatComparison,
    CmpSymbol = Type "CmpSymbol" in LiteralComparison,
    CmpChar = Type "CmpChar" in LiteralComparison,
    AppendSymbol = Type "AppendSymbol" in TypeLits,
    ConsSymbol = Type "ConsSymbol" in TypeLits,
    UnconsSymbol = Type "UnconsSymbol" in TypeLits,
    CharToNat = Type "CharToNat" in TypeLits,
    NatToChar = Type "NatToChar" in TypeLits,
    TypeError = Type "TypeError" in TypeError,
    Dollar = Value "$" in Base,

    // What syntax stands for.
    Bool = Type "Bool" in Types,
    Io = Type "IO" in Types,
    FromInteger = Value "fromInteger" in Num,
    FromRational = Value "fromRational" in Real,
    FromString = Value "fromString" in IsString,
    FromLabel = Value "fromLabel" in Labels,
    Negate = Value "negate" in Num,
    Equals = Value "==" in Classes,
    EnumFrom = Value "enumFrom" in Enum,
    EnumFromThen = Value "enumFromThen" in Enum,
    EnumFromTo = Value "enumFromTo" in Enum,
    EnumFromThenTo = Value "enumFromThenTo" in Enum,
    Bind = Value ">>=" in Base,
    Then = Value ">>" in Base,
    Fail = Value "fail" in MonadFail,
    Double = Type "Double" in Types,

    // Classes that can be derived.
    Eq = Type "Eq" in Classes,
    Ord = Type "Ord" in Classes,
    Show = Type "Show" in Show,
    Read = Type "Read" in Read,
    Enum = Type "Enum" in Enum,
    Bounded = Type "Bounded" in Enum,
    Ix = Type "Ix" in Ix,
    Functor = Type "Functor" in Base,
    Foldable = Type "Foldable" in Foldable,
    Traversable = Type "Traversable" in Traversable,
    Data = Type "Data" in Data,
    Generic = Type "Generic" in Generics,
    Generic1 = Type "Generic1" in Generics,
    Num = Type "Num" in Num,
    IsString = Type "IsString" in IsString,

    // What derived instances of `Generic` and `Generic1` are made of.
    Rep = Type "Rep" in Generics,
    Rep1 = Type "Rep1" in Generics,
    V1 = Type "V1" in Generics,
    U1 = Type "U1" in Generics,
    Par1 = Type "Par1" in Generics,
    Rec1 = Type "Rec1" in Generics,
    K1 = Type "K1" in Generics,
    M1 = Type "M1" in Generics,
    R = Type "R" in Generics,
    D = Type "D" in Generics,
    C = Type "C" in Generics,
    S = Type "S" in Generics,
    Meta = Type "Meta" in Generics,
    GenericSum = Type ":+:" in Generics,
    GenericProduct = Type ":*:" in Generics,
    GenericCompose = Type ":.:" in Generics,

    // Classes with a rule of their own.
    Lift = Type "Lift" in Quotes,
    WithDict = Type "WithDict" in WithDict,

    // Kinds, and the parts of a function's type.
    TypeOf = Type "TYPE" in Primitives,
    ConstraintOf = Type "CONSTRAINT" in Primitives,
    Fun = Type "FUN" in Primitives,
    Arrow = Type "->" in Types,
    RuntimeRep = Type "RuntimeRep" in Types,
    LiftedRep = Type "LiftedRep" in Types,
    Levity = Type "Levity" in Types,
    Multiplicity = Type "Multiplicity" in Types,
    VecCount = Type "VecCount" in Types,
    VecElem = Type "VecElem" in Types,
    BoxedRep = Value "BoxedRep" in Types,
    Lifted = Value "Lifted" in Types,
    One = Value "One" in Types,
    Many = Value "Many" in Types,
    EqualEvidence = Value "Eq#" in Types,
    HeterogeneousEvidence = Value "HEq#" in Types,

    // Implicit parameters, and the parts of a custom error.
    ImplicitParameter = Type "IP" in Classes,
    CallStack = Type "CallStack" in CallStacks,
    ErrorText = Value "Text" in TypeError,
    ErrorShowType = Value "ShowType" in TypeError,
    ErrorBeside = Value ":<>:" in TypeError,
    ErrorAbove = Value ":$$:" in TypeError,

    // Unlifted types, and how a pattern compares their literals.
    UnboxedAddr = Type "Addr#" in Primitives,
    UnboxedChar = Type "Char#" in Primitives,
    UnboxedDouble = Type "Double#" in Primitives,
    UnboxedFloat = Type "Float#" in Primitives,
    UnboxedInt = Type "Int#" in Primitives,
    UnboxedWord = Type "Word#" in Primitives,
    UnboxedInt8 = Type "Int8#" in Primitives,
    UnboxedInt16 = Type "Int16#" in Primitives,
    UnboxedInt32 = Type "Int32#" in Primitives,
    UnboxedInt64 = Type "Int64#" in Primitives,
    UnboxedWord8 = Type "Word8#" in Primitives,
    UnboxedWord16 = Type "Word16#" in Primitives,
    UnboxedWord32 = Type "Word32#" in Primitives,
    UnboxedWord64 = Type "Word64#" in Primitives,
    EqualAddr = Value "eqAddr#" in Primitives,
    EqualChar = Value "eqChar#" in Primitives,
    EqualDouble = Value "==##" in Primitives,
    EqualFloat = Value "eqFloat#" in Primitives,
    EqualInt = Value "==#" in Primitives,
    EqualWord = Value "eqWord#" in Primitives,
    EqualInt8 = Value "eqInt8#" in Primitives,
    EqualInt16 = Value "eqInt16#" in Primitives,
    EqualInt32 = Value "eqInt32#" in Primitives,
    EqualInt64 = Value "eqInt64#" in Primitives,
    EqualWord8 = Value "eqWord8#" in Primitives,
    EqualWord16 = Value "eqWord16#" in Primitives,
    EqualWord32 = Value "eqWord32#" in Primitives,
    EqualWord64 = Value "eqWord64#" in Primitives,
    IsTrue = Value "isTrue#" in Types,

    // Functions with a typing rule of their own.
    TagToEnum = Value "tagToEnum#" in Primitives,
    OneShot = Value "oneShot" in Magic,
    UnsafeCoerceUnlifted = Value "unsafeCoerce#" in UnsafeCoerce,

    // What a foreign function may take and return.
    Float = Type "Float" in Types,
    Int = Type "Int" in Types,
    Word = Type "Word" in Types,
    Int8 = Type "Int8" in Int,
    Int16 = Type "Int16" in Int,
    Int32 = Type "Int32" in Int,
    Int64 = Type "Int64" in Int,
    Word8 = Type "Word8" in Word,
    Word16 = Type "Word16" in Word,
    Word32 = Type "Word32" in Word,
    Word64 = Type "Word64" in Word,
    Ptr = Type "Ptr" in Pointers,
    FunPtr = Type "FunPtr" in Pointers,
    StablePtr = Type "StablePtr" in StablePointers,

    // Classes that defaulting knows.
    Alternative = Type "Alternative" in Base,
    Applicative = Type "Applicative" in Base,
    Monad = Type "Monad" in Base,
    MonadPlus = Type "MonadPlus" in Base,
    Monoid = Type "Monoid" in Base,
    Semigroup = Type "Semigroup" in Base,
    Fractional = Type "Fractional" in Real,
    Integral = Type "Integral" in Real,
    Real = Type "Real" in Real,
    RealFrac = Type "RealFrac" in Real,
    Floating = Type "Floating" in Float,
    RealFloat = Type "RealFloat" in Float,

    // What overloaded and rebindable syntax stands for.
    String = Type "String" in Base,
    Apply = Value "<*>" in Base,
    Fmap = Value "fmap" in Base,
    Join = Value "join" in Base,
    Pure = Value "pure" in Base,
    Return = Value "return" in Base,
    True = Value "True" in Types,
    Otherwise = Value "otherwise" in Base,
    ConsiderAccessible = Value "considerAccessible" in Exts,
    AtLeast = Value ">=" in Classes,
    Minus = Value "-" in Num,
    Rational = Type "Rational" in Real,
    ToInteger = Value "toInteger" in Real,
    FromList = Value "fromList" in IsList,
    FromListN = Value "fromListN" in IsList,
    ToList = Value "toList" in IsList,
    GetField = Value "getField" in Records,
    Guard = Value "guard" in Monad,
    Mfix = Value "mfix" in MonadFix,
    Mzip = Value "mzip" in MonadZip,
    Fst = Value "fst" in Pairs,
    Snd = Value "snd" in Pairs,
    Either = Type "Either" in Either,
    Arr = Value "arr" in Arrow,
    ArrowApply = Value "app" in Arrow,
    ArrowChoice = Value "|||" in Arrow,
    ArrowFirst = Value "first" in Arrow,
    ArrowLoop = Value "loop" in Arrow,
    ArrowCompose = Value ">>>" in Category,
    StaticPtr = Type "StaticPtr" in StaticPointers,
    FromStaticPtr = Value "fromStaticPtr" in StaticPointers,

    // What a quote is made of.
    Quote = Type "Quote" in Quotes,
    Code = Type "Code" in Quotes,
    SpliceMonad = Type "Q" in Quotes,
    QuasiQuoter = Type "QuasiQuoter" in QuasiQuoters,
    QuotedDeclaration = Type "Dec" in Quotes,
    QuotedExpression = Type "Exp" in Quotes,
    QuotedName = Type "Name" in Quotes,
    QuotedPattern = Type "Pat" in Quotes,
    QuotedType = Type "Type" in Quotes,
    LiftValue = Value "lift" in Quotes,

    // Others that a rule or a message mentions.
    Solo = Type "Solo" in Tuples,
    MkSolo = Value "MkSolo" in Tuples,
    URec = Type "URec" in Generics,
    MonadIo = Type "MonadIO" in MonadIo,
    Unsatisfiable = Type "Unsatisfiable" in TypeError,
    DataToTag = Type "DataToTag" in Magic,
    DataToTagOperation = Value "dataToTagLarge#" in Primitives,
    ExceptionContext = Type "ExceptionContext" in ExceptionContexts,
    EmptyExceptionContext = Value "emptyExceptionContext" in ExceptionContexts,
    ToRational = Value "toRational" in Real,
    FromIntegral = Value "fromIntegral" in Real,
    RealToFrac = Value "realToFrac" in Real,
}
