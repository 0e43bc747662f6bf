//! Instances that define less than their class asks for.

use rustc_hash::FxHashSet;
use tyfam_context::{Cx, Global};
use tyfam_diagnostics::Span;
use tyfam_hir::{Body, ClassInstance, DefId, Known, TypeKind, Variable};
use tyfam_import::shapes;
use tyfam_interface::Minimal;
use tyfam_release::Warning;
use tyfam_types::Type;

use crate::instances::written;
use crate::outline::Outline;
use crate::sink::{Sink, is_excused, prefix_form};
use crate::stubs;

/// How many parameters a method's stub must have, since no type variable stands for one with a `forall`.
fn needed_parameters(cx: &Cx<'_>, method: DefId) -> usize {
    let Some(&(class, position)) = cx.env.methods.get(&method) else { return 0 };
    let Some(method) = cx.store[class].methods.get(position as usize) else { return 0 };
    let mut ty = method.ty;
    let mut count = 0;
    while !shapes::is_rank_one(cx.store, ty) {
        if let Type::Forall(_, _, rest) | Type::Qualified(_, rest) = cx.store.get(ty) {
            ty = rest;
        } else if let Some((_, result)) = cx.store.as_function(ty) {
            ty = result;
            count += 1;
        } else {
            break;
        }
    }
    count
}

/// What a class's `MINIMAL` pragma says, or else all its methods that have no default.
fn minimal(cx: &Cx<'_>, class: DefId) -> Option<Minimal> {
    let required = |methods: Vec<DefId>| {
        let methods = methods.into_iter().filter(|&method| !is_excused(cx.name(method)));
        Minimal::All(methods.map(|DefId(name)| Minimal::Method(name)).collect())
    };
    if !cx.is_own(class) {
        let declaration = cx.defs.modules().declaration(class.0)?;
        let tyfam_interface::Body::Class(class) = &declaration.body else { return None };
        let bare = class.methods.iter().filter(|method| method.default.is_none());
        return declaration
            .types
            .pragmas
            .minimal
            .clone()
            .or_else(|| Some(required(bare.map(|it| DefId(it.name)).collect())));
    }
    let mut declarations = cx.module.type_groups.iter().flat_map(|group| &group.declarations);
    let Body::Class(class) = &declarations.find(|it| it.head.def == class)?.body else {
        return None;
    };
    let methods = class.methods.iter().map(|&(method, _)| method);
    let bare = methods.filter(|&method| !cx.env.values.contains_key(&Global::Default(method)));
    class.minimal.clone().or_else(|| Some(required(bare.collect())))
}

/// What is still to be defined, in words, and whether those words need parentheses inside others.
fn lacking(cx: &Cx<'_>, formula: &Minimal, defined: &FxHashSet<DefId>) -> Option<(String, bool)> {
    let (parts, joint) = match formula {
        &Minimal::Method(name) => {
            let is_missing = !defined.contains(&DefId(name));
            return is_missing.then(|| (format!("`{}`", cx.name(DefId(name))), false));
        }
        Minimal::All(parts) => {
            (Vec::from_iter(parts.iter().filter_map(|it| lacking(cx, it, defined))), " and ")
        }
        Minimal::Any(parts) => {
            (parts.iter().map(|it| lacking(cx, it, defined)).collect::<Option<_>>()?, " or ")
        }
    };
    if parts.len() < 2 {
        return parts.into_iter().next();
    }
    let wrapped = parts
        .into_iter()
        .map(|(text, is_compound)| if is_compound { format!("({text})") } else { text });
    Some((Vec::from_iter(wrapped).join(joint), true))
}

/// The fewest that are still to be defined. Of equal choices it takes the first.
fn cheapest(formula: &Minimal, defined: &FxHashSet<DefId>) -> Vec<DefId> {
    match formula {
        &Minimal::Method(name) => {
            Vec::from_iter(Some(DefId(name)).filter(|def| !defined.contains(def)))
        }
        Minimal::All(parts) => {
            let mut seen = FxHashSet::default();
            parts
                .iter()
                .flat_map(|part| cheapest(part, defined))
                .filter(|&def| seen.insert(def))
                .collect()
        }
        Minimal::Any(parts) => parts
            .iter()
            .map(|part| cheapest(part, defined))
            .min_by_key(Vec::len)
            .unwrap_or_default(),
    }
}

/// Whether the context says that the instance can never be used. GHC then asks for no method.
fn is_unsatisfiable(cx: &Cx<'_>, instance: &ClassInstance) -> bool {
    let mut found = false;
    cx.module.walk_type(instance.signature.body, |kind| {
        found |= matches!(*kind, TypeKind::Con(def) if cx.defs.as_known(def) == Some(Known::Unsatisfiable));
    });
    found
}

pub(crate) fn missing(cx: &Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::MissingMethods) {
        return;
    }
    let mut instances = Vec::from_iter(written(outline));
    instances.sort_by_key(|instance| instance.span);
    let around = |span: Span| {
        let started = instances.partition_point(|instance| instance.span.start <= span.start);
        instances[..started]
            .last()
            .copied()
            .filter(|instance| span.start < instance.signature.span.end)
    };
    for (&instance, &span) in &cx.env.instance_spans {
        let source = around(span);
        let is_empty = cx.env.notes.empty_instances.contains(&instance);
        if source.is_none() && !is_empty
            || source.is_some_and(|source| is_unsatisfiable(cx, source))
        {
            continue;
        }
        let Some(info) = cx.env.classes.get(&cx.store[instance].class) else { continue };
        let member = info.methods.first().or(info.families.first());
        let Some(class) = member.and_then(|&member| cx.defs[member].parent) else { continue };
        let methods = source.iter().flat_map(|source| &source.methods);
        let mut defined = FxHashSet::from_iter(methods.filter_map(|method| match method.name {
            Variable::Global(def) => Some(def),
            Variable::Local(_) => None,
        }));
        defined.extend(source.iter().flat_map(|source| &source.types).map(|it| it.lhs.family));
        defined.extend(source.iter().flat_map(|source| &source.data).map(|it| it.lhs.family));
        let has_no_default =
            |family: &&DefId| cx.env.associated.get(family).is_some_and(|it| it.default.is_none());
        let families =
            info.families.iter().filter(has_no_default).map(|&DefId(name)| Minimal::Method(name));
        let all = Minimal::All(minimal(cx, class).into_iter().chain(families).collect());
        if let Some((what, _)) = lacking(cx, &all, &defined) {
            let message = format!("this instance of `{}` needs {what}", cx.name(class));
            let methods =
                cheapest(&all, &defined).into_iter().filter(|method| info.methods.contains(method));
            let head =
                |method| prefix_form(cx.name(method)) + &" _".repeat(needed_parameters(cx, method));
            let heads = Vec::from_iter(methods.map(head));
            let edit =
                source.and_then(|_| stubs::methods(outline, span, &heads, stubs::placeholder(cx)));
            sink.warn_with(Warning::MissingMethods, span, message, |warning| match edit {
                Some(edit) => warning.with_fix("add the missing methods", [edit]),
                None => warning,
            });
        }
    }
}
