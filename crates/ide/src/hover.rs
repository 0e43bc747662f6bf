//! What there is to say about a place: its type, what that reduces to, and the documentation of its name.

use std::fmt::Write;

use tyfam_diagnostics::Span;
use tyfam_engine::Provider;
use tyfam_hir::{DefId, Referent};
use tyfam_infer::Described;

use crate::document::Document;
use crate::haddock;
use crate::markup::Markup;
use crate::scope::presumed;
use crate::words::{line_after, prefix_form};

/// A longer expression is shown as `_`.
const LONGEST_QUOTED: usize = 60;

/// What there is to say about a place.
#[derive(Debug)]
pub struct Hover {
    /// The name or the expression there.
    pub span: Span,
    /// Its type, and what else is known of it.
    pub text: String,
}

fn explain(subject: &str, described: &Described, markup: Markup) -> String {
    let mut text = markup.block(&format!("{subject} :: {}", described.ty));
    if let Some(normal) = &described.normal_form {
        let _ = write!(text, "\nReduces to\n{}", markup.block(normal));
    }
    for reason in &described.stuck {
        let _ = writeln!(text, "\nStuck: {}", markup.prose(reason));
    }
    if !described.givens.is_empty() {
        let _ =
            write!(text, "\nEqualities in scope\n{}", markup.block(&described.givens.join("\n")));
    }
    text
}

impl Document<'_> {
    fn hover_on_import(&self, offset: u32, markup: Markup) -> Option<Hover> {
        let (provider, span) = self.snapshot.imported_at(self.file, offset)?;
        let mut text = markup
            .block(&format!("module {}", &self.text()[span.start as usize..span.end as usize]));
        let comment = match provider {
            Provider::Source(id) => self.summary(id)?.documentation.clone(),
            Provider::Installed(module) => {
                let environment = self.environment()?;
                text.extend(
                    environment.package(module).map(|package| format!("\nFrom `{package}`\n")),
                );
                environment.documentation(module).and_then(|all| all.header.clone())
            }
        };
        text.extend(comment.map(|comment| format!("\n{}", haddock::render(&comment, markup))));
        Some(Hover { span, text })
    }

    /// Adds what is declared of an entity to `text`, which shows the type `shown` already.
    fn add_declaration_of(
        &mut self,
        def: DefId,
        shown: Option<&str>,
        markup: Markup,
        text: &mut String,
    ) {
        let name = self
            .inspection
            .as_ref()
            .map(|inspection| prefix_form(&inspection.definitions[def].name));
        let declaration = self.type_declaration(def);
        let ty = self.signature(def).filter(|ty| match shown {
            // A signature has no `forall` at its start.
            Some(shown) => {
                declaration.is_none() && shown != ty && !shown.ends_with(&format!(". {ty}"))
            }
            None => true,
        });
        if let Some((name, ty)) = name.zip(ty) {
            *text += if text.is_empty() { "" } else { "\nDeclared as\n" };
            *text += &markup.block(&format!("{name} :: {ty}"));
        }
        let declaration = declaration.map(|declaration| markup.block(&declaration));
        let origin = self.origin(def).map(|origin| origin + "\n");
        for part in [declaration, self.documentation(def, markup), origin].into_iter().flatten() {
            *text += if text.is_empty() { "" } else { "\n" };
            *text += &part;
        }
    }

    /// The type at a place, what that reduces to and the equalities that hold there. For a name, also its
    /// declaration, its documentation and where it is from.
    pub fn hover(&mut self, offset: u32, markup: Markup) -> Option<Hover> {
        if let Some(hover) = self.hover_on_import(offset, markup) {
            return Some(hover);
        }
        if let Some((def, span)) = presumed(self.inspection.as_ref()?, offset) {
            let mut text = String::new();
            self.add_declaration_of(def, None, markup, &mut text);
            return (!text.is_empty()).then_some(Hover { span, text });
        }
        let source = self.text();
        let has_more = !line_after(source, offset).trim().is_empty();
        let name = self.occurrence_at(offset).filter(|name| name.span.end > offset || !has_more);
        let inspection = self.inspection.as_mut()?;
        let mut described =
            inspection.describe(name.map_or(offset, |name| offset.min(name.span.end - 1)));
        described.iter_mut().for_each(|found| found.span = inspection.module.written(found.span));
        let def = name.and_then(|name| match name.referent {
            Referent::Def(def) => Some(def),
            Referent::Local(_) | Referent::TypeVar(_) => None,
        });
        // The label of a field has no type of its own, and that of the record around it would mislead.
        let is_label =
            def.is_some_and(|def| inspection.definitions[def].sort == tyfam_hir::DefSort::Field);
        described.take_if(|found| is_label && Some(found.span) != name.map(|name| name.span));

        let mut text = String::new();
        if let Some(described) = &described {
            let written = source.get(described.span.start as usize..described.span.end as usize)?;
            let is_short = written.len() <= LONGEST_QUOTED && !written.contains('\n');
            let subject = match def {
                Some(def) if name.is_some_and(|name| name.span == described.span) => {
                    &prefix_form(&inspection.definitions[def].name)
                }
                _ if is_short => written,
                _ => "_",
            };
            text = explain(subject, described, markup);
        }
        if let Some(def) = def {
            self.add_declaration_of(
                def,
                described.as_ref().map(|found| &*found.ty),
                markup,
                &mut text,
            );
        }
        let span = described.map(|found| found.span).or(name.map(|name| name.span))?;
        (!text.is_empty()).then_some(Hover { span, text })
    }
}
