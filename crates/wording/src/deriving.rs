//! A missing instance that the module could derive.

use tyfam_context::Cx;
use tyfam_diagnostics::Edit;
use tyfam_hir::{Body, Deriving, Extension, Known, Strategy, TypeKind};
use tyfam_interface::Namespace;
use tyfam_types::{Ty, TyConSort};

use crate::fixes::{self, Hint};
use crate::show;

/// The hint to derive `pred`, if it is a stock class of one of the module's own types.
pub(crate) fn hint(cx: &Cx<'_>, pred: Ty) -> Option<Hint> {
    use Known::*;
    let (class, args) = cx.store.as_con_app(pred)?;
    let class = cx.imported_as(class)?;
    let (subject, _) = cx.store.as_con_app(*args.last()?)?;
    let stock =
        [Generic, Data, Ix, Eq, Ord, Show, Read, Enum, Bounded, Functor, Foldable, Traversable];
    let is_newtype = cx.store[subject].sort == TyConSort::Newtype;
    let may_coerce = is_newtype && cx.module.language.has(Extension::GeneralizedNewtypeDeriving);
    let known =
        stock.into_iter().chain(may_coerce.then_some(Num)).find(|&known| cx.is(class, known))?;
    let mut declarations = cx.module.type_groups.iter().flat_map(|group| &group.declarations);
    let declaration = declarations.find(|it| cx.env.tycon(it.head.def) == Some(subject))?;
    let Body::Data(body) = &declaration.body else { return None };
    let mut constructors = body.constructors.iter();
    if !constructors
        .all(|it| it.result.is_none() && it.explicit.is_empty() && it.context.is_empty())
    {
        return None;
    }
    let derives = |known: Known, derived: &Deriving| matches!(cx.module.types[derived.signature.body].kind, TypeKind::Con(def) if cx.is(def, known));
    let name = cx.name(class);
    let has_eq = body.deriving.iter().any(|derived| derives(Eq, derived));
    let classes = if known == Ord && !has_eq {
        format!("{}, {name}", Eq.spelling())
    } else {
        name.to_owned()
    };
    let is_stock = |derived: &&Deriving| matches!(derived.strategy, None | Some(Strategy::Stock));
    let last = body
        .deriving
        .iter()
        .rfind(is_stock)
        .map(|derived| cx.module.types[derived.signature.body].span);
    let ty = show::tycon(cx, subject);
    let edits = match last {
        _ if fixes::in_scope(cx, Namespace::Type, name) != Some(class) => Vec::new(),
        None => vec![Edit::after(declaration.span, format!(" deriving ({classes})"))],
        // A class that ends the declaration has no parentheses.
        Some(last) if last.end == declaration.span.end => {
            vec![Edit::before(last, "("), Edit::after(last, format!(", {classes})"))]
        }
        Some(last) => vec![Edit::after(last, format!(", {classes}"))],
    };
    let label = match (body.deriving.iter().find(is_stock), last) {
        (Some(first), Some(last)) => {
            let clause = cx.module.types[first.signature.body].span.cover(last);
            Some((clause, format!("`{ty}` does not derive `{name}` here")))
        }
        _ => cx.defs[declaration.head.def]
            .span
            .map(|span| (span, format!("`{ty}` does not derive `{name}`"))),
    };
    Some(Hint { text: format!("derive `{name}` for `{ty}`"), edits, label })
}
