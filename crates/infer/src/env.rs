//! What the checked modules of a run declare.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, Marks, ModuleId, TypeVarId};
use tyfam_types::{
    Axiom, Class, DataCon, Family, Instance, Store, Ty, TyCon, TyConSort, Type, Unit,
};

/// The meaning of every entity checked so far.
#[derive(Default)]
pub(crate) struct Env {
    pub types: FxHashMap<DefId, TypeEntity>,
    /// The synonyms and families, by the constructor that stands in for an unsaturated use.
    pub stand_ins: FxHashMap<TyCon, Saturated>,
    pub constructors: FxHashMap<DefId, DataCon>,
    pub constructor_info: FxHashMap<DataCon, Rc<ConstructorInfo>>,
    /// The constructors, or the pattern synonym, that have each field.
    pub fields: FxHashMap<DefId, Vec<DefId>>,
    pub classes: FxHashMap<Class, Rc<ClassInfo>>,
    /// The classes that are known to have finitely many superclasses.
    pub bounded_classes: FxHashSet<Class>,
    pub methods: FxHashMap<DefId, (Class, u32)>,
    pub associated: FxHashMap<DefId, Associated>,
    pub values: FxHashMap<Global, Ty>,
    /// The entities whose declarations failed. Their uses fail quietly.
    pub broken: FxHashSet<DefId>,
    /// The bundled data types and classes.
    pub bundled: FxHashSet<TyCon>,
    pub data_instances: FxHashMap<TyCon, Vec<DataInstance>>,
    pub axiom_spans: FxHashMap<Axiom, Span>,
    pub instance_spans: FxHashMap<Instance, Span>,
    /// The modules whose instances each module sees, itself included, in order.
    pub visible: FxHashMap<ModuleId, Vec<ModuleId>>,
}

/// What a type-level name means.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeEntity {
    /// A data type, a data family or a class.
    Con(TyCon),
    /// A family, and its stand-in.
    Family(Family, TyCon),
    /// A synonym, by its stand-in.
    Synonym(TyCon),
    /// A declaration whose kind is being inferred: a variable of that kind.
    Inferring(Ty),
}

/// Something that means nothing until it has all its arguments.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Saturated {
    Family(Family),
    /// `rhs` is under `arity` binders, and absent until the synonym's body is checked.
    Synonym {
        arity: usize,
        rhs: Option<Ty>,
    },
}

/// A top-level term that core refers to by a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Global {
    /// A value, a field's selector, a constructor's wrapper or a pattern synonym's builder.
    Value(DefId),
    /// A method's default.
    Default(DefId),
    /// A pattern synonym's matcher.
    Matcher(DefId),
}

/// What the source says of a data constructor, beyond its type in core.
#[derive(Debug)]
pub(crate) struct ConstructorInfo {
    pub def: DefId,
    pub labels: Vec<Option<DefId>>,
    pub marks: Vec<Marks>,
    /// What building or matching it needs of the declaration's context, under its universals.
    pub required: Vec<Ty>,
    pub is_infix: bool,
    /// For each type argument that a pattern can take, its place among the variables in core.
    pub specified: Vec<usize>,
    /// Whether it is the only constructor of its declaration.
    pub is_alone: bool,
}

/// The constructors that one `data instance` declares.
#[derive(Clone, Debug)]
pub(crate) struct DataInstance {
    pub module: ModuleId,
    pub span: Span,
    /// The instance's head, under a `forall` for each of its variables.
    pub head: Ty,
    /// The constructor of each argument that has one, which tells most instances apart at a glance.
    pub outline: Outline,
    pub constructors: Vec<DataCon>,
    pub is_newtype: bool,
}

/// The outermost constructor or literal of each of a type's arguments.
#[derive(Clone, Debug)]
pub(crate) struct Outline(SmallVec<[Option<Ty>; 4]>);

impl Outline {
    pub(crate) fn of(store: &Store, ty: Ty) -> Outline {
        let heads = store.spine(ty).1.into_iter().map(|arg| store.spine(arg).0);
        // `Constraint` is not apart from `Type`.
        let is_telling = |&head: &Ty| {
            head != Store::CONSTRAINT && matches!(store.get(head), Type::Con(_) | Type::Lit(_))
        };
        Outline(heads.map(|head| Some(head).filter(is_telling)).collect())
    }

    /// Whether no substitution can make the two types equal.
    pub(crate) fn clashes_with(&self, other: &Outline) -> bool {
        self.0.iter().zip(&other.0).any(|pair| matches!(pair, (Some(a), Some(b)) if a != b))
    }
}

/// What the source says of a class.
#[derive(Debug, Default)]
pub(crate) struct ClassInfo {
    pub methods: Vec<DefId>,
    pub families: Vec<DefId>,
}

/// How an associated family belongs to its class.
#[derive(Clone, Debug)]
pub(crate) struct Associated {
    /// For each of the family's arguments, the class parameter that it is.
    pub class_positions: Vec<Option<usize>>,
    /// Its default right-hand side, under a binder for each argument.
    pub default: Option<Ty>,
}

/// A type, with the source variables that its outermost binders bring into scope.
#[derive(Clone, Debug)]
pub(crate) struct Scheme {
    pub ty: Ty,
    /// Each variable, and the position of its binder.
    pub scoped: Vec<(TypeVarId, usize)>,
    pub span: Span,
}

/// The unit of what a module declares for its own use only.
pub(crate) fn private_unit(module: ModuleId) -> Unit {
    Unit(u32::MAX - 1 - module.0)
}

impl Env {
    /// The units whose axioms and instances a module sees.
    pub(crate) fn units(&self, module: ModuleId) -> Vec<Unit> {
        let visible = self.visible.get(&module).into_iter().flatten();
        visible.map(|id| Unit(id.0)).chain([private_unit(module)]).collect()
    }

    /// Whether one module sees the instances of another.
    pub(crate) fn sees(&self, module: ModuleId, other: ModuleId) -> bool {
        self.visible.get(&module).is_some_and(|visible| visible.binary_search(&other).is_ok())
    }

    /// The constructor that a name means, if it is a data type, a data family or a class.
    pub(crate) fn tycon(&self, def: DefId) -> Option<TyCon> {
        match self.types.get(&def)? {
            TypeEntity::Con(tycon) => Some(*tycon),
            _ => None,
        }
    }

    /// The class that a name means.
    pub(crate) fn class(&self, store: &Store, def: DefId) -> Option<Class> {
        match store[self.tycon(def)?].sort {
            TyConSort::Class(class) => Some(class),
            _ => None,
        }
    }
}
