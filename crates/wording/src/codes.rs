//! The codes of the type checker's diagnostics.

use tyfam_diagnostics::Code;

/// Two types differ.
pub(crate) const TYPE_MISMATCH: Code = Code("type-mismatch");
/// Safe Haskell refuses an import.
pub(crate) const UNSAFE_IMPORT: Code = Code("unsafe-import");
/// Two kinds differ.
pub(crate) const KIND_MISMATCH: Code = Code("kind-mismatch");
/// A type would have to contain itself.
pub(crate) const INFINITE_TYPE: Code = Code("infinite-type");
/// A variable that the caller chooses would have to be a particular type.
pub(crate) const RIGID_VARIABLE: Code = Code("rigid-variable");
/// A type variable would leave its scope.
pub(crate) const SKOLEM_ESCAPE: Code = Code("skolem-escape");
/// A type from outside a GADT match would have to be guessed inside it.
pub(crate) const UNTOUCHABLE: Code = Code("untouchable");
/// A family call does not reduce.
pub(crate) const STUCK_FAMILY: Code = Code("stuck-family");
/// Two calls of a family are equal, but that does not make their arguments so.
pub(crate) const NOT_INJECTIVE: Code = Code("not-injective");
/// Two types are not known to have one representation.
pub(crate) const NOT_COERCIBLE: Code = Code("not-coercible");
/// No instance or given proves a constraint.
pub(crate) const NO_INSTANCE: Code = Code("no-instance");
/// More than one instance could prove a constraint.
pub(crate) const OVERLAP: Code = Code("overlapping-instances");
/// Nothing determines a type that a constraint depends on.
pub(crate) const AMBIGUOUS_VARIABLE: Code = Code("ambiguous-variable");
/// No use of a signature could determine one of its variables.
pub(crate) const AMBIGUOUS_TYPE: Code = Code("ambiguous-type");
/// Constraints disagree with a functional dependency or an injectivity annotation.
pub(crate) const DEPENDENCY: Code = Code("dependency-conflict");
/// A `TypeError` is reached.
pub(crate) const CUSTOM: Code = Code("custom-type-error");
/// Reduction or instance search does not end.
pub(crate) const OUT_OF_FUEL: Code = Code("out-of-fuel");
/// A warning: a branch's assumptions contradict each other.
pub(crate) const INACCESSIBLE: Code = Code("inaccessible");
/// An expression is left as `_`.
pub(crate) const HOLE: Code = Code("hole");
/// A signature has a `_`; a warning under `PartialTypeSignatures`.
pub(crate) const WILDCARD: Code = Code("wildcard");
/// A `forall` or a context is where none may be.
pub(crate) const POLYTYPE: Code = Code("illegal-polytype");
/// A synonym or a family has too few arguments.
pub(crate) const UNSATURATED: Code = Code("unsaturated");
/// A pattern, an equation or a declaration has the wrong number of arguments.
pub(crate) const ARITY: Code = Code("arity");
/// Something takes no `@` argument.
pub(crate) const TYPE_APPLICATION: Code = Code("type-application");
/// A type is where a term must be, or the reverse.
pub(crate) const TYPE_IN_TERM: Code = Code("type-in-term");
/// A tuple has more than 64 components.
pub(crate) const LONG_TUPLE: Code = Code("long-tuple");
/// A constructor cannot be used as a type, or a type as a kind, here.
pub(crate) const UNPROMOTABLE: Code = Code("unpromotable");
/// Unsupported: an equality as a context in a kind.
pub(crate) const KIND_EQUALITY: Code = Code("kind-equality");

/// A variable's kind mentions one that is bound later.
pub(crate) const BINDER_ORDER: Code = Code("binder-order");
/// A hidden argument is left open where it cannot be generalised.
pub(crate) const UNINFERRABLE: Code = Code("uninferrable-kind");
/// Two variables of a declaration or a partial signature are forced to be one.
pub(crate) const SAME_VARIABLE: Code = Code("same-variable");
/// A data declaration's kind does not end in `Type`.
pub(crate) const RESULT_KIND: Code = Code("result-kind");
/// Synonyms or superclasses form a cycle.
pub(crate) const CYCLE: Code = Code("declaration-cycle");
/// A constructor does not return its own type.
pub(crate) const CONSTRUCTOR_RESULT: Code = Code("constructor-result");
/// A newtype's constructor is not one plain field.
pub(crate) const NEWTYPE: Code = Code("invalid-newtype");
/// A record field is missing, misplaced or inconsistently typed.
pub(crate) const FIELD: Code = Code("invalid-field");
/// A role annotation is not allowed.
pub(crate) const ROLE: Code = Code("invalid-role");
/// A family instance is malformed, or is for something that has none.
pub(crate) const FAMILY_INSTANCE: Code = Code("invalid-family-instance");
/// An associated family, instance or default does not fit its class.
pub(crate) const ASSOCIATED: Code = Code("invalid-associated-type");
/// Two instances of a family overlap.
pub(crate) const CONFLICTING_EQUATIONS: Code = Code("conflicting-equations");
/// An equation breaks its family's injectivity annotation.
pub(crate) const INJECTIVITY: Code = Code("injectivity");
/// An instance or an equation might make solving go on for ever.
pub(crate) const UNDECIDABLE: Code = Code("undecidable");
/// An instance is not for a class applied to ordinary types.
pub(crate) const INSTANCE_HEAD: Code = Code("invalid-instance-head");
/// Two instances have the same head.
pub(crate) const DUPLICATE_INSTANCE: Code = Code("duplicate-instance");
/// Instances break a functional dependency.
pub(crate) const COVERAGE: Code = Code("functional-dependency");
/// A default signature does not match its method.
pub(crate) const DEFAULT_SIGNATURE: Code = Code("default-signature");
/// An instance cannot be derived.
pub(crate) const DERIVING: Code = Code("cannot-derive");
/// A foreign import has a type that C does not.
pub(crate) const FOREIGN: Code = Code("foreign-type");
/// A lazy pattern or a pattern binding binds what it cannot.
pub(crate) const PATTERN: Code = Code("invalid-pattern");
/// A pattern synonym's signature is malformed, or a one-way synonym builds a value.
pub(crate) const PATTERN_SYNONYM: Code = Code("pattern-synonym-type");

/// Unsupported: an installed interface lacks what another says that it has.
pub(crate) const UNSUPPORTED_ENTITY: Code = Code("unsupported-entity");

/// Something holds a value whose representation is not known.
pub(crate) const REPRESENTATION: Code = Code("unfixed-representation");
/// An unlifted value is bound where only a lifted one can be.
pub(crate) const UNLIFTED_BINDING: Code = Code("unlifted-binding");

/// A linear variable is not consumed exactly once, or a linear arrow is where none may be.
pub(crate) const LINEARITY: Code = Code("linearity");
/// A `static` form uses a variable that could not be at the top level.
pub(crate) const NOT_STATIC: Code = Code("not-static");

/// A feature's extension is off.
pub(crate) const NEEDS_EXTENSION: Code = Code("needs-extension");
/// A module differs from its boot file.
pub(crate) const BOOT_MISMATCH: Code = Code("boot-mismatch");
