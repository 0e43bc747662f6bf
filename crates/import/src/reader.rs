//! Copying the types of one declaration into a store.

use crate::entities::{Entities, widen_dependency};
use crate::shapes;
use crate::stand_ins::TypeEntity;
use smallvec::{SmallVec, smallvec};
use tyfam_interface::{self as interface, Equations, Name, Namespace, Node, Types};
use tyfam_types::{
    Args, Axiom, AxiomDecl, BigUint, BuiltinClass, Class, ClassDecl, Family, FamilyDecl,
    FamilySort, Level, Literal, Store, Ty, TyConDecl, TyConSort, TyVar, Type, Unit, Visibility,
    deep,
};

/// Copies the types of one declaration, each node once. A type is `None` if it names something
/// whose own declaration has an error.
#[derive(Debug)]
pub struct Reader<'a> {
    pub(crate) entities: &'a mut Entities,
    pub(crate) store: &'a mut Store,
    types: &'a Types,
    nodes: SmallVec<[Option<Ty>; 32]>,
    vars: SmallVec<[Option<TyVar>; 8]>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(
        entities: &'a mut Entities,
        store: &'a mut Store,
        types: &'a Types,
    ) -> Reader<'a> {
        let nodes = smallvec![None; types.nodes().len()];
        let vars = smallvec![None; types.vars().len()];
        Reader { entities, store, types, nodes, vars }
    }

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
            let name = self.store.symbol(&declaration.name);
            let kind = self.ty(declaration.kind)?;
            self.vars[var.index()] = Some(self.store.fresh_var(name, kind, Level::TOP));
        }
        self.vars[var.index()]
    }

    /// The rigid variable for each of some variables.
    pub fn vars(&mut self, vars: &[interface::Var]) -> Option<Vec<TyVar>> {
        vars.iter().map(|&var| self.var(var)).collect()
    }

    /// The kind of each variable, under a binder for those before it.
    pub fn kinds(&mut self, vars: &[TyVar]) -> Vec<Ty> {
        self.store.telescope(vars).into_iter().map(|(_, kind)| kind).collect()
    }

    /// The rigid variable for each of some binders, and how each is supplied.
    pub fn binders(
        &mut self,
        binders: &[(interface::Visibility, interface::Var)],
    ) -> Option<(Vec<TyVar>, Vec<Visibility>)> {
        let mut vars = Vec::with_capacity(binders.len());
        for &(_, var) in binders {
            vars.push(self.var(var)?);
        }
        Some((vars, binders.iter().map(|&(written, _)| visibility(written)).collect()))
    }

    /// The binders of a type's leading `forall`s, and the rest.
    pub(crate) fn open(
        &mut self,
        mut ty: interface::Type,
    ) -> Option<(Vec<TyVar>, Vec<Visibility>, Ty)> {
        let mut binders = SmallVec::<[_; 8]>::new();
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
                let function = self.ty(function)?;
                let argument = self.ty(argument)?;
                self.store.app(function, argument)
            }
            &Node::Function(argument, result, multiplicity) => {
                let argument = self.ty(argument)?;
                let result = self.ty(result)?;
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
        let store = &mut *self.store;
        let entities = &mut *self.entities;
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
        let rhs = self.under(&vars, equation.rhs)?;
        let binders = self.store.telescope(&vars);
        let patterns = self.store.ty_list(&patterns);
        let axiom = self.store.declare_axiom(AxiomDecl { unit, family, binders, patterns, rhs });
        self.entities.axiom_spans.extend(equation.span.map(|span| (axiom, span)));
        Some(axiom)
    }

    pub(crate) fn family(&mut self, name: Name, declaration: FamilyDecl, equations: &Equations) {
        let kind = declaration.kind;
        let is_builtin = declaration.sort != FamilySort::Open;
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

    pub(crate) fn class(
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

pub(crate) fn visibility(visibility: interface::Visibility) -> Visibility {
    match visibility {
        interface::Visibility::Inferred => Visibility::Inferred,
        interface::Visibility::Specified => Visibility::Specified,
        interface::Visibility::Required => Visibility::Required,
    }
}
