//! The order of work within one group of mutually recursive declarations.

use rustc_hash::FxHashMap;
use tyfam_context::problem::DeclarationProblem;
use tyfam_context::{Cx, unsolved};
use tyfam_core::Declaration as Declared;
use tyfam_hir::{Body, Declaration, DefId, Instance, TypeGroup};
use tyfam_import::{Saturated, TypeEntity};
use tyfam_types::{ClassDecl, FamilyDecl, FamilySort, TyCon, TyConDecl, TyConSort};

use crate::headers::Header;
use crate::pending::Pending;
use crate::validity::classes as class_validity;
use crate::{classes, data, families, first_pass, headers, instances, roles, synonyms, written};

/// A parameter's kind may mention the others, so closing a kind is quadratic in their number.
const MOST_PARAMETERS: usize = 500;

/// Checks a group's declarations.
pub fn declarations<'a>(cx: &mut Cx<'a>, group: &'a TypeGroup, pending: &mut Pending<'a>) {
    cx.origins.next_item();
    let declarations: Vec<_> = group.declarations.iter().collect();
    match synonyms::order(cx, &declarations)
        .and_then(|order| Some((order, kinds(cx, &declarations)?)))
    {
        Some((order, headers)) => bodies(cx, &order, &headers, pending),
        None => cx.mark_failed(declarations.iter().flat_map(|d| written::declared(d))),
    }
}

/// Checks an instance, whose group's declarations have been checked.
pub fn instance<'a>(cx: &mut Cx<'a>, instance: &'a Instance, pending: &mut Pending<'a>) {
    cx.origins.next_item();
    match instance {
        Instance::Class(written) => instances::class_instance(cx, written, pending),
        Instance::Type(equation) => families::instance(cx, equation, None),
        Instance::Data(written) => data::instance(cx, written, None, pending),
        Instance::Derived(deriving) => pending.deriving.push((deriving, None)),
    }
}

/// Those with a complete kind come first, so that the others may use them polymorphically.
fn kinds<'a>(cx: &mut Cx<'a>, declarations: &[&'a Declaration]) -> Option<Vec<Header<'a>>> {
    let mut headers = Vec::new();
    let mut incomplete = Vec::new();
    for &declaration in declarations {
        if declaration.head.parameters.len() > MOST_PARAMETERS {
            cx.report(declaration.span, DeclarationProblem::TooManyParameters(MOST_PARAMETERS));
            return None;
        }
        if let Some(signature) = &declaration.head.signature {
            headers.push(headers::from_signature(cx, declaration, signature)?);
            let families: Vec<_> = written::associated(declaration).iter().collect();
            headers.extend(infer(cx, &families, false)?);
        } else if written::has_complete_kind(cx.module, declaration) {
            headers.extend(infer(cx, &[declaration], false)?);
        } else if let Some(binder) = written::invisible_binder(declaration) {
            cx.report(
                cx.module.type_vars[binder].span,
                DeclarationProblem::BinderWithoutSignature(binder),
            );
            return None;
        } else {
            incomplete.push(declaration);
        }
    }
    headers.iter().for_each(|header| register(cx, header));
    let inferred = infer(cx, &incomplete, true)?;
    inferred.iter().for_each(|header| register(cx, header));
    headers.extend(inferred);
    Some(headers)
}

fn infer<'a>(
    cx: &mut Cx<'a>,
    declarations: &[&'a Declaration],
    from_bodies: bool,
) -> Option<Vec<Header<'a>>> {
    let outer = cx.enter();
    let provisional = cx.attempt(|cx| {
        let all = declarations.iter().flat_map(|&d| [d].into_iter().chain(written::associated(d)));
        let all: Vec<_> = all.map(|declaration| headers::start(cx, declaration)).collect();
        if from_bodies {
            for provisional in &all {
                let def = provisional.declaration.head.def;
                let name = cx.symbol(def);
                let var = cx.store.fresh_var(name, provisional.kind, cx.level);
                cx.env.types.insert(def, TypeEntity::Inferring(cx.store.var(var)));
            }
            all.iter().for_each(|one| first_pass::constrain(cx, one, all.len() == 1));
        }
        all
    });
    cx.simplify();
    let left = cx.leave(outer);
    let provisional = provisional?;
    unsolved::report(cx, left)?;
    let headers: Option<Vec<_>> =
        provisional.iter().map(|provisional| headers::generalise(cx, provisional)).collect();
    let headers = headers?;
    declarations.iter().try_for_each(|declaration| headers::distinct_in_class(cx, declaration))?;
    Some(headers)
}

/// Adds a declaration to the store with its kind, but without its body.
fn register(cx: &mut Cx<'_>, header: &Header<'_>) {
    let def = header.declaration.head.def;

    let name = cx.symbol(def);
    let kind = header.kind;
    let notation = tyfam_import::notation(cx.defs[def].fixity);
    let arity = header.telescope.vars.len();
    let tycon = TyConDecl { notation, ..TyConDecl::new(name, kind, TyConSort::Data) };
    // The modules below may have named it already, as its boot file declares it.
    let booted = cx.env.boot.as_ref().and_then(|_| cx.imports.lock().entities.copied(def.0));
    let is_generative = !matches!(header.declaration.body, Body::Synonym(_) | Body::TypeFamily(_));
    let (booted_sort, tycon) = match booted {
        Some(TypeEntity::Con(old)) if is_generative && cx.store[old].kind == kind => {
            (Some(std::mem::replace(&mut cx.store[old], tycon).sort), old)
        }
        _ => (None, cx.store.declare_tycon(tycon)),
    };
    if header.written_kind != kind {
        cx.env.written_kinds.insert(tycon, header.written_kind);
    }
    let entity = match &header.declaration.body {
        Body::Data(body) if body.is_newtype => generative(cx, tycon, TyConSort::Newtype),
        Body::Data(_) => generative(cx, tycon, TyConSort::Data),
        Body::DataFamily => generative(cx, tycon, TyConSort::DataFamily),
        Body::Class(_) => {
            let class = ClassDecl::new(tycon, arity as u32, None);
            let class = match booted_sort {
                Some(TyConSort::Class(old)) => {
                    cx.store[old] = class;
                    old
                }
                _ => cx.store.declare_class(class),
            };
            generative(cx, tycon, TyConSort::Class(class))
        }
        Body::Synonym(_) => {
            cx.env.stand_ins.0.insert(tycon, Saturated::Synonym { arity, rhs: None });
            TypeEntity::Synonym(tycon)
        }
        Body::TypeFamily(written) => {
            let sort = if written.equations.is_some() {
                FamilySort::Closed(Vec::new())
            } else {
                FamilySort::Open
            };
            let injective = families::injective_positions(cx, header, written);
            let family = FamilyDecl { name, kind, arity: arity as u32, sort, injective, notation };
            let family = match booted {
                Some(TypeEntity::Family(old, _))
                    if (cx.store[old].kind, cx.store[old].arity) == (kind, family.arity) =>
                {
                    cx.store[old] = family;
                    old
                }
                _ => cx.store.declare_family(family),
            };
            cx.env.declarations.push(Declared::Family(family));
            cx.env.stand_ins.0.insert(tycon, Saturated::Family(family));
            TypeEntity::Family(family, tycon)
        }
    };
    cx.env.types.insert(def, entity);
    if cx.env.boot.is_some() {
        cx.imports.lock().entities.name_own(def.0, entity);
    }
}

fn generative(cx: &mut Cx<'_>, tycon: TyCon, sort: TyConSort) -> TypeEntity {
    cx.store[tycon].sort = sort;
    cx.env.declarations.push(Declared::TyCon(tycon));
    TypeEntity::Con(tycon)
}

fn bodies<'a>(
    cx: &mut Cx<'a>,
    synonyms: &[DefId],
    headers: &[Header<'a>],
    pending: &mut Pending<'a>,
) {
    let outer = cx.enter();
    let by_name: FxHashMap<DefId, &Header<'_>> =
        headers.iter().map(|header| (header.declaration.head.def, header)).collect();
    for header in synonyms.iter().filter_map(|def| by_name.get(def)) {
        synonyms::body(cx, header);
    }
    let mut data_types = Vec::new();
    for header in headers {
        match &header.declaration.body {
            Body::Data(body) => data_types.extend(data::declaration(cx, header, body, pending)),
            Body::DataFamily => data::family(cx, header),
            Body::TypeFamily(family) => families::declaration(cx, header, family),
            Body::Class(class) => classes::declaration(cx, header, class, headers, pending),
            Body::Synonym(_) => {}
        }
    }
    let left = cx.leave(outer);
    unsolved::report(cx, left);
    roles::infer(cx, headers, data_types.iter().map(|(data_type, _)| data_type));
    for (data_type, body) in data_types {
        data::publish(cx, data_type, body, pending);
    }
    for header in headers {
        if let Body::Class(class) = &header.declaration.body {
            class_validity::class(cx, header.declaration, class);
        }
    }
}
