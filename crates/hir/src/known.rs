//! The entities of GHC's own packages that the language's rules mention.

/// An entity that syntax implies, or that the type checker treats specially.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Known {
    // Primitives: the type checker supplies their meaning.
    /// `Type`.
    Type,
    /// `Constraint`.
    Constraint,
    /// `Symbol`.
    Symbol,
    /// `Natural`.
    Natural,
    /// `Char`.
    Char,
    /// `Integer`.
    Integer,
    /// `Ratio`.
    Ratio,
    /// `List`.
    List,
    /// `Any`.
    Any,
    /// `~`.
    Equal,
    /// `~~`.
    Heterogeneous,
    /// `Coercible`.
    Coercible,
    /// `Typeable`.
    Typeable,
    /// `KnownNat`.
    KnownNat,
    /// `KnownSymbol`.
    KnownSymbol,
    /// `KnownChar`.
    KnownChar,
    /// `HasCallStack`.
    HasCallStack,
    /// `HasField`.
    HasField,
    /// `+`.
    Add,
    /// `-`.
    Subtract,
    /// `*`.
    Multiply,
    /// `^`.
    Power,
    /// `Div`.
    Div,
    /// `Mod`.
    Mod,
    /// `Log2`.
    Log2,
    /// `CmpNat`.
    CmpNat,
    /// `CmpSymbol`.
    CmpSymbol,
    /// `CmpChar`.
    CmpChar,
    /// `AppendSymbol`.
    AppendSymbol,
    /// `ConsSymbol`.
    ConsSymbol,
    /// `UnconsSymbol`.
    UnconsSymbol,
    /// `CharToNat`.
    CharToNat,
    /// `NatToChar`.
    NatToChar,
    /// `TypeError`.
    TypeError,
    /// `$`.
    Dollar,

    // What syntax stands for.
    /// `Bool`.
    Bool,
    /// `IO`.
    Io,

    /// `fromInteger`.
    FromInteger,
    /// `fromRational`.
    FromRational,
    /// `fromString`.
    FromString,
    /// `fromLabel`.
    FromLabel,
    /// `negate`.
    Negate,
    /// `==`.
    Equals,
    /// `enumFrom`.
    EnumFrom,
    /// `enumFromThen`.
    EnumFromThen,
    /// `enumFromTo`.
    EnumFromTo,
    /// `enumFromThenTo`.
    EnumFromThenTo,
    /// `>>=`.
    Bind,
    /// `>>`.
    Then,
    /// `fail`.
    Fail,

    /// `Double`.
    Double,

    // Classes that can be derived or that defaulting knows.
    /// `Eq`.
    Eq,
    /// `Ord`.
    Ord,
    /// `Show`.
    Show,
    /// `Read`.
    Read,
    /// `Enum`.
    Enum,
    /// `Bounded`.
    Bounded,
    /// `Ix`.
    Ix,
    /// `Functor`.
    Functor,
    /// `Foldable`.
    Foldable,
    /// `Traversable`.
    Traversable,
    /// `Data`.
    Data,
    /// `Generic`.
    Generic,
    /// `Generic1`.
    Generic1,
    /// `Num`.
    Num,
    /// `IsString`.
    IsString,

    // What derived instances of `Generic` and `Generic1` are made of.
    /// `Rep`.
    Rep,
    /// `Rep1`.
    Rep1,
    /// `V1`.
    V1,
    /// `U1`.
    U1,
    /// `Par1`.
    Par1,
    /// `Rec1`.
    Rec1,
    /// `K1`.
    K1,
    /// `M1`.
    M1,
    /// `R`.
    R,
    /// `D`.
    D,
    /// `C`.
    C,
    /// `S`.
    S,
    /// `Meta`.
    Meta,
    /// `:+:`.
    GenericSum,
    /// `:*:`.
    GenericProduct,
    /// `:.:`.
    GenericCompose,
    /// `Lift`.
    Lift,
    /// `WithDict`.
    WithDict,
}
