//! The kinds of declared types: from a signature, or inferred and then generalised.

use tyfam_context::origin::Site;
use tyfam_context::problem::DeclarationProblem;
use tyfam_context::{Cx, Telescope, unsolved};
use tyfam_hir::{Body, Declaration, Signature, TypeBinder, TypeVarId};
use tyfam_import::shapes;
use tyfam_kinds as kinds;
use tyfam_kinds::signature::Unsolved;
use tyfam_kinds::{binders, signature, validity};
use tyfam_types::{MetaSort, Store, Ty, TyVar, Type, Visibility};

use crate::written;

/// A declaration with its final kind. Its source variables stand for those of `telescope`.
pub(crate) struct Header<'a> {
    pub declaration: &'a Declaration,
    /// Its arguments, of which the parameters without `@` are `Required`.
    pub telescope: Telescope,
    pub result: Ty,
    pub kind: Ty,
    /// Its kind with the equalities that it requires of its arguments.
    pub written_kind: Ty,
}

/// A declaration whose variables and kinds are still unification variables.
pub(crate) struct Provisional<'a> {
    pub declaration: &'a Declaration,
    pub result: Ty,
    /// Its kind within its own group, where it is not polymorphic.
    pub kind: Ty,
}

fn variables(declaration: &Declaration) -> impl Iterator<Item = TypeVarId> {
    let head = &declaration.head;
    head.implicit.iter().copied().chain(head.parameters.iter().map(|parameter| parameter.var))
}

fn visibility(binder: &TypeBinder) -> Visibility {
    if binder.is_invisible { Visibility::Specified } else { Visibility::Required }
}

/// Binds a declaration's variables, other than those of its class.
pub(crate) fn start<'a>(cx: &mut Cx<'_>, declaration: &'a Declaration) -> Provisional<'a> {
    bind_implicit(cx, declaration);
    let is_open = written::is_open(declaration);
    let parameter = |binder: &TypeBinder| {
        if let Some(&shared) = cx.names.types.get(binder.var) {
            let kind = cx.store.kind_of(shared).unwrap_or(Store::TYPE);
            check_annotation(cx, binder, shared, kind);
            return kind;
        }
        let defaults = is_open && binder.kind.is_none();
        let kind = if defaults { Store::TYPE } else { binders::kind_of(cx, binder) };
        binders::bind_flexible(cx, binder.var, kind, MetaSort::Variable);
        kind
    };
    let parameters: Vec<Ty> = declaration.head.parameters.iter().map(parameter).collect();
    let result = match (written::result_annotation(cx.module, declaration), &declaration.body) {
        (Some(annotation), _) => kinds::check_result_kind(cx, annotation),
        (None, Body::Class(_)) => Store::CONSTRAINT,
        (None, Body::Synonym(_) | Body::TypeFamily(_)) if !is_open => cx.meta(Store::TYPE),
        (None, Body::Data(body)) if body.is_newtype && cx.module.language.unlifted_newtypes => {
            cx.open_kind()
        }
        (None, _) => Store::TYPE,
    };
    Provisional { declaration, result, kind: cx.store.functions(&parameters, result) }
}

fn bind_implicit(cx: &mut Cx<'_>, declaration: &Declaration) {
    for &id in &declaration.head.implicit {
        if !cx.names.types.contains_idx(id) {
            let kind = cx.meta(Store::TYPE);
            binders::bind_flexible(cx, id, kind, MetaSort::Variable);
        }
    }
}

fn check_annotation(cx: &mut Cx<'_>, binder: &TypeBinder, var: Ty, kind: Ty) {
    if let Some(annotation) = binder.kind {
        let written = kinds::check_kind(cx, annotation);
        cx.unify(kind, written, cx.module.types[annotation].span, Site::Type(var));
    }
}

/// Quantifies over what inference has left open in a declaration's head.
pub(crate) fn generalise<'a>(cx: &mut Cx<'_>, provisional: &Provisional<'a>) -> Option<Header<'a>> {
    let Provisional { declaration, result, .. } = *provisional;
    let mut roots: Vec<Ty> = variables(declaration).map(|id| cx.names.types[id]).collect();
    roots.push(result);
    binders::generalise(cx, &roots);
    let written = distinct_variables(cx, variables(declaration))?;
    let (implicit, parameters) = written.split_at(declaration.head.implicit.len());
    let mut inferred = shapes::rigid_vars(cx.store, &roots);
    inferred.retain(|var| !written.contains(var));

    let mut telescope = Telescope::default();
    telescope.extend(&inferred, Visibility::Inferred);
    telescope.extend(&binders::sorted(cx, implicit), Visibility::Specified);
    for (&var, binder) in parameters.iter().zip(&declaration.head.parameters) {
        telescope.extend(&[var], visibility(binder));
    }
    telescope.name(cx.store, &cx.names.types, variables(declaration));
    cx.attempt(|cx| binders::check_order(cx, &telescope.vars, declaration.span))?;
    let result = cx.store.zonk(result);
    let written_kind = close_kind(cx.store, &telescope, result);
    let [result, kind] = [result, written_kind].map(|it| shapes::without_equalities(cx.store, it));
    Some(Header { declaration, telescope, result, kind, written_kind })
}

/// A parameter that nothing after it mentions is an arrow's argument.
fn close_kind(store: &mut Store, telescope: &Telescope, mut kind: Ty) -> Ty {
    for (&var, &visibility) in telescope.vars.iter().zip(&telescope.visibilities).rev() {
        store[var].kind = store.zonk(store[var].kind);
        kind = if visibility == Visibility::Required && store.abstract_over(&[var], kind) == kind {
            store.function(store[var].kind, kind)
        } else {
            store.forall(&[var], |_| visibility, kind)
        };
    }
    kind
}

/// The rigid variable that each of some source variables has become, if they all differ.
fn distinct_variables(cx: &mut Cx<'_>, ids: impl Iterator<Item = TypeVarId>) -> Option<Vec<TyVar>> {
    let mut vars = Vec::new();
    let ids = Vec::from_iter(ids);
    for &id in &ids {
        let var = shapes::as_var(cx.store, cx.names.types[id])?;
        if let Some(earlier) = vars.iter().position(|&other| other == var) {
            same_variable(cx, ids[earlier], id);
            return None;
        }
        cx.names.types.insert(id, cx.store.var(var));
        vars.push(var);
    }
    Some(vars)
}

/// A class and its associated families must agree on the name of each variable that they share.
pub(crate) fn distinct_in_class(cx: &mut Cx<'_>, class: &Declaration) -> Option<()> {
    let mut seen: Vec<(Ty, TypeVarId)> = Vec::new();
    for id in variables(class).chain(written::associated(class).iter().flat_map(variables)) {
        let ty = cx.names.types[id];
        if let Some(&(_, other)) = seen.iter().find(|&&(var, other)| var == ty && other != id) {
            same_variable(cx, other, id);
            return None;
        }
        seen.push((ty, id));
    }
    Some(())
}

fn same_variable(cx: &mut Cx<'_>, first: TypeVarId, second: TypeVarId) {
    cx.report(cx.module.type_vars[first].span, DeclarationProblem::SameVariable(first, second));
}

/// Matches a declaration's head against its standalone kind signature.
pub(crate) fn from_signature<'a>(
    cx: &mut Cx<'_>,
    declaration: &'a Declaration,
    signature: &Signature,
) -> Option<Header<'a>> {
    let written_kind = signature::scheme(cx, signature, Unsolved::Report)?.ty;
    let kind = shapes::without_equalities(cx.store, written_kind);
    cx.attempt(|cx| validity::declared_kind(cx, written_kind, signature.span))?;
    let outer = cx.enter();
    let mut telescope = Telescope::default();
    let result = cx.attempt(|cx| match_head(cx, declaration, kind, &mut telescope)).flatten();
    cx.simplify();
    let left = cx.leave(outer);
    let result = result?;
    unsolved::report(cx, left)?;
    let roots: Vec<Ty> = variables(declaration).map(|id| cx.names.types[id]).collect();
    binders::generalise(cx, &roots);
    match cx.rules().parameters_have_second_names {
        true => distinct_variables(cx, declaration.head.implicit.iter().copied())?,
        false => distinct_variables(cx, variables(declaration))?,
    };
    telescope.name(cx.store, &cx.names.types, variables(declaration));
    let is_lost = |id: &TypeVarId| telescope.scoped.iter().all(|&(scoped, _)| scoped != *id);
    if let Body::Data(_) | Body::Class(_) = declaration.body
        && let Some(id) = variables(declaration).find(is_lost)
    {
        let var = &cx.module.type_vars[id];
        let name = cx.store.symbol(&var.name);
        cx.report(var.span, DeclarationProblem::NotInSignature(name));
        return None;
    }
    if let Body::Synonym(_) = declaration.body
        && !cx.rules().infers_arity
        && let Some(id) = variables(declaration).find(is_lost)
    {
        cx.report(cx.module.type_vars[id].span, DeclarationProblem::BeyondArity(id));
        return None;
    }
    for &(id, position) in &telescope.scoped {
        cx.store[telescope.vars[position]].name = cx.store.symbol(&cx.module.type_vars[id].name);
    }
    Some(Header { declaration, telescope, result, kind, written_kind })
}

fn match_head(
    cx: &mut Cx<'_>,
    declaration: &Declaration,
    mut kind: Ty,
    telescope: &mut Telescope,
) -> Option<Ty> {
    bind_implicit(cx, declaration);
    for binder in &declaration.head.parameters {
        kind = if binder.is_invisible {
            open_inferred(cx, kind, telescope)
        } else {
            open_hidden(cx, kind, 0, telescope)
        };
        if binder.is_invisible
            && !matches!(cx.store.get(kind), Type::Forall(Visibility::Specified, ..))
        {
            cx.report(
                cx.module.type_vars[binder.var].span,
                DeclarationProblem::BinderWithoutForall(binder.var),
            );
            return None;
        }
        let (parameter, rest) = match (cx.store.get(kind), cx.store.as_function(kind)) {
            (Type::Forall(_, parameter, rest), _) | (_, Some((parameter, rest))) => {
                (parameter, rest)
            }
            _ => {
                cx.report(
                    declaration.span,
                    DeclarationProblem::ParametersBeyondSignature(declaration.head.def),
                );
                return None;
            }
        };
        let var = binders::bind_rigid(cx, binder.var, parameter);
        telescope.extend(&[var], visibility(binder));
        let var = cx.store.var(var);
        check_annotation(cx, binder, var, parameter);
        kind = cx.store.instantiate(rest, &[var]);
    }
    let expected = match (written::result_annotation(cx.module, declaration), &declaration.body) {
        (Some(annotation), _) => {
            let written = kinds::check_result_kind(cx, annotation);
            Some(shapes::without_equalities(cx.store, written))
        }
        (None, Body::Class(_)) => Some(Store::CONSTRAINT),
        (None, Body::Data(_)) => Some(cx.open_kind()),
        (None, _) => None,
    };
    let kept = expected.map_or(0, |expected| shapes::invisible_count(cx.store, expected));
    let mut trailing = Telescope::default();
    let result = open_hidden(cx, kind, kept, &mut trailing);
    if let (Body::Class(_), Type::Call(..)) = (&declaration.body, cx.store.view(result)) {
        cx.report(declaration.span, DeclarationProblem::ClassKindIsCall(result));
    }
    if let Some(expected) = expected {
        cx.unify(result, expected, declaration.span, Site::Kind);
    }
    if !cx.rules().infers_arity
        && matches!(declaration.body, Body::Synonym(_) | Body::TypeFamily(_))
    {
        return Some(kind);
    }
    telescope.vars.extend(trailing.vars);
    telescope.visibilities.extend(trailing.visibilities);
    Some(result)
}

/// Moves a kind's leading binders in braces, which no `@` can match, into the telescope.
fn open_inferred(cx: &mut Cx<'_>, mut kind: Ty, telescope: &mut Telescope) -> Ty {
    while let Type::Forall(Visibility::Inferred, ..) = cx.store.get(kind) {
        let (vars, rest) = shapes::open_some(cx.store, kind, cx.level, 1);
        telescope.extend(&vars, Visibility::Inferred);
        kind = rest;
    }
    kind
}

/// Moves all but the last `kept` of a kind's leading invisible binders into the telescope.
fn open_hidden(cx: &mut Cx<'_>, mut kind: Ty, kept: usize, telescope: &mut Telescope) -> Ty {
    for _ in kept..shapes::invisible_count(cx.store, kind) {
        let Type::Forall(visibility, ..) = cx.store.get(kind) else { break };
        let (vars, rest) = shapes::open_some(cx.store, kind, cx.level, 1);
        telescope.extend(&vars, visibility);
        kind = rest;
    }
    kind
}
