//! Where each constraint came from.

use rustc_hash::FxHashMap;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Variable};
use tyfam_solve::Origin;
use tyfam_types::{DataCon, Ty, TyVar};

/// A top-level declaration. An error in one hides the lesser errors of the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Item(u32);

/// The place and the reason of a constraint or an implication.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub span: Span,
    pub why: Why,
    pub item: Item,
    /// The predicate as it was first wanted.
    pub predicate: Option<Ty>,
}

/// Why a constraint is wanted, or why an implication's givens hold.
#[derive(Clone, Copy, Debug)]
pub enum Why {
    /// Two types must agree.
    Equal { site: Site, actual: Ty, expected: Ty },
    /// A variable with a context is used.
    Use(Variable),
    /// A constructor with a context is used or matched.
    Constructor(DataCon),
    /// Syntax is overloaded; this describes it.
    Syntax(&'static str),
    /// A literal is overloaded; this describes it.
    Literal(&'static str),
    /// An instance needs its class's superclasses.
    Superclass,
    /// Likewise, where the instance's context has it only by way of a premise that is too large.
    LoopySuperclass,
    /// A derived instance needs this.
    Deriving,
    /// A derived instance takes this method from another type, by a cast.
    CoercedMethod(DefId),
    /// An instance leaves out a method, so its default is used.
    DefaultMethod(DefId),
    /// A signature's variables and context.
    Signature(Variable),
    /// The variables and context of some other polymorphic type.
    Expected(Ty),
    /// The variables of a type or a declaration being kind-checked.
    Binders,
    /// An instance's variables and context.
    Instance,
    /// The variables and context that inference gave a binding.
    Inferred(Variable),
    /// What matching a constructor reveals.
    Match(DataCon),
    /// The check that this type's uses can determine its variables.
    Ambiguity(Ty),
}

/// What has the actual type of an equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Expression,
    Pattern,
    /// Something that is applied to an argument.
    Applied,
    /// A function with this many parameters, which is expected to have this type.
    Parameters(usize, Ty),
    /// A type: the equality is between kinds.
    Type(Ty),
    /// A declaration's head, compared with its kind signature.
    Kind,
    /// A signature, compared with the type that it must have or imply.
    Signature,
    /// How often something is used: a variable, or else whatever a pattern matches.
    Usage(Option<Variable>),
}

/// The sources of a module's constraints.
#[derive(Default)]
pub struct Origins {
    sources: Vec<Source>,
    binders: FxHashMap<TyVar, Origin>,
    item: Item,
}

impl Origins {
    pub fn add(&mut self, span: Span, why: Why) -> Origin {
        self.sources.push(Source { span, why, item: self.item, predicate: None });
        Origin(self.sources.len() as u32 - 1)
    }

    pub fn add_wanted(&mut self, span: Span, why: Why, predicate: Ty) -> Origin {
        let origin = self.add(span, why);
        self.sources[origin.0 as usize].predicate = Some(predicate);
        origin
    }

    /// Drops the latest origin, which nothing refers to.
    pub fn forget_last(&mut self) {
        self.sources.pop();
    }

    pub fn get(&self, origin: Origin) -> Source {
        self.sources[origin.0 as usize]
    }

    /// Records what binds a rigid variable.
    pub fn bind(&mut self, var: TyVar, origin: Origin) {
        self.binders.insert(var, origin);
    }

    pub fn binder(&self, var: TyVar) -> Option<Source> {
        self.binders.get(&var).map(|&origin| self.get(origin))
    }

    pub fn item(&self) -> Item {
        self.item
    }

    /// Moves on to another top-level declaration.
    pub fn next_item(&mut self) {
        self.item.0 += 1;
    }
}
