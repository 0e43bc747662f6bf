//! Questions about types under assumptions, which the solver answers.

use rustc_hash::FxHashMap;
use tyfam_context::{Cx, Global, Outline, imported};
use tyfam_hir::{DefId, DefSort, Known};
use tyfam_import::{Reach, TypeEntity, shapes};
use tyfam_solve::{Demand, Origin, Wanted};
use tyfam_types::{Class, DataCon, Store, Ty, TyConSort, Type};

use crate::deep;
use crate::givens::{GivenTree, Givens, INNERMOST};
use crate::model::Head;

/// The solver's answers so far.
#[derive(Default)]
pub(crate) struct Typing {
    pub(crate) givens: GivenTree,
    consistent: FxHashMap<Givens, bool>,
    inert: FxHashMap<Class, bool>,
}

impl Typing {
    /// Whether a predicate says nothing about which types are equal, as `Ord a` does.
    pub(crate) fn is_inert(&mut self, store: &Store, pred: Ty) -> bool {
        let Some((class, _)) = store.as_class(pred) else { return false };
        if let Some(&is_inert) = self.inert.get(&class) {
            return is_inert;
        }
        // A class that is its own superclass counts as saying something.
        self.inert.insert(class, false);
        let declaration = &store[class];
        let is_inert = declaration.builtin.is_none()
            && declaration.fundeps.is_empty()
            && store.as_unsatisfiable(pred).is_none()
            && declaration.superclasses.iter().all(|&it| deep(|| self.is_inert(store, it)));
        self.inert.insert(class, is_inert);
        is_inert
    }

    /// Whether `givens` can all hold. Any of `reducible`, which are among them, may be a custom error.
    pub(crate) fn is_consistent(
        &mut self,
        cx: &mut Cx<'_>,
        givens: Givens,
        mut reducible: impl Iterator<Item = Ty>,
    ) -> bool {
        if let Some(&is_consistent) = self.consistent.get(&givens) {
            return is_consistent;
        }
        self.givens.assume(cx, givens);
        let is_consistent = cx.solver.contradiction(cx.store).is_none()
            && !reducible.any(|pred| self.is_custom_error(cx, givens, pred));
        self.consistent.insert(givens, is_consistent);
        is_consistent
    }

    /// Whether a given reduces to `TypeError` or `Unsatisfiable`, so that no caller could have supplied it.
    fn is_custom_error(&mut self, cx: &mut Cx<'_>, givens: Givens, pred: Ty) -> bool {
        let reduced = self.head_form(cx, givens, pred);
        let Type::Call(family, _) = cx.store.get(reduced) else {
            // A tuple of constraints is a built-in class, whose superclasses are its parts.
            let Some((class, args)) = cx.store.as_class(reduced) else { return false };
            let class = &cx.store[class];
            let parts =
                if class.builtin.is_some() { class.superclasses.clone() } else { Vec::new() };
            return cx.known_head(reduced) == Some(Known::Unsatisfiable)
                || parts.into_iter().any(|part| {
                    let part = cx.store.instantiate(part, &args);
                    args.contains(&part) && self.is_custom_error(cx, givens, part)
                });
        };
        let type_error = cx.defs.of(Known::TypeError);
        imported::entity(cx, type_error);
        matches!(cx.env.types.get(&type_error), Some(&TypeEntity::Family(known, _)) if known == family)
    }

    /// A type as far as `givens` reduce it, if its head is not a constructor already.
    pub(crate) fn head_form(&mut self, cx: &mut Cx<'_>, givens: Givens, ty: Ty) -> Ty {
        let (head, _) = cx.store.spine(ty);
        let may_reduce = match cx.store.get(head) {
            Type::Call(..) => true,
            Type::Var(_) => !givens.is_empty(),
            _ => false,
        };
        if !may_reduce || shapes::has_polytype(cx.store, ty) {
            return ty;
        }
        let Some(kind) = cx.store.kind_of(ty) else { return ty };
        // The solver gives a unification variable the normal form of what it must equal.
        let normal = cx.store.fresh_meta(kind, INNERMOST);
        let wanted = Wanted::equal(normal, ty, cx.store.fresh_co_hole(), Origin(0));
        self.givens.assume(cx, givens);
        let left = cx.solver.solve(cx.store, INNERMOST, wanted.into());
        if left.is_empty() { cx.store.zonk(normal) } else { ty }
    }
}

pub(crate) fn head_of(cx: &Cx<'_>, con: DataCon) -> Head {
    let is_synonym =
        def_of(cx, con).is_some_and(|def| cx.defs[def].sort == DefSort::PatternSynonym);
    if is_synonym { Head::Synonym(con) } else { Head::Data(con) }
}

pub(crate) fn def_of(cx: &Cx<'_>, con: DataCon) -> Option<DefId> {
    cx.env.constructor_info.get(&con).map(|info| info.def)
}

/// The constructors that a value of this type has, if they are all known.
pub(crate) fn constructors(cx: &mut Cx<'_>, ty: Ty) -> Option<Vec<DataCon>> {
    let (tycon, args) = cx.store.as_con_app(ty)?;
    match cx.store[tycon].sort {
        TyConSort::Data | TyConSort::Newtype => {
            let all = imported::constructors_of(cx, tycon);
            // The store has some built-in types without their constructors.
            let is_opaque = |cx: &Cx<'_>| {
                [Store::INTEGER, Store::CHAR].contains(&ty)
                    || cx.store.as_function(ty).is_some()
                    || cx.is_primitive(tycon)
                    || cx.as_known(tycon).is_some_and(|known| known != Known::V1)
                    || imported::is_abstract(cx, tycon)
            };
            if all.is_empty() && is_opaque(cx) { None } else { Some(all) }
        }
        TyConSort::DataFamily => {
            let outline = Outline::of(cx.store, ty);
            let wanted = (Demand::Matching, Reach::Opened);
            let instances = imported::data_instances(cx, tycon, &outline, &args, wanted);
            let instance = instances.into_iter().find(|instance| {
                let (vars, head) = shapes::open(cx.store, instance.head, cx.level);
                shapes::match_type(cx.store, &vars, head, ty).is_some()
            })?;
            Some(imported::constructors(cx, &instance.constructors))
        }
        _ => None,
    }
}

/// A constructor's type with new rigid variables.
pub(crate) struct Opened {
    pub(crate) givens: Vec<Ty>,
    pub(crate) fields: Vec<Ty>,
    /// The type of the value that it matches.
    pub(crate) matched: Ty,
}

/// Opens a constructor or a synonym at `ty`, where that shows its arguments.
pub(crate) fn open(cx: &mut Cx<'_>, head: &Head, con: DataCon, ty: Option<Ty>) -> Opened {
    let declaration = cx.store[con].clone();
    let count = declaration.universals as usize;
    let mut matched = None;
    let universals = match (head, ty.and_then(|ty| cx.store.as_con_app(ty))) {
        (Head::Data(_), Some((tycon, args)))
            if tycon == declaration.parent
                && args.len() == count
                && cx.store[tycon].sort != TyConSort::DataFamily =>
        {
            Some(args.to_vec())
        }
        (Head::Synonym(_), _) => matcher(cx, con).map(|(scrutinee, universals)| {
            matched = Some(scrutinee);
            universals
        }),
        _ => None,
    };
    let body = match universals {
        Some(universals) => shapes::apply(cx.store, declaration.ty, &universals),
        None => shapes::open_some(cx.store, declaration.ty, cx.level, count).1,
    };
    let (_, body) = shapes::open_some(cx.store, body, INNERMOST, declaration.existentials as usize);
    let (givens, body) = shapes::split_context(cx.store, body);
    let (fields, result) = shapes::split_parameters(cx.store, body, declaration.fields as usize);
    let opened = Opened { givens, fields, matched: matched.unwrap_or(result) };
    ty.and_then(|ty| specialised(cx, &opened, ty)).unwrap_or(opened)
}

/// The type that a synonym matches, and the arguments of its view there.
fn matcher(cx: &mut Cx<'_>, view: DataCon) -> Option<(Ty, Vec<Ty>)> {
    let ty = *cx.env.values.get(&Global::Matcher(def_of(cx, view)?))?;
    let ty = cx.store.zonk(ty);
    let (_, _, body) = shapes::open_sigma(cx.store, ty, cx.level);
    let (scrutinee, result) = cx.store.as_function(body)?;
    Some((scrutinee, cx.store.spine(result).1.to_vec()))
}

/// The same at a type that is an instance of the one that it matches.
fn specialised(cx: &mut Cx<'_>, opened: &Opened, ty: Ty) -> Option<Opened> {
    if opened.matched == ty {
        return None;
    }
    let vars = shapes::rigid_vars(cx.store, &[opened.matched]);
    let found = shapes::match_type(cx.store, &vars, opened.matched, ty)?;
    let (vars, values): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    let mut replace = |types: &[Ty]| {
        Vec::from_iter(types.iter().map(|&ty| shapes::replace(cx.store, ty, &vars, &values)))
    };
    Some(Opened { givens: replace(&opened.givens), fields: replace(&opened.fields), matched: ty })
}
