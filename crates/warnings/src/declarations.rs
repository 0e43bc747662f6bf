//! Data types, `deriving` clauses and modules that leave something unsaid, or say what does nothing.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_context::Cx;
use tyfam_diagnostics::Span;
use tyfam_hir::{
    ConstructorDecl, DefId, Deriving, Extension, Instance, Known, TypeArg, TypeId, TypeKind,
};
use tyfam_import::shapes;
use tyfam_release::Warning;
use tyfam_syntax::{Kind, header_flags};
use tyfam_types::{Level, Store};
use tyfam_wording::Show;

use crate::outline::Outline;
use crate::sink::{Sink, is_excused};

pub(crate) fn partial_fields(outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::PartialFields) {
        return;
    }
    for body in outline.data_bodies() {
        let mut owners = FxHashMap::<DefId, &ConstructorDecl>::default();
        for constructor in &body.constructors {
            for label in constructor.fields.iter().filter_map(|field| field.label) {
                owners.insert(label, constructor);
            }
        }
        for (label, owner) in owners {
            // The owners of a field all build one type.
            let mut rivals =
                body.constructors.iter().filter(|other| may_coincide(outline, owner, other));
            let name = &outline.defs[label].name;
            if let Some(span) = outline.defs[label].span
                && rivals.any(|rival| !has_field(rival, label))
                && !is_excused(name)
            {
                let message = format!("not every constructor has the field `{name}`");
                sink.warn(Warning::PartialFields, span, message);
            }
        }
    }
}

fn has_field(constructor: &ConstructorDecl, label: DefId) -> bool {
    constructor.fields.iter().any(|field| field.label == Some(label))
}

/// Whether it is plain to see that two constructors can build the same type.
fn may_coincide(outline: &Outline<'_>, one: &ConstructorDecl, other: &ConstructorDecl) -> bool {
    let Some((one, other)) = one.result.zip(other.result) else { return true };
    let types = &outline.module.types;
    let is_general = |result: TypeId| {
        let TypeKind::App(_, arguments) = &types[result].kind else { return true };
        let mut seen = FxHashSet::default();
        arguments.iter().all(|&(TypeArg::Visible(argument) | TypeArg::Kind(argument))| {
            matches!(types[argument].kind, TypeKind::Var(var) if seen.insert(var))
        })
    };
    let text = |result: TypeId| outline.text(types[result].span);
    is_general(one) || is_general(other) || text(one) == text(other)
}

pub(crate) fn strategies(outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::MissingDerivingStrategies) {
        return;
    }
    let standalone = outline.nodes(Kind::StandaloneDeriving);
    for node in outline.nodes(Kind::Deriving).chain(standalone) {
        if node.has(Kind::Strategy) {
            continue;
        }
        let is_clause = node.kind() == Kind::Deriving;
        let place = if is_clause { node } else { node.parts().last().unwrap_or(node) };
        let message = "this `deriving` has no strategy";
        sink.warn_with(
            Warning::MissingDerivingStrategies,
            outline.span(place),
            message,
            |warning| {
                warning.with_hint("say `stock`, `newtype` or `anyclass`, with `DerivingStrategies`")
            },
        );
    }
}

pub(crate) fn guessed_strategies(cx: &Cx<'_>, sink: &mut Sink) {
    for &span in &cx.env.notes.guessed_strategies {
        let message = "this takes the class's defaults, and not the instance of the wrapped type";
        sink.warn_with(Warning::DerivingDefaults, span, message, |warning| {
            warning.with_hint("say `anyclass` or `newtype`, with `DerivingStrategies`")
        });
    }
}

pub(crate) fn needless_trust(cx: &Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    let language = outline.module.language;
    if !sink.wants(Warning::TrustworthySafe) || !language.has(Extension::Trustworthy) {
        return;
    }
    let is_unsafe = Extension::UNSAFE.iter().any(|&extension| language.has(extension))
        || outline.root.has(Kind::Rules)
        || tyfam_declare::safety::uses_unsafe(cx);
    let flags = header_flags(outline.root.text());
    if !is_unsafe
        && let Some(flag) = flags.iter().find(|flag| flag.text == Extension::Trustworthy.name())
    {
        let span = Span::new(outline.module.file, flag.range.start, flag.range.end);
        sink.warn_with(
            Warning::TrustworthySafe,
            span,
            "this module is safe without being trusted",
            |warning| warning.with_hint("say `Safe`"),
        );
    }
}

pub(crate) fn derived_typeable(outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::DerivingTypeable) {
        return;
    }
    let module = outline.module;
    let instances = module.type_groups.iter().flat_map(|group| &group.instances);
    let standalone = instances.filter_map(|instance| match instance {
        Instance::Derived(deriving) => Some(deriving),
        Instance::Class(_) | Instance::Type(_) | Instance::Data(_) => None,
    });
    let clauses = outline.data_bodies().into_iter().flat_map(|body| &body.deriving);
    for Deriving { signature, .. } in clauses.chain(standalone) {
        let mut class = signature.body;
        while let TypeKind::Qualified(_, inner) | TypeKind::App(inner, _) = module.types[class].kind
        {
            class = inner;
        }
        let typeable = outline.defs.of(Known::Typeable);
        if matches!(module.types[class].kind, TypeKind::Con(def) if def == typeable) {
            let message = "every type is `Typeable`, so deriving it does nothing";
            sink.warn(Warning::DerivingTypeable, outline.whole_deriving(signature.span), message);
        }
    }
}

pub(crate) fn unstated_safety(outline: &Outline<'_>, sink: &mut Sink) {
    let modes = [Extension::Safe, Extension::Trustworthy, Extension::Unsafe];
    if !modes.iter().any(|&mode| outline.module.language.has(mode)) {
        let message = "the module is not marked `Safe`, `Trustworthy` or `Unsafe`";
        sink.warn(Warning::MissingSafeHaskellMode, outline.start(), message);
    }
}

/// A `!` or a `~` on an unlifted field.
pub(crate) fn idle_marks(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    if !cx.env.has_unlifted || !sink.wants(Warning::RedundantStrictnessFlags) {
        return;
    }
    for written in outline.data_bodies().iter().flat_map(|body| &body.constructors) {
        let Some(&con) = cx.env.constructors.get(&written.def) else { continue };
        let (_, _, function) = shapes::open_sigma(cx.store, cx.store[con].ty, Level::TOP);
        let (types, _) = shapes::split_parameters(cx.store, function, written.fields.len());
        for (field, ty) in written.fields.iter().zip(types) {
            let kind = cx.store.kind_of(ty);
            let is_fixed = |kind| cx.store.free_variables(&[kind]).is_empty();
            let is_unlifted = |kind| kind != Store::TYPE && is_fixed(kind);
            if field.marks.is_explicit && kind.is_some_and(is_unlifted) {
                let span = Span { end: outline.module.types[field.ty].span.end, ..written.span };
                let message = format!("`{}` is unlifted, so its mark does nothing", cx.show(ty));
                sink.warn(Warning::RedundantStrictnessFlags, span, message);
            }
        }
    }
}
