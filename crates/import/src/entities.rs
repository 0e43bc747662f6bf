//! Copying the type constructors, families and classes that types name.

use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_interface::{
    self as interface, Body, DataSort, Declaration, Fixity, ModuleName, Modules, Name, Types,
};
use tyfam_release::Known;
use tyfam_types::{
    Axiom, BuiltinClass, Class, Family, FamilyDecl, FamilySort, FunDep, Notation, Role, Store, Ty,
    TyCon, TyConDecl, TyConSort, deep,
};

use crate::members::ImportedConstructor;
use crate::reader::Reader;
use crate::stand_ins::{Saturated, StandIns, TypeEntity};
use crate::{primitives, shapes};

/// The imported entities of one store.
#[derive(Clone, Debug)]
pub struct Entities {
    /// Where they come from.
    pub modules: Arc<dyn Modules>,
    /// `None` for one that cannot be copied, or is being.
    types: FxHashMap<Name, Option<TypeEntity>>,
    pub(crate) constructors: FxHashMap<Name, Option<ImportedConstructor>>,
    /// The synonyms that are being copied, each with how many constructors had names when that began.
    unfinished_synonyms: FxHashMap<Name, usize>,
    /// The name of each constructor and stand-in, the module's own included.
    pub(crate) tycon_names: FxHashMap<TyCon, Name>,
    pub(crate) family_names: FxHashMap<Family, Name>,
    /// The imported synonyms and families.
    pub stand_ins: StandIns,
    /// The kinds that require equalities of their arguments. The store has them without those.
    pub written_kinds: FxHashMap<TyCon, Ty>,
    /// Where each imported equation is written, if its source is part of the run.
    pub axiom_spans: FxHashMap<Axiom, Span>,
    /// The modules that define what has been copied, in order. Their instances may apply.
    pub(crate) opened: Vec<ModuleName>,
    is_opened: FxHashSet<ModuleName>,
    /// The names that were asked of an interface that lacks them.
    pub missing: Vec<Name>,
    /// Whether anything copied mentions a representation other than the lifted one.
    pub has_unlifted: bool,
    /// Whether anything copied has an arrow that is not unrestricted.
    pub has_linear: bool,
    /// The module being checked, if those below it know its entities from its boot file.
    pub(crate) booted: Option<ModuleName>,
}

/// How an entity with this fixity is printed.
pub fn notation(fixity: Option<Fixity>) -> Notation {
    let (precedence, left, right) = match fixity {
        Some(Fixity::Left(precedence)) => (precedence, true, false),
        Some(Fixity::Right(precedence)) => (precedence, false, true),
        Some(Fixity::None(precedence)) => (precedence, false, false),
        None => return Notation::Prefix,
    };
    Notation::Infix { precedence, left, right }
}

/// Types that agree have kinds that agree, so the variables of those kinds are determining too.
pub fn widen_dependency(
    store: &Store,
    parameters: &[Ty],
    mut from: Vec<u32>,
    to: Vec<u32>,
) -> FunDep {
    let written: Vec<Ty> =
        from.iter().filter_map(|&at| parameters.get(at as usize).copied()).collect();
    let implied = shapes::determined(store, &written, false);
    let kinds =
        (0..).zip(parameters).filter(|(_, it)| implied.contains(it) && !written.contains(it));
    from.extend(kinds.map(|(at, _)| at));
    FunDep { from, to }
}

impl Entities {
    /// The entities of a new store.
    pub fn new(modules: Arc<dyn Modules>) -> Entities {
        // Room for a module of usual size.
        let types = FxHashMap::with_capacity_and_hasher(100, FxBuildHasher);
        let tycon_names = FxHashMap::with_capacity_and_hasher(100, FxBuildHasher);
        Entities {
            modules,
            types,
            constructors: Default::default(),
            tycon_names,
            family_names: Default::default(),
            stand_ins: Default::default(),
            axiom_spans: Default::default(),
            opened: Default::default(),
            is_opened: Default::default(),
            missing: Default::default(),
            has_unlifted: false,
            has_linear: false,
            booted: None,
            unfinished_synonyms: FxHashMap::default(),
            written_kinds: FxHashMap::default(),
        }
    }

    pub(crate) fn open(&mut self, module: ModuleName) {
        if self.is_opened.insert(module) {
            self.opened.push(module);
        }
    }

    /// Says that the module being checked has a boot file. The module's own instances and constructors
    /// take the place of those in that file.
    pub fn boot(&mut self, module: ModuleName) {
        self.is_opened.insert(module);
        self.booted = Some(module);
    }

    /// What a type-level name has been copied as.
    pub fn copied(&self, name: Name) -> Option<TypeEntity> {
        *self.types.get(&name)?
    }

    /// An imported entity's declaration.
    pub fn declaration(&mut self, name: Name) -> Option<Arc<Declaration>> {
        let declaration = self.modules.declaration(name);
        if declaration.is_none() && !self.missing.contains(&name) {
            self.missing.push(name);
        }
        declaration
    }

    /// Starts to copy some of `types`.
    pub fn reader<'a>(&'a mut self, store: &'a mut Store, types: &'a Types) -> Reader<'a> {
        Reader::new(self, store, types)
    }

    /// Gives a name to something that the module itself declares.
    pub fn name_own(&mut self, name: Name, entity: TypeEntity) {
        // A synonym of the boot file stands for the same type as the module's, and is imported as usual.
        if self.booted.is_some() && !matches!(entity, TypeEntity::Synonym(_)) {
            self.types.insert(name, Some(entity));
            if let TypeEntity::Family(family, stand_in) = entity {
                self.stand_ins.0.insert(stand_in, Saturated::Family(family));
            }
        }
        match entity {
            TypeEntity::Con(tycon) | TypeEntity::Synonym(tycon) => {
                _ = self.tycon_names.insert(tycon, name)
            }
            TypeEntity::Family(family, stand_in) => {
                self.tycon_names.insert(stand_in, name);
                self.family_names.insert(family, name);
            }
            TypeEntity::Inferring(_) => {}
        }
    }

    /// Every constructor that has a name.
    pub fn named(&self) -> impl Iterator<Item = (TyCon, Name)> {
        self.tycon_names.iter().map(|(&tycon, &name)| (tycon, name))
    }

    /// The name of an imported family.
    pub fn family_name(&self, family: Family) -> Option<Name> {
        self.family_names.get(&family).copied()
    }

    /// The name of a constructor, unless it is the module's own and has not been given one.
    pub fn name_of(&mut self, store: &Store, tycon: TyCon) -> Option<Name> {
        if let Some(&name) = self.tycon_names.get(&tycon) {
            return Some(name);
        }
        let name = primitives::name(store, self.modules.names(), tycon)?;
        self.tycon_names.insert(tycon, name);
        self.open(self.modules.names().module_of(name));
        Some(name)
    }

    /// What an imported type-level name means.
    pub fn type_entity(&mut self, store: &mut Store, name: Name) -> Option<TypeEntity> {
        if let Some(&known) = self.types.get(&name)
            && (known.is_some() || !self.may_start_again(name))
        {
            return known;
        }
        self.types.insert(name, None);
        deep(|| self.copy(store, name));
        self.unfinished_synonyms.remove(&name);
        if let Some(
            TypeEntity::Con(tycon) | TypeEntity::Synonym(tycon) | TypeEntity::Family(_, tycon),
        ) = self.types[&name]
            && !matches!(store[tycon].sort, TyConSort::Promoted(_))
        {
            let written = store[tycon].kind;
            let kind = shapes::without_equalities(store, store[tycon].kind);
            if kind != written {
                self.written_kinds.insert(tycon, written);
                store[tycon].kind = kind;
                if let Some(Saturated::Family(family)) = self.stand_ins.get(tycon) {
                    store[family].kind = kind;
                }
            }
        }
        self.types[&name]
    }

    /// Whether a synonym that is being copied can be finished now. In `type S = C Top` and
    /// `class S => C a`, copying `S` leads to `C` and back to `S`, but `C` has a name by then.
    fn may_start_again(&self, name: Name) -> bool {
        self.unfinished_synonyms.get(&name).is_some_and(|&named| named < self.tycon_names.len())
    }

    /// Makes a name usable, which its own body may need it to be.
    pub(crate) fn register(&mut self, name: Name, entity: TypeEntity) {
        self.types.insert(name, Some(entity));
        self.name_own(name, entity);
        if !matches!(entity, TypeEntity::Synonym(_)) {
            self.open(self.modules.names().module_of(name));
        }
    }

    pub(crate) fn register_family(&mut self, store: &mut Store, name: Name, family: Family) {
        let FamilyDecl { name: symbol, kind, notation, .. } = store[family];
        let stand_in = store
            .declare_tycon(TyConDecl { notation, ..TyConDecl::new(symbol, kind, TyConSort::Data) });
        self.stand_ins.0.insert(stand_in, Saturated::Family(family));
        self.register(name, TypeEntity::Family(family, stand_in));
    }

    fn copy(&mut self, store: &mut Store, name: Name) -> Option<()> {
        let modules = self.modules.clone();
        let known = modules.names().as_known(name);
        if let Some(tycon) = primitives::tycon(store, modules.names(), name) {
            self.has_unlifted |= matches!(
                store[tycon].notation,
                Notation::UnboxedTuple(_) | Notation::UnboxedSum(_)
            );
            self.register(name, TypeEntity::Con(tycon));
            return Some(());
        } else if known == Some(Known::Any) {
            self.register_family(store, name, Store::ANY);
            return Some(());
        }
        let declaration = self.declaration(name)?;
        let symbol = store.symbol(&declaration.entity.label);
        let notation = notation(declaration.entity.fixity);
        let header = |kind, sort| TyConDecl { notation, ..TyConDecl::new(symbol, kind, sort) };
        if let Body::Synonym(_) = declaration.body {
            self.unfinished_synonyms.insert(name, self.tycon_names.len());
        }
        let mut reader = self.reader(store, &declaration.types);
        match &declaration.body {
            Body::Data(data) => {
                let sort = match data.sort {
                    DataSort::Data => TyConSort::Data,
                    DataSort::Newtype | DataSort::Abstract => TyConSort::Newtype,
                    DataSort::Family => TyConSort::DataFamily,
                };
                let kind = reader.ty(data.kind)?;
                let roles = data.roles.iter().copied().map(role).collect();
                let tycon = store.declare_tycon(TyConDecl { roles, ..header(kind, sort) });
                if known == Some(Known::CallStack) {
                    store.set_call_stack(tycon);
                }
                self.register(name, TypeEntity::Con(tycon));
            }
            // A constructor of `type data`.
            Body::Constructor(_) => {
                let con = self.constructor(store, name)?.declared.con;
                self.register(name, TypeEntity::Con(store[con].promoted));
            }
            Body::Synonym(synonym) => {
                let kind = reader.ty(synonym.kind)?;
                let vars = reader.vars(&synonym.parameters)?;
                let rhs = reader.under(&vars, synonym.rhs)?;
                let stand_in = store.declare_tycon(header(kind, TyConSort::Data));
                self.stand_ins
                    .0
                    .insert(stand_in, Saturated::Synonym { arity: vars.len(), rhs: Some(rhs) });
                self.register(name, TypeEntity::Synonym(stand_in));
            }
            Body::Family(family) => {
                let kind = reader.ty(family.kind)?;
                let arity = family.arity;
                let injective = family.injective.clone();
                let builtin = primitives::look_up(&primitives::FAMILIES, known);
                let sort = builtin.map_or(FamilySort::Open, FamilySort::Builtin);
                reader.family(
                    name,
                    FamilyDecl { name: symbol, kind, arity, sort, injective, notation },
                    &family.equations,
                );
            }
            Body::Class(class) => {
                let roles = class.roles.iter().copied().map(role).collect();
                let header = TyConDecl { roles, ..header(reader.ty(class.kind)?, TyConSort::Data) };
                let builtin = primitives::look_up(&primitives::CLASSES, known);
                let class = reader.class(name, header, class, builtin)?;
                self.complete_builtin(store, class, name);
                if known == Some(Known::Unsatisfiable) {
                    store.set_unsatisfiable(class);
                }
            }
            _ => {}
        }
        Some(())
    }

    /// The rule of a built-in class goes by its methods, and that of `Typeable` uses the others.
    fn complete_builtin(&mut self, store: &mut Store, class: Class, name: Name) {
        let Some(builtin) = store[class].builtin else { return };
        self.class_members(store, name);
        if builtin == BuiltinClass::Typeable {
            for (known, _) in primitives::CLASSES {
                self.type_entity(store, self.modules.names().known(known));
            }
        }
    }
}

fn role(role: interface::Role) -> Role {
    match role {
        interface::Role::Phantom => Role::Phantom,
        interface::Role::Representational => Role::Representational,
        interface::Role::Nominal => Role::Nominal,
    }
}
