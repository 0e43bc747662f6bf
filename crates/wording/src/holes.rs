//! Messages for typed holes and wildcards, whose types are known by the end of the module.

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_hir::{DefId, LocalId, Variable};
use tyfam_interface::{ExportSort, Namespace};
use tyfam_types::{EvVar, Printer, Ty};

use crate::codes;
use crate::fits::{Expectation, Fit};
use crate::setting::Settings;
use crate::show::Show;
use crate::synonyms::Synonyms;

const MOST_BINDINGS: usize = 8;
const MOST_FITS: usize = 6;
/// How many polymorphic values are tried in one hole.
const MOST_TRIALS: usize = 1000;
/// Trying values takes a millisecond or so, and a generated module may have thousands of holes.
const MOST_HOLES: usize = 50;

/// An expression that is left as `_`.
pub(crate) struct Hole<'a> {
    pub(crate) name: &'a str,
    pub(crate) span: Span,
    pub(crate) ty: Ty,
    pub(crate) givens: &'a [EvVar],
}

fn note_reduction(diagnostic: &mut Diagnostic, printer: &mut Printer<'_>, ty: Ty, normal: Ty) {
    let text = printer.print(ty);
    let normal = printer.print(normal);
    if normal != text {
        diagnostic.notes.push(format!("`{text}` reduces to `{normal}`"));
    }
}

fn normal_form(cx: &mut Cx<'_>, ty: Ty) -> Ty {
    cx.solver.normalise(cx.store, ty).map_or(ty, |normal| normal.ty)
}

pub(crate) fn wildcard(cx: &mut Cx<'_>, ty: Ty, span: Span) -> Diagnostic {
    let normal = normal_form(cx, ty);
    let mut printer = cx.printer();
    let stands_for = format!("this `_` stands for `{}`", printer.print(ty));
    let mut diagnostic = if cx.module.language.partial_type_signatures {
        Diagnostic::warning(codes::WILDCARD, span, stands_for)
    } else {
        Diagnostic::error(codes::WILDCARD, span, stands_for)
            .with_hint("write that in its place")
            .with_extension_hint("or turn on `PartialTypeSignatures`", "PartialTypeSignatures")
    };
    note_reduction(&mut diagnostic, &mut printer, ty, normal);
    diagnostic
}

/// The top-level values that need no qualifier, each with its name: the module's own first.
fn unqualified<'a>(cx: &Cx<'a>) -> Vec<(&'a str, DefId)> {
    let own =
        cx.module.defined.iter().filter(|&&def| cx.defs[def].sort.namespace() == Namespace::Value);
    let imports = cx.module.import_scopes.iter().filter(|import| !import.is_qualified);
    let imported = imports.flat_map(|import| import.exports()).filter_map(|export| {
        let is_value = !matches!(export.sort, ExportSort::Type | ExportSort::Label);
        is_value.then_some((&*export.label, DefId(export.name)))
    });
    let mut all = Vec::new();
    let mut meanings = FxHashMap::default();
    for (name, def) in own.map(|&def| (cx.name(def), def)).chain(imported) {
        let meaning = meanings.entry(name).or_insert_with(|| {
            all.push((name, def));
            Some(def)
        });
        // An ambiguous name would be a new error.
        meaning.take_if(|first| *first != def);
    }
    all.retain(|(name, _)| meanings[name].is_some());
    all
}

/// The names that have the hole's type, the best first.
fn fitting<'a>(
    cx: &mut Cx<'a>,
    settings: &Settings<'_>,
    hole: &Hole<'_>,
    locals: &[(LocalId, Ty)],
) -> Vec<&'a str> {
    let Some(mut expectation) = Expectation::new(cx, hole.ty, hole.givens, MOST_TRIALS) else {
        return Vec::new();
    };
    // `x = x` has the right type, and never ends.
    let defined = settings.result_of(hole.span);
    let mut found = Vec::new();
    for &(local, ty) in locals.iter().filter(|&&(local, _)| Some(Variable::Local(local)) != defined)
    {
        found.push((expectation.fit(cx, ty), cx.variable_name(Variable::Local(local))));
    }
    for (name, def) in unqualified(cx) {
        let is_shadowed = locals.iter().any(|&(local, _)| cx.module.locals[local].name == name);
        let is_useless = Some(Variable::Global(def)) == defined || name == "undefined";
        if !is_shadowed && !is_useless {
            found.push((expectation.fit_value(cx, def), name));
        }
    }
    cx.solver.take_inaccessible();
    found.retain(|(fit, _)| matches!(fit, Fit::Exact | Fit::Generic));
    found.sort_by_key(|&(fit, _)| fit);
    found.into_iter().take(MOST_FITS).map(|(_, name)| name).collect()
}

fn prefix_form(name: &str) -> String {
    let is_word = name.starts_with(|first: char| first.is_alphabetic() || "_([".contains(first));
    if is_word { name.to_owned() } else { format!("({name})") }
}

/// The type of a hole, what is bound and given around it, and what fits.
pub(crate) fn describe(cx: &mut Cx<'_>, settings: &Settings<'_>, hole: &Hole<'_>) -> Diagnostic {
    let &Hole { name, span, ty, givens } = hole;
    let scope = cx.module.holes.iter().take(MOST_HOLES).find(|(at, _)| *at == span);
    let typed = |&local: &LocalId| Some((local, settings.type_of(Variable::Local(local))?));
    let locals = Vec::from_iter(scope.iter().flat_map(|(_, locals)| locals).filter_map(typed));
    let shown = Vec::from_iter(locals.iter().map(|&(_, ty)| ty).take(MOST_BINDINGS).chain([ty]));
    Synonyms::of(cx).refold(cx, &shown);
    let fits = if scope.is_some() { fitting(cx, settings, hole, &locals) } else { Vec::new() };
    let normal = normal_form(cx, ty);

    let mut printer = cx.printer();
    let message = format!("the hole `{name}` has type `{}`", printer.print(ty));
    let mut error = Diagnostic::error(codes::HOLE, span, message);
    for &given in givens {
        error.notes.push(format!("`{}` is given", printer.print(cx.store[given].pred)));
    }
    note_reduction(&mut error, &mut printer, ty, normal);
    for &(local, ty) in locals.iter().take(MOST_BINDINGS) {
        let name = prefix_form(&cx.module.locals[local].name);
        error.notes.push(format!("`{name} :: {}` is in scope", printer.print_signature(ty)));
    }
    // A hole in backticks is wider than its name.
    let is_plain = (span.end - span.start) as usize == name.len();
    for name in fits.into_iter().map(prefix_form) {
        let hint = format!("`{name}` fits");
        error = if is_plain {
            error.with_fix(hint, [Edit::replace(span, name)])
        } else {
            error.with_hint(hint)
        };
    }
    error
}
