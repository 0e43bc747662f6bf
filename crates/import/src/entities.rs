//! Copying types, and the type constructors, families and classes that they name.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::Span;
use tyfam_interface::{
    self as interface, Body, DataSort, Declaration, Equations, Fixity, ModuleName, Modules, Name,
    Namespace, Node, Types,
};
use tyfam_types::{
    Args, Axiom, AxiomDecl, BigUint, BuiltinClass, Class, ClassDecl, Family, FamilyDecl,
    FamilySort, FunDep, Level, Literal, Notation, Role, Store, Ty, TyCon, TyConDecl, TyConSort,
    TyVar, Type, Unit, Visibility, deep,
};

use crate::members::ImportedConstructor;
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
        let (types, constructors, tycon_names, family_names, stand_ins, axiom_spans) =
            Default::default();
        let (opened, is_opened, missing) = Default::default();
        Entities {
            modules,
            types,
            constructors,
            tycon_names,
            family_names,
            stand_ins,
            axiom_spans,
            opened,
            is_opened,
            missing,
            has_unlifted: false,
            has_linear: false,
            booted: None,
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
        let (nodes, vars) = (vec![None; types.nodes().len()], vec![None; types.vars().len()]);
        Reader { entities: self, store, types, nodes, vars }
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

    /// Whether a type-level name has been copied.
    pub fn has(&self, name: Name) -> bool {
        self.types.contains_key(&name)
    }

    /// What an imported type-level name means.
    pub fn type_entity(&mut self, store: &mut Store, name: Name) -> Option<TypeEntity> {
        if let Some(&known) = self.types.get(&name) {
            return known;
        }
        self.types.insert(name, None);
        deep(|| self.copy(store, name));
        if let Some(
            TypeEntity::Con(tycon) | TypeEntity::Synonym(tycon) | TypeEntity::Family(_, tycon),
        ) = self.types[&name]
            && !matches!(store[tycon].sort, TyConSort::Promoted(_))
        {
            let (written, kind) =
                (store[tycon].kind, shapes::without_equalities(store, store[tycon].kind));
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

    /// Makes a name usable, which its own body may need it to be.
    fn register(&mut self, name: Name, entity: TypeEntity) {
        self.types.insert(name, Some(entity));
        self.name_own(name, entity);
        if !matches!(entity, TypeEntity::Synonym(_)) {
            self.open(self.modules.names().module_of(name));
        }
    }

    fn register_family(&mut self, store: &mut Store, name: Name, family: Family) {
        let FamilyDecl { name: symbol, kind, notation, .. } = store[family];
        let stand_in = store
            .declare_tycon(TyConDecl { notation, ..TyConDecl::new(symbol, kind, TyConSort::Data) });
        self.stand_ins.0.insert(stand_in, Saturated::Family(family));
        self.register(name, TypeEntity::Family(family, stand_in));
    }

    fn copy(&mut self, store: &mut Store, name: Name) -> Option<()> {
        let modules = self.modules.clone();
        let place = modules.names().in_library(name);
        if let Some(tycon) = place.and_then(|place| primitives::tycon(store, place)) {
            self.has_unlifted |= matches!(
                store[tycon].notation,
                Notation::UnboxedTuple(_) | Notation::UnboxedSum(_)
            );
            self.register(name, TypeEntity::Con(tycon));
            return Some(());
        } else if place == Some(primitives::ANY) {
            self.register_family(store, name, Store::ANY);
            return Some(());
        }
        let declaration = self.declaration(name)?;
        let (symbol, notation) =
            (store.symbol(&declaration.entity.label), notation(declaration.entity.fixity));
        let header = |kind, sort| TyConDecl { notation, ..TyConDecl::new(symbol, kind, sort) };
        let mut reader = self.reader(store, &declaration.types);
        match &declaration.body {
            Body::Data(data) => {
                let sort = match data.sort {
                    DataSort::Data => TyConSort::Data,
                    DataSort::Newtype | DataSort::Abstract => TyConSort::Newtype,
                    DataSort::Family => TyConSort::DataFamily,
                };
                let (kind, roles) =
                    (reader.ty(data.kind)?, data.roles.iter().copied().map(role).collect());
                let tycon = store.declare_tycon(TyConDecl { roles, ..header(kind, sort) });
                if place == Some(primitives::CALL_STACK) {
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
                let (kind, vars) = (reader.ty(synonym.kind)?, reader.vars(&synonym.parameters)?);
                let rhs = reader.under(&vars, synonym.rhs)?;
                let stand_in = store.declare_tycon(header(kind, TyConSort::Data));
                self.stand_ins
                    .0
                    .insert(stand_in, Saturated::Synonym { arity: vars.len(), rhs: Some(rhs) });
                self.register(name, TypeEntity::Synonym(stand_in));
            }
            Body::Family(family) => {
                let (kind, arity, injective) =
                    (reader.ty(family.kind)?, family.arity, family.injective.clone());
                let builtin = primitives::look_up(&primitives::FAMILIES, place);
                let sort = builtin.map_or(FamilySort::Open, FamilySort::Builtin);
                reader.family(
                    name,
                    FamilyDecl { name: symbol, kind, arity, sort, injective, notation },
                    &family.equations,
                );
            }
            Body::Class(class) => {
                let header = header(reader.ty(class.kind)?, TyConSort::Data);
                let builtin = primitives::look_up(&primitives::CLASSES, place);
                let class = reader.class(name, header, class, builtin)?;
                self.complete_builtin(store, class, name);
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
            for ((module, spelling), _) in primitives::CLASSES {
                self.type_entity(
                    store,
                    self.modules.names().library(module, Namespace::Type, spelling),
                );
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

pub(crate) fn visibility(visibility: interface::Visibility) -> Visibility {
    match visibility {
        interface::Visibility::Inferred => Visibility::Inferred,
        interface::Visibility::Specified => Visibility::Specified,
        interface::Visibility::Required => Visibility::Required,
    }
}

/// Copies the types of one declaration, each node once. A type is `None` if it names something
/// whose own declaration has an error.
#[derive(Debug)]
pub struct Reader<'a> {
    pub(crate) entities: &'a mut Entities,
    pub(crate) store: &'a mut Store,
    types: &'a Types,
    nodes: Vec<Option<Ty>>,
    vars: Vec<Option<TyVar>>,
}

impl Reader<'_> {
    /// A type, in which each variable that it does not bind is a rigid one.
    pub fn ty(&mut self, ty: interface::Type) -> Option<Ty> {
        if self.nodes[ty.index()].is_none() {
            self.nodes[ty.index()] = Some(deep(|| self.node(ty))?);
        }
        self.nodes[ty.index()]
    }

    /// Each of some types.
    pub fn types<C: FromIterator<Ty>>(&mut self, types: &[interface::Type]) -> Option<C> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    /// A type under a binder for each of `vars`.
    pub fn under(&mut self, vars: &[TyVar], ty: interface::Type) -> Option<Ty> {
        let ty = self.ty(ty)?;
        Some(self.store.abstract_over(vars, ty))
    }

    fn var(&mut self, var: interface::Var) -> Option<TyVar> {
        if self.vars[var.index()].is_none() {
            let declaration = &self.types[var];
            let (name, kind) = (self.store.symbol(&declaration.name), self.ty(declaration.kind)?);
            self.vars[var.index()] = Some(self.store.fresh_var(name, kind, Level::TOP));
        }
        self.vars[var.index()]
    }

    /// The rigid variable for each of some variables.
    pub fn vars(&mut self, vars: &[interface::Var]) -> Option<Vec<TyVar>> {
        vars.iter().map(|&var| self.var(var)).collect()
    }

    /// The rigid variable for each of some binders, and how each is supplied.
    pub fn binders(
        &mut self,
        binders: &[(interface::Visibility, interface::Var)],
    ) -> Option<(Vec<TyVar>, Vec<Visibility>)> {
        binders.iter().map(|&(it, var)| Some((self.var(var)?, visibility(it)))).collect()
    }

    /// The binders of a type's leading `forall`s, and the rest.
    pub(crate) fn open(
        &mut self,
        mut ty: interface::Type,
    ) -> Option<(Vec<TyVar>, Vec<Visibility>, Ty)> {
        let mut binders = Vec::new();
        while let Node::Forall(visibility, var, body) = self.types[ty] {
            binders.push((visibility, var));
            ty = body;
        }
        let (vars, visibilities) = self.binders(&binders)?;
        Some((vars, visibilities, self.ty(ty)?))
    }

    fn node(&mut self, ty: interface::Type) -> Option<Ty> {
        Some(match &self.types[ty] {
            &Node::Var(var) => {
                let var = self.var(var)?;
                self.store.var(var)
            }
            Node::Named(name, args) => {
                let args: Args = self.types(args)?;
                self.named(*name, &args)?
            }
            &Node::App(function, argument) => {
                let (function, argument) = (self.ty(function)?, self.ty(argument)?);
                self.store.app(function, argument)
            }
            &Node::Function(argument, result, multiplicity) => {
                let (argument, result) = (self.ty(argument)?, self.ty(result)?);
                let multiplicity = multiplicity.map_or(Some(Store::MANY), |it| self.ty(it))?;
                self.entities.has_linear |= multiplicity != Store::MANY;
                // An erased cast can hide that a kind is `Type`.
                self.store.function_between(multiplicity, argument, result).unwrap_or_else(|| {
                    let arrow = self.store.arrow(multiplicity, [Store::LIFTED_REP; 2]);
                    self.store.apps(arrow, &[argument, result])
                })
            }
            &Node::Qualified(pred, body) => {
                let node = Type::Qualified(self.ty(pred)?, self.ty(body)?);
                self.store.intern(node)
            }
            Node::Forall(..) => {
                let (vars, visibilities, body) = self.open(ty)?;
                self.store.forall(&vars, |i| visibilities[i], body)
            }
            Node::Natural(digits) => self.store.number(digits.parse::<BigUint>().ok()?),
            Node::Symbol(text) => self.store.text(text),
            &Node::Char(c) => self.store.intern(Type::Lit(Literal::Char(c))),
        })
    }

    fn named(&mut self, name: Name, args: &[Ty]) -> Option<Ty> {
        let (store, entities) = (&mut *self.store, &mut *self.entities);
        if entities.modules.names().namespace(name) == Namespace::Value
            && entities.copied(name).is_none()
        {
            let con = entities.constructor(store, name)?.declared.con;
            return Some(store.con_apps(store[con].promoted, args));
        }
        let (TypeEntity::Con(tycon) | TypeEntity::Family(_, tycon) | TypeEntity::Synonym(tycon)) =
            entities.type_entity(store, name)?
        else {
            return None;
        };
        let stand_ins = &entities.stand_ins;
        let ty = stand_ins.expand(store, tycon, args);
        let is_unsaturated = |&arg: &Ty| matches!(store.get(store.head(arg)), Type::Con(it) if stand_ins.get(it).is_some());
        Some(if args.iter().any(is_unsaturated) { stand_ins.expand_all(store, ty) } else { ty })
    }

    /// Adds an equation to the store.
    pub(crate) fn axiom(
        &mut self,
        family: Family,
        equation: &interface::Equation,
        unit: Unit,
    ) -> Option<Axiom> {
        let vars = self.vars(&equation.vars)?;
        let patterns =
            equation.patterns.iter().map(|&it| self.under(&vars, it)).collect::<Option<Args>>()?;
        if patterns.len() != self.store[family].arity as usize {
            return None;
        }
        let (rhs, binders) = (self.under(&vars, equation.rhs)?, self.store.telescope(&vars));
        let patterns = self.store.ty_list(&patterns);
        let axiom = self.store.declare_axiom(AxiomDecl { unit, family, binders, patterns, rhs });
        self.entities.axiom_spans.extend(equation.span.map(|span| (axiom, span)));
        Some(axiom)
    }

    fn family(&mut self, name: Name, declaration: FamilyDecl, equations: &Equations) {
        let (kind, is_builtin) = (declaration.kind, declaration.sort != FamilySort::Open);
        let family = self.store.declare_family(declaration);
        self.entities.register_family(self.store, name, family);
        if is_builtin {
            // It finds the constructors of its result through its kind.
            let result = shapes::split_parameters(self.store, kind, usize::MAX).1;
            if let Some((tycon, _)) = self.store.as_con_app(result)
                && ![Store::NATURAL, Store::SYMBOL, Store::CHAR].contains(&result)
            {
                self.entities.constructors_of(self.store, tycon);
            }
        } else if let Equations::Closed(equations) = equations {
            // Without one equation, a later one could apply in its place.
            let axioms = equations
                .iter()
                .map(|it| self.axiom(family, it, Unit::default()))
                .collect::<Option<_>>();
            self.store[family].sort = FamilySort::Closed(axioms.unwrap_or_default());
        }
    }

    fn class(
        &mut self,
        name: Name,
        header: TyConDecl,
        class: &interface::Class,
        builtin: Option<BuiltinClass>,
    ) -> Option<Class> {
        let (vars, _) = self.binders(&class.parameters)?;
        let tycon = self.store.declare_tycon(header);
        let id = self.store.declare_class(ClassDecl::new(tycon, vars.len() as u32, builtin));
        self.store[tycon].sort = TyConSort::Class(id);
        self.entities.register(name, TypeEntity::Con(tycon));
        let parameters = shapes::vars(self.store, &vars);
        let is_in_range = |it: &&interface::FunDep| {
            it.from.iter().chain(&it.to).all(|&at| (at as usize) < vars.len())
        };
        let widen = |it: &interface::FunDep| {
            widen_dependency(self.store, &parameters, it.from.clone(), it.to.clone())
        };
        self.store[id].fundeps = class.fundeps.iter().filter(is_in_range).map(widen).collect();
        self.store[id].superclasses =
            class.superclasses.iter().filter_map(|&it| self.under(&vars, it)).collect();
        Some(id)
    }
}
