//! Expressions that are well typed, and probably not what was meant.

use rustc_hash::FxHashSet;
use tyfam_context::Cx;
use tyfam_diagnostics::Edit;
use tyfam_hir::{Binding, Constructor, DefId, ExprKind, PatternKind, Variable};
use tyfam_release::Warning;
use tyfam_types::{Store, Ty, Type};
use tyfam_wording::Show;

use crate::outline::{Outline, bindings};
use crate::sink::{Sink, is_operator, listed};
use crate::stubs;

pub(crate) fn missing_fields(cx: &Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::MissingFields) {
        return;
    }
    for expr in outline.module.exprs.values() {
        let ExprKind::Record(Constructor::Def(def), given) = &expr.kind else { continue };
        let labels = outline.defs.fields(*def);
        let arity =
            cx.env.constructors.get(def).map_or(labels.len(), |&con| cx.store[con].fields as usize);
        if given.len() >= arity || outline.is_quoted(expr.span) {
            continue;
        }
        let is_missing = |label: &&DefId| given.iter().all(|binding| binding.field != **label);
        let missing = Vec::from_iter(labels.iter().filter(is_missing).map(|&label| cx.name(label)));
        let what = if missing.is_empty() { "its fields".to_owned() } else { listed(missing) };
        let message = format!("this `{}` is built without {what}", cx.name(*def));
        let written = |&label: &DefId| {
            let name = cx.written_name(label)?;
            Some(if is_operator(cx.name(label)) { format!("({name})") } else { name })
        };
        let names = labels.iter().filter(is_missing).map(written).collect::<Option<Vec<_>>>();
        let edit = names
            .and_then(|names| stubs::fields(outline, expr.span, &names, stubs::placeholder(cx)));
        sink.warn_with(Warning::MissingFields, expr.span, message, |warning| match edit {
            Some(edit) => warning.with_fix("add the missing fields", [edit]),
            None => warning,
        });
    }
}

pub(crate) fn defaults(cx: &Cx<'_>, sink: &mut Sink) {
    for &(span, ty) in &cx.env.notes.defaulted {
        let message = format!("a type here defaults to `{}`", cx.show(ty));
        sink.warn_with(Warning::TypeDefaults, span, message, |it| {
            it.with_hint("add a type annotation")
        });
    }
}

/// Pattern bindings that look lazy, and are strict since one of their variables is unlifted.
pub(crate) fn unbanged_patterns(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    if !cx.env.has_unlifted || !sink.wants(Warning::UnbangedStrictPatterns) {
        return;
    }
    let patterns = &outline.module.patterns;
    let mut unlifted = FxHashSet::<Variable>::default();
    for (id, pattern) in patterns.iter() {
        if let PatternKind::Var(variable) | PatternKind::As(variable, _) = pattern.kind
            && let Some(matched) = cx.env.notes.patterns.get(id)
            && let Some(kind) = cx.store.kind_of(matched.ty)
            && normal(cx, kind) != Store::TYPE
        {
            unlifted.insert(variable);
        }
    }
    for binding in outline.local_blocks().iter().flat_map(|block| bindings(block)) {
        let Binding::Pattern(binding) = binding else { continue };
        let mut outermost = binding.pattern;
        while let PatternKind::As(_, inner) = patterns[outermost].kind {
            outermost = inner;
        }
        let looks_lazy = !matches!(
            patterns[outermost].kind,
            PatternKind::Bang(_) | PatternKind::Var(_) | PatternKind::Wildcard
        ) && !outline.module.language.has(tyfam_hir::Extension::Strict);
        if looks_lazy && binding.variables.iter().any(|variable| unlifted.contains(variable)) {
            let message = "this pattern binds an unlifted variable, so it is matched at once";
            sink.warn_with(Warning::UnbangedStrictPatterns, binding.span, message, |warning| {
                warning.with_hint("put `!` before it")
            });
        }
    }
}

/// A type with its families reduced, as far as that needs no assumption.
fn normal(cx: &mut Cx<'_>, ty: Ty) -> Ty {
    let ty = cx.store.zonk(ty);
    cx.solver.normalise(cx.store, ty).map_or(ty, |reduced| reduced.ty)
}

/// Whether a value of this type may hold something. An undetermined type holds nothing.
fn is_informative(cx: &mut Cx<'_>, ty: Ty) -> bool {
    let unit = cx.store.tuple_constructor(0);
    let unit = cx.store.con(cx.store[unit].parent);
    let is_any = matches!(cx.store.get(ty), Type::Call(Store::ANY, _) | Type::Meta(_));
    ty != unit && !is_any
}

pub(crate) fn discarded_results(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    for (action, ty) in std::mem::take(&mut cx.env.notes.discarded) {
        let span = outline.module.exprs[action].span;
        let ty = normal(cx, ty);
        let Type::App(monad, result) = cx.store.get(ty) else { continue };
        let is_action = matches!(cx.store.get(result), Type::App(inner, _) if inner == monad);
        let warning = match sink.wants(Warning::UnusedDoBind) {
            true if is_informative(cx, result) => Warning::UnusedDoBind,
            false if is_action => Warning::WrongDoBind,
            _ => continue,
        };
        let message = format!("this statement drops a result of type `{}`", cx.show(result));
        sink.warn_with(warning, span, message, |warning| {
            let hint = "bind it to `_`";
            // Further lines might no longer line up, and the span leaves out parentheses.
            let is_simple = !outline.text(span).contains('\n')
                && crate::edits::line_before(outline, span).trim().is_empty();
            if is_simple {
                warning.with_fix(hint, [Edit::before(span, "_ <- ")])
            } else {
                warning.with_hint(hint)
            }
        });
    }
}
