//! Role inference, and role annotations.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_context::Cx;
use tyfam_context::problem::DeclarationProblem;
use tyfam_hir as hir;
use tyfam_hir::Body;
use tyfam_import::shapes;
use tyfam_types::{
    Class, DataCon, Flags, Level, Role, Store, Ty, TyCon, TyConSort, TyVar, Type, Visibility,
};

use crate::headers::Header;
use crate::pending::DataType;

/// A constructor's universals or a declaration's parameters, with the types in which their uses count.
struct Uses {
    tycon: TyCon,
    positions: FxHashMap<TyVar, usize>,
    types: Vec<(Ty, Role)>,
}

/// Gives each argument of a group's data types the most permissive role that its uses allow.
/// A class's are nominal unless an annotation says otherwise.
pub(crate) fn infer<'d>(
    cx: &mut Cx<'_>,
    headers: &[Header<'_>],
    data_types: impl Iterator<Item = &'d DataType>,
) {
    let mut uses: Vec<Uses> = data_types.filter_map(|it| context_uses(cx.store, it)).collect();
    let mut annotated = Vec::new();
    for header in headers {
        let annotation = annotation(cx, header);
        let Some(tycon) = cx.env.tycon(header.declaration.head.def) else { continue };
        let unannotated = match (&header.declaration.body, cx.store[tycon].sort) {
            (_, TyConSort::Class(class))
                if annotation.iter().any(|&(_, role)| role != Role::Nominal) =>
            {
                uses.push(class_uses(cx, class));
                Role::Nominal
            }
            (Body::Data(_), _) => {
                if cx.store[tycon].kind != Store::TYPE {
                    uses.extend(constructor_uses(cx.store, tycon));
                }
                let is_abstract = cx.module.is_boot && cx.store[tycon].constructors.is_empty();
                if is_abstract { Role::Representational } else { Role::Phantom }
            }
            _ => continue,
        };
        let mut roles = initial(cx.store, cx.store[tycon].kind);
        for (position, role) in roles.iter_mut().enumerate() {
            let written = annotation.iter().find(|&&(at, _)| at == position);
            *role = written.map_or(unannotated, |&(_, role)| role).max(*role);
        }
        cx.store[tycon].roles = roles;
        annotated.push((header, tycon, annotation));
    }
    while uses.iter().fold(false, |changed, uses| strengthen(cx.store, uses) | changed) {}
    for (header, tycon, annotation) in annotated {
        for (position, role) in annotation {
            let needed = cx.store[tycon].roles[position];
            if let (true, Some((_, span))) = (needed > role, &header.declaration.head.roles) {
                cx.report(
                    *span,
                    DeclarationProblem::RoleTooWeak {
                        var: header.telescope.vars.get(position).copied(),
                        role,
                        needed,
                    },
                );
            }
        }
    }
}

/// An argument that a kind depends on is nominal.
fn initial(store: &Store, mut kind: Ty) -> Vec<Role> {
    let mut roles = Vec::new();
    loop {
        let (role, rest) = match (store.get(kind), store.as_function(kind)) {
            (Type::Forall(_, _, rest), _) => (Role::Nominal, rest),
            (_, Some((_, rest))) => (Role::Phantom, rest),

            _ => return roles,
        };
        roles.push(role);
        kind = rest;
    }
}

/// The annotated roles, by position among all arguments.
fn annotation(cx: &mut Cx<'_>, header: &Header<'_>) -> Vec<(usize, Role)> {
    let Some((written, span)) = &header.declaration.head.roles else { return Vec::new() };
    let mut visible = Vec::new();
    let mut kind = header.kind;
    let mut position = 0;
    loop {
        let (is_visible, rest) = match (cx.store.get(kind), cx.store.as_function(kind)) {
            (Type::Forall(visibility, _, rest), _) => (visibility == Visibility::Required, rest),
            (_, Some((_, rest))) => (true, rest),
            _ => break,
        };
        if is_visible {
            visible.push(position);
        }
        kind = rest;
        position += 1;
    }
    let def = header.declaration.head.def;
    let is_nominal = written.iter().flatten().all(|&role| role == hir::Role::Nominal);
    let problem = match header.declaration.body {
        Body::Synonym(_) | Body::TypeFamily(_) | Body::DataFamily => {
            DeclarationProblem::RolesOfNonData(def)
        }
        _ if written.len() != visible.len() => {
            DeclarationProblem::RoleCount { def, needed: visible.len(), given: written.len() }
        }
        Body::Class(_) if !is_nominal && !cx.module.language.incoherent_instances => {
            DeclarationProblem::ClassRoles(def)
        }
        _ => {
            let role = |role| match role {
                hir::Role::Nominal => Role::Nominal,
                hir::Role::Representational => Role::Representational,
                hir::Role::Phantom => Role::Phantom,
            };
            let pairs = visible.into_iter().zip(written);
            return pairs.filter_map(|(position, r)| Some((position, role((*r)?)))).collect();
        }
    };
    cx.report(*span, problem);
    Vec::new()
}

fn constructor_uses(store: &mut Store, tycon: TyCon) -> Vec<Uses> {
    let constructors = store[tycon].constructors.clone();
    let uses = |con: DataCon| {
        let declaration = store[con].clone();
        let (vars, body) = shapes::open(store, declaration.ty, Level::TOP);
        let (context, body) = shapes::split_context(store, body);
        let (fields, _) = shapes::split_parameters(store, body, declaration.fields as usize);
        let kinds = vars.iter().map(|&var| (store[var].kind, Role::Nominal));
        let multiplicities = shapes::multiplicities(store, body, fields.len());
        let kinds = kinds.chain(multiplicities.into_iter().map(|it| (it, Role::Nominal)));
        let parts = context.into_iter().chain(fields).map(|ty| (ty, Role::Representational));
        let types = kinds.chain(parts).collect();
        let positions = vars.into_iter().zip(0..declaration.universals as usize).collect();
        Uses { tycon, positions, types }
    };
    constructors.into_iter().map(uses).collect()
}

/// A data type's own context counts, though no value holds it.
fn context_uses(store: &Store, data_type: &DataType) -> Option<Uses> {
    data_type.context.first()?;
    Some(Uses {
        tycon: store.as_con_app(data_type.head)?.0,
        positions: data_type.vars.iter().copied().zip(0..).collect(),
        types: data_type.context.iter().map(|&pred| (pred, Role::Representational)).collect(),
    })
}

/// A dictionary holds the superclasses and the methods. An associated family matches on its arguments.
fn class_uses(cx: &mut Cx<'_>, class: Class) -> Uses {
    let declaration = cx.store[class].clone();
    let info = cx.env.classes.get(&class).cloned();
    let vars: Vec<TyVar> = info.iter().flat_map(|it| &it.parameters).map(|&(_, var)| var).collect();
    let args = cx.vars(&vars);
    let families =
        info.iter().flat_map(|it| &it.families).filter_map(|it| cx.env.associated.get(it));
    let matched = families.flat_map(|it| it.class_positions.iter().flatten()).map(|&at| args[at]);
    let nominal = matched.chain(vars.iter().map(|&var| cx.store[var].kind));
    let mut types: Vec<_> = nominal.map(|ty| (ty, Role::Nominal)).collect();
    for &ty in declaration.superclasses.iter().chain(declaration.methods.iter().map(|it| &it.ty)) {
        types.push((cx.store.instantiate(ty, &args), Role::Representational));
    }
    Uses { tycon: declaration.tycon, positions: vars.into_iter().zip(0..).collect(), types }
}

/// Raises the roles that some uses call for. Says whether any changed.
fn strengthen(store: &mut Store, uses: &Uses) -> bool {
    let mut stack = uses.types.clone();
    let mut seen = FxHashSet::default();
    let mut changed = false;
    while let Some((ty, role)) = stack.pop() {
        if role == Role::Phantom
            || !store.flags(ty).intersects(Flags::VAR)
            || !seen.insert((ty, role))
        {
            continue;
        }
        match (store.get(ty), store.as_con_app(ty)) {
            (Type::Var(var), _) => {
                let position = uses.positions.get(&var);
                let current = position.and_then(|&i| store[uses.tycon].roles.get_mut(i));
                if let Some(current) = current.filter(|current| **current < role) {
                    *current = role;
                    changed = true;
                }
            }
            _ if role == Role::Nominal => {
                stack.extend(store.children(ty).iter().map(|&c| (c, role)))
            }
            (_, Some((tycon, args))) => {
                stack.extend(args.into_iter().zip((0..).map(|it| store.role(tycon, it))));
            }
            (Type::App(body, nominal) | Type::Forall(_, nominal, body), _) => {
                stack.extend([(body, role), (nominal, Role::Nominal)]);
            }
            (Type::Qualified(pred, body), _) => stack.extend([(pred, role), (body, role)]),
            _ => stack.extend(store.children(ty).iter().map(|&child| (child, Role::Nominal))),
        }
    }
    changed
}
