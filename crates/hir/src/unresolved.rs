//! Names that are not in scope, and the imports that would bring them.
//!
//! Lowering sees only the modules that are imported, so whoever knows the others offers them here.

use tyfam_diagnostics::{Diagnostic, Edit, Span};
use tyfam_interface::{ExportSort, Exports, Namespace};
use tyfam_release::PRELUDE;
use tyfam_syntax::{Kind, Node};

use crate::{Name, codes};

/// A name that no import has.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Unresolved {
    span: Span,
    namespace: Namespace,
    qualifier: Name,
    base: Name,
    /// Where an import can be inserted, and what must follow it there.
    site: (u32, String),
}

/// A module that exports a name.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Offer {
    /// The likeliest to be meant is the least.
    rank: (bool, u8, bool, usize, bool, usize),
    /// The module.
    pub module: Name,
    /// The declaration that imports the name.
    pub import: String,
    /// Whether the name is a word, and the module is the project's own or in `base`.
    is_near: bool,
}

impl Offer {
    /// Whether the name's qualifier is a part of the module's name, as `Map` is of `Data.Map`.
    pub fn is_named(&self) -> bool {
        let (is_unnamed, ..) = self.rank;
        !is_unnamed
    }
}

/// How an import list names the export `label`.
pub(crate) fn import_item(exports: &Exports, namespace: Namespace, label: &str) -> Option<String> {
    let is_symbol = |name: &str| !name.starts_with(|it: char| it.is_alphabetic() || it == '_');
    let written = |name: &str| if is_symbol(name) { format!("({name})") } else { name.to_owned() };
    let export = exports.named(namespace, label).next()?;
    let parent = export.parent.and_then(|parent| exports.all().iter().find(|it| it.name == parent));
    match (export.sort, parent) {
        (ExportSort::Constructor, Some(parent)) => {
            Some(format!("{}({})", written(&parent.label), written(label)))
        }
        // These would need an extension.
        (ExportSort::Constructor, None) => None,
        (ExportSort::Type, _) if is_symbol(label) && !label.starts_with(':') => None,
        _ => Some(written(label)),
    }
}

impl Unresolved {
    /// `None` in a module with nothing after its header to put an import before.
    pub(crate) fn new(
        span: Span,
        namespace: Namespace,
        name: tyfam_syntax::Name<'_>,
        root: Node<'_>,
    ) -> Option<Unresolved> {
        let first = root.parts().find(|it| it.kind() != Kind::Header)?;
        let header = root.child(Kind::Header).map_or(0, |it| it.range().end as usize);
        let text = root.text();
        let mut at = first.range().start as usize;
        let line = text[..at].rfind('\n').map_or(0, |it| it + 1);
        let indentation = text[line..at].chars().map(|it| if it == '\t' { it } else { ' ' });
        let mut after = format!("\n{}", String::from_iter(indentation));
        if root.has(Kind::LBrace) {
            after = "; ".to_owned();
        } else if first.kind() != Kind::Import && line == at {
            // A declaration keeps the comment above it.
            at = text[header..at].rfind("\n\n--").map_or(at, |it| header + it + 2);
            after.push('\n');
        }
        let qualifier = name.qualifier.into();
        let base = name.base.into();
        Some(Unresolved { span, namespace, qualifier, base, site: (at as u32, after) })
    }

    /// What `module` can do for the name. `distance` is least for the modules to be preferred, and
    /// `defines` tells whether the module defines an entity itself.
    pub fn offer(
        &self,
        (module, distance): (&str, u8),
        exports: &Exports,
        defines: impl Fn(tyfam_interface::Name) -> bool,
    ) -> Option<Offer> {
        let export = exports.named(self.namespace, &self.base).next()?;
        let qualifier = self.qualifier.as_str();
        let import = match import_item(exports, self.namespace, &self.base) {
            _ if qualifier == module => format!("import qualified {module}"),
            _ if !qualifier.is_empty() => format!("import qualified {module} as {qualifier}"),
            // An explicit import would take the place of the implicit one.
            Some(item) if module != PRELUDE => format!("import {module} ({item})"),
            _ => format!("import {module}"),
        };
        // Each letter of `BS` or `Map` is in the module's name, in order, from the start of a part.
        let is_abbreviated = module.match_indices(|it| qualifier.starts_with(it)).any(|(at, _)| {
            let mut letters = module[at..].chars();
            qualifier.chars().all(|wanted| letters.any(|it| it == wanted))
        });
        if !qualifier.is_empty() && !is_abbreviated {
            return None;
        }
        let is_named = module.split('.').any(|it| it == qualifier);
        let is_internal =
            module.starts_with("GHC.") || module.split('.').any(|it| it == "Internal");
        let depth = if module == PRELUDE { 0 } else { module.matches('.').count().max(1) };
        let rank = (!is_named, distance, is_internal, depth, !defines(export.name), module.len());
        let is_near = distance <= 1 && self.base.starts_with(char::is_alphabetic);
        Some(Offer { rank, module: module.into(), import, is_near })
    }

    /// Where it is written.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Its error among `diagnostics`, unless a repair has explained that.
    pub fn error<'d>(&self, diagnostics: &'d mut [Diagnostic]) -> Option<&'d mut Diagnostic> {
        diagnostics.iter_mut().find(|it| it.span == self.span && it.code == codes::NOT_IN_SCOPE)
    }

    /// Adds an offer to its error. One that `is_harmless` comes with its edit.
    pub fn suggest(&self, offer: &Offer, is_harmless: bool, error: &mut Diagnostic) {
        let (at, after) = &self.site;
        let hint = format!("add `{}`", offer.import);
        if error.hints.contains(&hint) {
            return;
        }
        if !is_harmless {
            // A fix that is left has been tried, and works.
            return error.hints.extend(error.fixes.is_empty().then_some(hint));
        }
        let edit =
            Edit::replace(Span::new(self.span.file, *at, *at), format!("{}{after}", offer.import));
        // A name that looks alike, and has lost its fix, does not fit.
        error.hints.retain(|hint| error.fixes.iter().any(|fix| fix.message == *hint));
        *error = error.clone().with_fix(hint, [edit]);
        // The very name is likelier than one that looks like it.
        if error.fixes.len() == 1 || offer.is_near {
            error.hints.rotate_right(1);
            error.fixes.rotate_right(1);
        }
    }
}
