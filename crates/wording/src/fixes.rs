//! Hints that are edits.

use tyfam_context::Cx;
use tyfam_context::origin::Why;
use tyfam_context::problem::Failure;
use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_hir::{DefId, TypeId, TypeKind, Variable};
use tyfam_import::shapes;
use tyfam_interface::Namespace;
use tyfam_types::{Printer, Ty};

use crate::setting::Settings;

/// A next step, and the edits that carry it out if they are known to work.
pub(crate) struct Hint {
    pub text: String,
    pub edits: Vec<Edit>,
    /// A remark on the place to change, if that is far from the error.
    pub label: Option<(Span, String)>,
}

impl Hint {
    pub(crate) fn plain(text: impl Into<String>) -> Hint {
        Hint { text: text.into(), edits: Vec::new(), label: None }
    }

    pub(crate) fn add_to(self, mut diagnostic: Diagnostic) -> Diagnostic {
        if let Some((span, message)) = self.label {
            diagnostic = diagnostic.with_label(span, message);
        }
        if self.edits.is_empty() {
            diagnostic.with_hint(self.text)
        } else {
            diagnostic.with_fix(self.text, self.edits)
        }
    }
}

/// The top-level entity that a name without a qualifier means.
pub(crate) fn in_scope(cx: &Cx<'_>, namespace: Namespace, name: &str) -> Option<DefId> {
    let is_it =
        |&def: &DefId| cx.name(def) == name && cx.defs.names().namespace(def.0) == namespace;
    let own = cx.module.defined.iter().copied().find(is_it);
    own.or_else(|| imported(cx, namespace, name))
}

/// The entity that an import gives this name to, without a qualifier.
pub(crate) fn imported(cx: &Cx<'_>, namespace: Namespace, name: &str) -> Option<DefId> {
    let mut unqualified = cx.module.import_scopes.iter().filter(|it| !it.is_qualified);
    unqualified.find_map(|import| import.get(namespace, name))
}

/// Whether a type's name, with or without a qualifier, is in scope.
fn is_type_in_scope(cx: &Cx<'_>, word: &str) -> bool {
    let under = |(qualifier, name)| {
        let mut imports = cx.module.import_scopes.iter().filter(|it| it.qualifier == qualifier);
        imports.any(|it| it.get(Namespace::Type, name).is_some())
    };
    in_scope(cx, Namespace::Type, word).is_some() || word.rsplit_once('.').is_some_and(under)
}

/// Whether every name in a printed type is in scope.
fn can_be_written(cx: &Cx<'_>, text: &str) -> bool {
    let outside_strings = text.split('"').step_by(2);
    outside_strings.flat_map(|it| it.split(|c: char| " ()[],".contains(c))).all(|word| {
        match word.strip_prefix('\'') {
            Some("" | ":") => true,
            Some(name) => in_scope(cx, Namespace::Value, name).is_some(),
            None => {
                ["", "~", "->"].contains(&word)
                    || word.starts_with(|c: char| c.is_lowercase() || c.is_ascii_digit())
                    || is_type_in_scope(cx, word)
            }
        }
    })
}

/// The edits that add a predicate to the context of a written type.
fn extend_context(cx: &Cx<'_>, body: TypeId, pred: &str) -> Vec<Edit> {
    let types = &cx.module.types;
    let whole = cx.module.types[body].span;
    match &types[body].kind {
        TypeKind::Qualified(context, _) => match context[..] {
            [] => Vec::new(),
            [only] if types[only].span.start == whole.start => {
                vec![Edit::before(whole, "("), Edit::after(types[only].span, format!(", {pred})"))]
            }
            [.., last] => vec![Edit::after(types[last].span, format!(", {pred}"))],
        },
        // Its span may start inside parentheses, or its own variables may be the predicate's.
        TypeKind::Forall(..) => Vec::new(),
        _ => vec![Edit::before(whole, format!("{pred} => "))],
    }
}

/// The hint to assume what is wanted, whose text this is, in whatever binds its variables. If it is
/// part of a synonym, the whole synonym is assumed.
pub(crate) fn assumption(
    cx: &Cx<'_>,
    settings: &Settings<'_>,
    printer: &mut Printer<'_>,
    failure: &Failure,
    text: &str,
) -> Option<Hint> {
    if settings.is_static(failure.source.span) {
        return None;
    }
    let synonym = failure
        .source
        .predicate
        .filter(|pred| cx.log.abbreviations.contains_key(&cx.store.resolve(*pred)));
    let (wanted, text): (Vec<Ty>, _) = match synonym {
        Some(pred) => (vec![pred], printer.print(pred)),
        None => (failure.wanted.types().to_vec(), text.to_owned()),
    };
    let vars = shapes::rigid_vars(cx.store, &wanted);
    let source = cx.origins.binder(*vars.iter().max_by_key(|&&var| cx.store[var].level)?)?;
    let owner = match source.why {
        Why::Signature(Variable::Global(def)) if cx.env.methods.contains_key(&def) => return None,
        Why::Signature(name) => format!("the signature of `{}`", cx.variable_name(name)),
        Why::Instance => "the instance".to_owned(),
        Why::Match(con) => format!("the constructor `{}`", &cx.store[cx.store[con].name]),
        _ => return None,
    };
    let is_own_variable = |ty: Ty| {
        shapes::as_var(cx.store, ty).is_some_and(|var| {
            cx.origins.binder(var).is_some_and(|it| it.span == source.span)
                && printer.print(ty) == cx.store[cx.store[var].name]
        })
    };
    let is_exact = cx.store.free_variables(&wanted).into_iter().all(is_own_variable)
        && can_be_written(cx, &text);
    let edits = match settings.written_type(source.span) {
        Some(body) if is_exact => extend_context(cx, body, &text),
        _ => Vec::new(),
    };
    Some(Hint { text: format!("add `{text}` to the context of {owner}"), edits, label: None })
}
