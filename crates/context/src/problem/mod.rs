//! What can be wrong with a module, as data. `tyfam-wording` puts it into words.

mod declarations;
mod extensions;
mod instances;
mod kinds;
mod terms;

use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Name};
use tyfam_solve::{Given, Inaccessible, Stuck, Wanted};
use tyfam_types::{EvVar, Ty};

pub use self::declarations::*;
pub use self::extensions::*;
pub use self::instances::*;
pub use self::kinds::*;
pub use self::terms::*;
use crate::origin::Source;

/// One thing to tell the user.
#[derive(Debug)]
pub enum Problem {
    /// A type is ill formed.
    Kind(KindProblem),
    /// A declaration is.
    Declaration(DeclarationProblem),
    /// An instance of a class or of a family is.
    Instance(InstanceProblem),
    /// A term is.
    Term(TermProblem),
    /// A constraint will never be solved.
    Unsolved(Box<Failure>),
    /// A type has a `TypeError` with this message.
    Custom(Ty),
    /// An expression is left out, under these givens.
    Hole { name: Name, ty: Ty, givens: Vec<EvVar> },
    /// A signature's `_` stands for this type.
    Wildcard(Ty),
    /// A warning: some givens contradict each other.
    Inaccessible(Inaccessible),
    /// Reducing a type that the user asked about is cut short.
    Runaway(Ty, tyfam_solve::OutOfFuel),
    /// A warning: a call is left in a normal form that the user asked for.
    Stuck(Stuck),
    /// One interface names an entity that another should declare, but does not.
    MissingEntity(DefId),
    /// Safe Haskell refuses an import of this module.
    UnsafeImport(tyfam_interface::ModuleName),
    /// A value of this type has a representation that breaks a rule.
    Representation(Ty, RepresentationRule),
    /// Something needs an extension that is off.
    Extension(Feature),
    /// The module differs from its boot file, at this place in it.
    Boot(BootFault, Option<Span>),
}

/// An unsolved constraint in its setting.
#[derive(Debug)]
pub struct Failure {
    pub wanted: Wanted,
    pub source: Source,
    /// The givens around it, outermost first.
    pub givens: Vec<Given>,
    /// The type whose ambiguity check it belongs to.
    pub ambiguous_type: Option<Ty>,
}

impl From<KindProblem> for Problem {
    fn from(problem: KindProblem) -> Problem {
        Problem::Kind(problem)
    }
}

impl From<DeclarationProblem> for Problem {
    fn from(problem: DeclarationProblem) -> Problem {
        Problem::Declaration(problem)
    }
}

impl From<InstanceProblem> for Problem {
    fn from(problem: InstanceProblem) -> Problem {
        Problem::Instance(problem)
    }
}

impl From<TermProblem> for Problem {
    fn from(problem: TermProblem) -> Problem {
        Problem::Term(problem)
    }
}

/// What a value's representation must be.
#[derive(Clone, Copy, Debug)]
pub enum RepresentationRule {
    /// Known, since something holds the value.
    Fixed(Holder),
    /// Lifted, since it is bound at the top level.
    TopLevel,
    /// Lifted, since it is bound recursively.
    Recursive,
    /// Lifted, since its binding is generalised.
    Polymorphic,
    /// Lifted, since a lazy pattern binds it.
    Lazy,
}

/// What holds a value.
#[derive(Clone, Copy, Debug)]
pub enum Holder {
    Parameter,
    Argument,
    /// An argument that a primitive or a constructor has yet to be given.
    MissingArgument,
    /// Likewise, of a newtype's constructor.
    MissingField,
    Binding,
    Scrutinee,
    Field,
}

/// How a module differs from its boot file.
#[derive(Clone, Copy, Debug)]
pub enum BootFault {
    /// It does not define this.
    Undefined(DefId),
    /// It does not export this.
    Unexported(DefId),
    /// This has another type or kind: the module's, then the boot file's.
    Type(DefId, [Ty; 2]),
    /// This type has other roles.
    Roles(DefId),
    /// This is declared otherwise in some other way.
    Declaration(DefId),
    /// It has no instance for this predicate.
    Instance(Ty),
}
