//! The kinds of tokens and nodes.

macro_rules! kinds {
    ($($name:ident = $description:literal,)*) => {
        /// The kind of a token or node.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = $description] $name,)*
        }

        impl Kind {
            pub(crate) const ALL: &[Kind] = &[$(Kind::$name),*];

            /// What to call it in a message.
            #[doc(hidden)]
            pub fn describe(self) -> &'static str {
                const DESCRIPTIONS: &[&str] = &[$($description),*];
                DESCRIPTIONS[self as usize]
            }
        }
    };
}

kinds! {
    Whitespace = "white space",
    Comment = "a comment, or a pragma that does not bear on types",

    // Punctuation and keywords, which `Node::parts` skips.
    LParen = "`(`", RParen = "`)`", LBracket = "`[`", RBracket = "`]`", LBrace = "`{`",
    RBrace = "`}`", Comma = "`,`", Semicolon = "`;`", Backtick = "a backtick", Tick = "`'`",
    DotDot = "`..`", DoubleColon = "`::`", Equals = "`=`", Backslash = "`\\`", Bar = "`|`",
    LeftArrow = "`<-`", Arrow = "`->`", FatArrow = "`=>`", Dot = "the `.` of a `forall`",
    PrefixAt = "the `@` of a type argument", InfixAt = "the `@` of an as-pattern",
    PrefixMinus = "a `-` that binds tightly", PrefixDot = "the `.` of a projection",
    InfixDot = "the `.` of a field", Unpack = "an `UNPACK` or `NOUNPACK` pragma",
    PrefixBang = "`!`", PrefixTilde = "`~`", PragmaOpen = "the start of a pragma",
    PragmaClose = "`#-}`", PragmaWord = "a part of a pragma that does not bear on types",
    CaseKw = "`case`", ClassKw = "`class`", DataKw = "`data`", DefaultKw = "`default`",
    DerivingKw = "`deriving`", DoKw = "`do`", ElseKw = "`else`", ForeignKw = "`foreign`",
    IfKw = "`if`", ImportKw = "`import`", InKw = "`in`", InfixKw = "`infix`",
    InfixlKw = "`infixl`", InfixrKw = "`infixr`", InstanceKw = "`instance`", LetKw = "`let`",
    ModuleKw = "`module`", NewtypeKw = "`newtype`", OfKw = "`of`", ThenKw = "`then`",
    TypeKw = "`type`", WhereKw = "`where`", MdoKw = "`mdo`", RecKw = "`rec`",
    // Keywords only where the parser says so.
    AnyclassKw = "`anyclass`", AsKw = "`as`", CasesKw = "`cases`", ExportKw = "`export`",
    FamilyKw = "`family`", ForallKw = "`forall`", GivenKw = "`given`", HidingKw = "`hiding`",
    PatternKw = "`pattern`", QualifiedKw = "`qualified`", RoleKw = "`role`", StockKw = "`stock`",
    ViaKw = "`via`", WantedKw = "`wanted`",
    Modifier = "a calling convention, safety level, package name or foreign entity",
    Invalid = "text that is no token",
    Boundary = "the end of a line that layout makes significant; never in a tree",
    End = "the end of the input; never in a tree",

    // Tokens that stand for something.
    VarId = "a variable", ConId = "a constructor", VarSym = "an operator",
    ConSym = "a constructor operator", QVarId = "a qualified variable",
    QConId = "a qualified constructor", QVarSym = "a qualified operator",
    QConSym = "a qualified constructor operator", Minus = "`-`", Star = "`*` meaning `Type`",
    Underscore = "`_`", Integer = "an integer", Float = "a fractional number",
    Char = "a character", String = "a string", Label = "`#label`", MetaVar = "`?d`",

    // Nodes.
    Root = "a whole input", Error = "a declaration with a syntax error",
    Header = "`module M (…) where`", Import = "`import M (…)`", Items = "an import or export list",
    Item = "`f`, `T(..)`, `module M`", ParenName = "`(+)`", Backticked = "a name in backticks",
    Decls = "a block of declarations",

    Signature = "`f, g :: t`", DefaultSignature = "`default f :: t`", Binding = "`f x = e`",
    Rhs = "`= e` or guards, and a `where`", Guarded = "`| g = e`", Fixity = "`infixl 6 +`",
    Data = "a `data` or `newtype` declaration", DataInstance = "`data instance D t = …`",
    Constructor = "`C t`", GadtConstructor = "`C :: t`", Deriving = "`deriving (C, D)`",
    Strategy = "`stock`, `newtype`, `anyclass` or `via t`", Synonym = "`type T a = t`",
    KindSignature = "`type T :: k`", Roles = "`type role T nominal`",
    Family = "`type family F a`", FamilyResult = "`= r`", Equations = "a closed family's equations",
    Equation = "`F t = u`", Dependency = "`a b -> c`", Class = "a class", Instance = "an instance",
    Overlap = "an overlap pragma", StandaloneDeriving = "`deriving instance C t`",
    Defaults = "`default (t, u)`", Foreign = "a foreign import or export",
    PatternSynonym = "`pattern P x = p`", PatternSignature = "`pattern P :: t`",
    NamePragma = "a pragma that names bindings", Specialise = "a `SPECIALISE` pragma",
    Warning = "a `DEPRECATED` or `WARNING` pragma", Complete = "a `COMPLETE` pragma",
    Ann = "an `ANN` pragma",
    Rules = "a `RULES` pragma", Rule = "one rewrite rule", Goal = "`given s ~ t` or `wanted s ~ t`",

    Apply = "`f x y`", TypeArg = "`@t`", Chain = "`a + b * c`", Annotated = "`x :: t`",
    Paren = "`(x)`", Tuple = "`(x, y)`, `()` or `(,)`", List = "`[x, y]`",
    Lambda = "`\\x -> e`", LambdaCase = "`\\case` or `\\cases`", Let = "`let … in e`",
    If = "`if a then b else c`", MultiIf = "`if | g -> e`", Case = "`case e of …`",
    Alternative = "`p -> e`", Do = "`do …`", Generator = "`p <- e`", LetStatement = "`let …`",
    Range = "`[a, b .. c]`", Comprehension = "`[e | …]`", Qualifiers = "a branch of a comprehension",
    LeftSection = "`(a +)`", RightSection = "`(+ a)`", Record = "`r { f = e }`", Field = "`f = e`",
    As = "`x@p`", Lazy = "`~p`", Bang = "`!p`", View = "`e -> p`", Negation = "`-x`",
    Selection = "`r.f`", Projection = "`(.f.g)`", Rec = "`rec …`",

    Forall = "`forall a. t`", Binders = "the variables of a `forall`", Inferred = "`{a}`",
    Qualified = "`c => t`", Function = "`s -> t`", FunctionCon = "`(->)`", Promoted = "`'C`",
    Fields = "`{ f :: t }`", Unpacked = "`{-# UNPACK #-} t`",

    // The tokens and nodes of further extensions.
    PrimInt = "`1#`", PrimWord = "`1##`", PrimFloat = "`1.0#`", PrimDouble = "`1.0##`",
    PrimChar = "`'c'#`", PrimString = "`\"bytes\"#`", ImplicitVar = "`?x`",
    QuasiQuote = "`[quoter|text|]`",
    UnboxedTuple = "`(# x, y #)`, `(# #)` or `(#,#)`", UnboxedSum = "`(# | x #)` or `(# s | t #)`",
    ExprQuote = "`[| e |]`", TypedQuote = "`[|| e ||]`", PatternQuote = "`[p| p |]`",
    TypeQuote = "`[t| t |]`", DeclQuote = "`[d| … |]`", NameQuote = "`'f` or `''T`",
    Splice = "`$x`", TypedSplice = "`$$x`", SpliceDeclaration = "an expression among declarations",
    ImplicitParam = "`?x :: t`", ImplicitBinding = "`?x = e`", TypeData = "`type data T = …`",
    LinearFunction = "`s %m -> t` or `s ⊸ t`", Multiplicity = "`%m`", Static = "`static e`",
    FieldPath = "the `f.g` of `r { f.g = e }`", Transform = "`then f by e` or `then group … using f`",
    Proc = "`proc p -> c`", ArrowApply = "`f -< e` or `e >- f`", Form = "`(| e c d |)`",

    // Their punctuation and keywords.
    LUnboxed = "`(#`", RUnboxed = "`#)`", QuoteOpen = "`[|`", TypedQuoteOpen = "`[||`",
    PatternQuoteOpen = "`[p|`", TypeQuoteOpen = "`[t|`", DeclQuoteOpen = "`[d|`",
    QuoteClose = "`|]`", TypedQuoteClose = "`||]`", DoubleTick = "`''`",
    Dollar = "the `$` of a splice", DoubleDollar = "the `$$` of a splice",
    Percent = "the `%` of a multiplicity", Lollipop = "`⊸`", LBanana = "`(|`", RBanana = "`|)`",
    LeftTail = "`-<`", LeftDoubleTail = "`-<<`", RightTail = "`>-`", RightDoubleTail = "`>>-`",
    ProcKw = "`proc`", StaticKw = "`static`", GroupKw = "`group`", ByKw = "`by`",
    UsingKw = "`using`",

    // Nodes of later releases of GHC.
    EmbeddedType = "`type t`, as a term or a pattern",
    LinearBinding = "`%m p = e`",

    Expanded = "what a splice gave, and then that splice; never parsed",
}

impl Kind {
    /// Whether this is white space or a comment.
    pub fn is_trivia(self) -> bool {
        self <= Kind::Comment
    }

    /// Whether this is a name, a literal or a node, as against trivia, punctuation or a keyword.
    pub fn is_part(self) -> bool {
        Kind::VarId <= self && self < Kind::LUnboxed || self >= Kind::EmbeddedType
    }

    pub(crate) fn is_symbol(self) -> bool {
        use Kind::*;
        matches!(self, VarSym | ConSym | QVarSym | QConSym | Minus)
    }

    pub(crate) fn from_raw(raw: rowan::SyntaxKind) -> Kind {
        Kind::ALL[usize::from(raw.0)]
    }

    pub(crate) fn raw(self) -> rowan::SyntaxKind {
        rowan::SyntaxKind(self as u16)
    }
}
