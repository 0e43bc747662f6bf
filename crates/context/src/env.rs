//! What one module declares, and what it has imported.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Marks, Module, TypeVarId};
use tyfam_import::{Imports, StandIns, TypeEntity};
use tyfam_types::{Axiom, Class, DataCon, Instance, Store, Ty, TyCon, TyConSort, Type};

use crate::shape::Shape;

/// The meaning of every entity that has been checked or imported so far.
#[derive(Default)]
pub struct Env {
    /// What each name in a type stands for.
    pub types: FxHashMap<DefId, TypeEntity>,
    /// The entities of core that stand for what it has no form for.
    pub stand_ins: StandIns,
    /// The kinds that require equalities of their arguments. The store has them without those.
    pub written_kinds: FxHashMap<TyCon, Ty>,
    /// Each data constructor in core.
    pub constructors: FxHashMap<DefId, DataCon>,
    /// What the source says of each.
    pub constructor_info: FxHashMap<DataCon, Arc<ConstructorInfo>>,
    /// The constructors, or the pattern synonym, that have each field.
    pub fields: FxHashMap<DefId, Vec<DefId>>,
    /// What the source says of each class.
    pub classes: FxHashMap<Class, Arc<ClassInfo>>,
    /// The classes that are known to have finitely many superclasses.
    pub bounded_classes: FxHashSet<Class>,
    /// Each method's class, and its position there.
    pub methods: FxHashMap<DefId, (Class, u32)>,
    /// How each associated family belongs to its class.
    pub associated: FxHashMap<DefId, Associated>,
    /// The type of each top-level term.
    pub values: FxHashMap<Global, Ty>,
    /// The entities whose declarations failed. Their uses fail quietly.
    pub broken: FxHashSet<DefId>,
    /// The imported entities that have been given their meaning.
    pub imported: FxHashSet<DefId>,
    /// The module's own data instances.
    pub data_instances: BTreeMap<TyCon, Vec<DataInstance>>,
    /// Where its own equations are written.
    pub axiom_spans: FxHashMap<Axiom, Span>,
    /// Its own instances, and where each is written.
    pub instance_spans: BTreeMap<Instance, Span>,
    /// Its own equations that break a condition, and so are never used.
    pub rejected_axioms: FxHashSet<Axiom>,
    /// Its own equations that have been reported to conflict with another.
    pub conflicting_axioms: FxHashSet<Axiom>,
    /// The family instances that the run has met.
    pub instance_index: Arc<tyfam_consistency::Index>,
    /// The digest of the patterns of its own family instances.
    pub instances_digest: u128,
    /// The types of its own pattern synonyms.
    pub synonyms: FxHashMap<DefId, Shape>,
    /// What it adds to the store, in order.
    pub declarations: Vec<tyfam_core::Declaration>,
    /// Whether it can meet a representation other than the lifted one.
    pub has_unlifted: bool,
    /// Whether it can meet an arrow that is not unrestricted.
    pub has_linear: bool,
    /// Whether it does something that a `Safe` module may not, and that only types can tell.
    pub has_unsafe_feature: bool,
    /// Which of its errors are left until the program runs.
    pub deferred: Deferred,
    /// Whether a constraint that fails needs no message, since only its place is wanted.
    pub is_unworded: bool,
    /// What the warnings need to know.
    pub notes: crate::notes::Notes,
    /// The interface of its boot file, if a module below it imports that.
    pub boot: Option<Arc<tyfam_interface::Interface>>,
}

/// The errors that keep no core from being built, since it has a failure in place of each.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deferred {
    /// Constraints that cannot be solved.
    pub constraints: bool,
    /// Expressions that are left as `_`.
    pub holes: bool,
    /// Variables and constructors that are not in scope.
    pub unbound_names: bool,
}

/// A top-level term that core refers to by a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Global {
    /// A value, a field's selector, a constructor's wrapper or a pattern synonym's builder.
    Value(DefId),
    /// A method's default.
    Default(DefId),
    /// A pattern synonym's matcher.
    Matcher(DefId),
}

/// What the source says of a data constructor, beyond its type in core.
#[derive(Debug)]
pub struct ConstructorInfo {
    /// Its name.
    pub def: DefId,
    /// Each field's name, if it has one.
    pub labels: Vec<Option<DefId>>,
    /// Each field's annotations.
    pub marks: Vec<Marks>,
    /// What building or matching it needs of the declaration's context, under its universals.
    pub required: Vec<Ty>,
    /// Whether it is declared between its two fields.
    pub is_infix: bool,
    /// For each type argument that a pattern can take, its place among the variables in core.
    pub specified: Vec<usize>,
    /// Whether it is the only constructor of its declaration.
    pub is_alone: bool,
}

/// The constructors that one `data instance` declares.
#[derive(Clone, Debug)]
pub struct DataInstance {
    /// Where it is written, if the module itself declares it.
    pub span: Option<Span>,
    /// The family that it extends.
    pub family: TyCon,
    /// The instance's head, under a `forall` for each of its variables.
    pub head: Ty,
    /// The constructor of each argument that has one, which tells most instances apart at a glance.
    pub outline: Outline,
    /// Its constructors.
    pub constructors: Vec<DefId>,
    /// Whether it is a `newtype instance`.
    pub is_newtype: bool,
}

/// The outermost constructor or literal of each of a type's arguments.
#[derive(Clone, Debug)]
pub struct Outline(SmallVec<[Option<Ty>; 4]>);

impl Outline {
    /// The outline of an instance's head.
    pub fn of(store: &Store, mut ty: Ty) -> Outline {
        while let Type::Forall(_, _, body) = store.get(ty) {
            ty = body;
        }
        let heads = store.spine(ty).1.into_iter().map(|arg| store.spine(arg).0);
        // These abbreviate applications, and `Constraint` is not apart from `Type`.
        let is_telling = |&head: &Ty| {
            ![Store::TYPE, Store::CONSTRAINT, Store::ARROW].contains(&head)
                && matches!(store.get(head), Type::Con(_) | Type::Lit(_))
        };
        Outline(heads.map(|head| Some(head).filter(is_telling)).collect())
    }

    /// Whether no substitution can make the two types equal.
    pub fn clashes_with(&self, other: &Outline) -> bool {
        self.0.iter().zip(&other.0).any(|pair| matches!(pair, (Some(a), Some(b)) if a != b))
    }
}

/// What the source says of a class.
#[derive(Debug, Default)]
pub struct ClassInfo {
    /// If the module itself declares it, its parameters.
    pub parameters: Vec<(tyfam_types::Visibility, tyfam_types::TyVar)>,
    /// Its methods, in order.
    pub methods: Vec<DefId>,
    /// Its associated families.
    pub families: Vec<DefId>,
    /// If the module itself declares it, its `MINIMAL` pragma.
    pub minimal: Option<tyfam_interface::Minimal>,
}

/// How an associated family belongs to its class.
#[derive(Clone, Debug)]
pub struct Associated {
    /// For each of the family's arguments, the class parameter that it is.
    pub class_positions: Vec<Option<usize>>,
    /// Its default right-hand side, under a binder for each argument.
    pub default: Option<Ty>,
}

/// A type, with the source variables that its outermost binders bring into scope.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// The type.
    pub ty: Ty,
    /// Each variable, and the position of its binder.
    pub scoped: Vec<(TypeVarId, usize)>,
    /// Where it is written.
    pub span: Span,
}

impl Env {
    /// An empty one, with room for all that a module mentions and defines.
    pub fn for_module(module: &Module) -> Env {
        let mut env = Env::default();
        let names = module.mentioned.len() + module.defined.len();
        env.types.reserve(names / 2);
        env.values.reserve(names + names / 2);
        env.methods.reserve(module.mentioned.len());
        env.imported.reserve(module.mentioned.len() + 32);
        env
    }

    /// Where an equation is written, if its source is part of the run.
    pub fn axiom_span(&self, imports: &Imports, axiom: Axiom) -> Option<Span> {
        self.axiom_spans
            .get(&axiom)
            .copied()
            .or_else(|| imports.lock().entities.axiom_spans.get(&axiom).copied())
    }

    /// Where an instance is written, if its source is part of the run.
    pub fn instance_span(&self, imports: &Imports, instance: Instance) -> Option<Span> {
        self.instance_spans
            .get(&instance)
            .copied()
            .or_else(|| imports.lock().instance_spans.get(&instance).copied())
    }

    /// The constructor that a name means, if it is a data type, a data family or a class.
    pub fn tycon(&self, def: DefId) -> Option<TyCon> {
        match self.types.get(&def)? {
            TypeEntity::Con(tycon) => Some(*tycon),
            _ => None,
        }
    }

    /// The class that a name means.
    pub fn class(&self, store: &Store, def: DefId) -> Option<Class> {
        match store[self.tycon(def)?].sort {
            TyConSort::Class(class) => Some(class),
            _ => None,
        }
    }
}
