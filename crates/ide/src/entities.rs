//! What can be said of a top-level entity, wherever it is declared.

use tyfam_diagnostics::Span;
use tyfam_hir::{DefId, DefSort};
use tyfam_interface::Namespace;

use crate::document::Document;
use crate::markup::Markup;
use crate::words::line_before;
use crate::{haddock, printing};

/// A longer declaration is cut.
const MOST_LINES: usize = 40;

fn cut(text: &str) -> String {
    let mut lines = Vec::from_iter(text.lines().take(MOST_LINES + 1));
    if let Some(last) = lines.get_mut(MOST_LINES) {
        *last = "  …";
    }
    lines.join("\n")
}

impl Document<'_> {
    /// An entity's comment, in Haddock's markup.
    pub(crate) fn comment(&self, def @ DefId(name): DefId) -> Option<String> {
        if let Some(definer) = self.definer(def) {
            return self.summary(definer)?.declaration(def)?.documentation.clone();
        }
        let module = self.inspection.as_ref()?.definitions.names().module_of(name);
        self.environment()?.documentation(module)?.entities.get(&name).cloned()
    }

    /// The comments on the parts of an installed value's signature, with their positions.
    pub(crate) fn argument_comments(&self, def @ DefId(name): DefId) -> Vec<(u32, String)> {
        let find = || {
            let module = self.inspection.as_ref()?.definitions.names().module_of(name);
            self.environment()?.documentation(module)?.arguments.get(&name).cloned()
        };
        if self.definer(def).is_some() { Vec::new() } else { find().unwrap_or_default() }
    }

    /// An entity's documentation, with its `DEPRECATED` or `WARNING` pragma.
    pub fn documentation(&self, def: DefId, markup: Markup) -> Option<String> {
        let mut parts = Vec::new();
        if self.inspection.as_ref()?.definitions[def].deprecation.is_some() {
            parts.push("It is deprecated, or has a warning.".to_owned());
        }
        parts.extend(self.comment(def));
        let arguments = self.argument_comments(def).into_iter();
        parts
            .extend(arguments.map(|(position, text)| format!("{}. {}", position + 1, text.trim())));
        (!parts.is_empty()).then(|| haddock::render(&parts.join("\n\n"), markup))
    }

    /// The type of a value or the kind of a type. An imported one is not copied into the module's store.
    pub(crate) fn signature(&mut self, def: DefId) -> Option<String> {
        let is_own = self.definer(def) == Some(self.id);
        let inspection = self.inspection.as_mut()?;
        if !is_own {
            return printing::signature(&**inspection.definitions.modules(), def);
        }
        let text = inspection.signature(def)?;
        let body = text.strip_prefix("forall ").and_then(|rest| rest.split_once(". "));
        Some(
            body.filter(|(binders, _)| !binders.contains("->"))
                .map_or(&*text, |(_, body)| body)
                .to_owned(),
        )
    }

    /// A type of the project as it is written. A class has only its head and the signatures in it.
    fn written_declaration(&self, def: DefId) -> Option<String> {
        let definer = self.definer(def)?;
        let summary = self.summary(definer)?;
        let text = &self.snapshot.modules().text(definer).reading.source.text;
        let at = |span: Span| text.get(span.start as usize..span.end as usize);
        let whole = summary.declaration(def)?.span;
        if self.inspection.as_ref()?.definitions[def].sort != DefSort::Class {
            let margin = format!("\n{}", " ".repeat(line_before(text, whole.start).len()));
            return Some(at(whole)?.replace(&margin, "\n"));
        }
        let is_member = |span: &Span| whole.start < span.start && span.end <= whole.end;
        let mut members =
            Vec::from_iter(summary.declarations.iter().map(|it| it.span).filter(is_member));
        members.dedup();
        let head = at(whole)?
            .split_inclusive(char::is_whitespace)
            .take_while(|word| word.trim() != "where");
        let opener = if members.is_empty() { "" } else { " where" };
        let members = members.into_iter().filter_map(|span| Some(format!("\n  {}", at(span)?)));
        Some(format!(
            "{}{opener}{}",
            String::from_iter(head).trim_end(),
            String::from_iter(members)
        ))
    }

    /// The declaration of a type or a class, with its constructors or methods.
    pub(crate) fn type_declaration(&self, def: DefId) -> Option<String> {
        let definitions = &self.inspection.as_ref()?.definitions;
        if definitions[def].sort.namespace() != Namespace::Type {
            return None;
        }
        let printed = || printing::declaration(&**definitions.modules(), def, &|_| String::new());
        self.written_declaration(def).or_else(printed).map(|text| cut(&text))
    }

    /// The module that defines an entity and its package, unless that is this module.
    pub(crate) fn origin(&self, def @ DefId(name): DefId) -> Option<String> {
        let inspection = self.inspection.as_ref()?;
        let names = inspection.definitions.names();
        let module = names.module_of(name);
        let mut text = format!("From `{}`", names.module_spelling(module));
        match self.definer(def) {
            Some(definer) if definer == self.id => return None,
            Some(_) => {}
            None => {
                let package = self.environment().and_then(|known| known.package(module));
                text += &format!(" in `{}`", package.as_deref().unwrap_or(names.unit(module)));
            }
        }
        let supplier = inspection.index.any_supplier(def, &inspection.definitions);
        let imported = supplier.map(|import| &inspection.index.imports[import.0].module);
        if let Some(imported) =
            imported.filter(|&imported| imported != names.module_spelling(module))
        {
            text += &format!(", through `{imported}`");
        }
        Some(text)
    }
}
