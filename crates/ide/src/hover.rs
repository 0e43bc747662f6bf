//! The type at a place, what that reduces to, and the equalities that hold there.

use std::fmt::Write;

use tyfam_diagnostics::Span;
use tyfam_hir::Referent;

use crate::document::{Document, prefix_form};

/// A longer expression is shown as `_`.
const LONGEST_QUOTED: usize = 60;

/// How a text for the user is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    /// As it is to be shown.
    Plain,
    /// In Markdown, with the program's own text escaped.
    Markdown,
}

/// What there is to say about a place.
#[derive(Debug)]
pub struct Hover {
    /// The name or the expression there.
    pub span: Span,
    /// Its type, and what else is known of it.
    pub text: String,
}

/// A block of Haskell, in a fence that nothing in it can close.
fn code(lines: &[String], kind: Markup) -> String {
    let text = lines.join("\n");
    if kind == Markup::Plain {
        return text + "\n";
    }
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}haskell\n{text}\n{fence}\n")
}

/// A sentence in which only what is between backquotes is markup.
fn prose(text: &str, kind: Markup) -> String {
    if kind == Markup::Plain {
        return text.to_owned();
    }
    let escaped = |piece: &str| {
        piece
            .chars()
            .flat_map(|c| "\\*_[]<>&!#~|".contains(c).then_some('\\').into_iter().chain([c]))
            .collect()
    };
    let pieces = text.split('`').enumerate();
    Vec::from_iter(
        pieces.map(|(index, it)| if index % 2 == 0 { escaped(it) } else { it.to_owned() }),
    )
    .join("`")
}

impl Document<'_> {
    /// The type at a place, what that reduces to, and the equalities that hold there.
    pub fn hover(&mut self, offset: u32, kind: Markup) -> Option<Hover> {
        let name = self.name_at(offset).filter(|(span, _)| span.end > offset);
        let inspection = self.inspection.as_mut()?;
        let mut described = inspection.describe(offset);
        described.iter_mut().for_each(|found| found.span = inspection.module.written(found.span));
        let declared = name.and_then(|(_, referent)| {
            let Referent::Def(def) = referent else { return None };
            let ty = inspection.signature(def)?;
            let names = inspection.definitions.names();
            let module = names.module_of(def.0);
            let origin = (Some(module) != inspection.module.identity)
                .then(|| names.module_spelling(module).to_owned());
            Some((prefix_form(&inspection.definitions[def].name), ty, origin))
        });
        let mut value = String::new();
        let mut span = name.map(|(span, _)| span);
        let mut shown = None;
        if let Some(described) = &described {
            let written =
                &self.source.text[described.span.start as usize..described.span.end as usize];
            let is_short = written.len() <= LONGEST_QUOTED && !written.contains('\n');
            let subject = match &declared {
                Some((name, ..)) if span == Some(described.span) => name,
                _ if is_short => written,
                _ => "_",
            };
            value += &code(&[format!("{subject} :: {}", described.ty)], kind);
            span = Some(described.span);
            shown = Some(&described.ty);
            if let Some(normal) = &described.normal_form {
                let _ = write!(value, "\nReduces to\n{}", code(std::slice::from_ref(normal), kind));
            }
            for reason in &described.stuck {
                let _ = writeln!(value, "\nStuck: {}", prose(reason, kind));
            }
            if !described.givens.is_empty() {
                let _ = write!(value, "\nEqualities in scope\n{}", code(&described.givens, kind));
            }
        }
        if let Some((name, ty, origin)) = &declared {
            if shown != Some(ty) {
                value += if value.is_empty() { "" } else { "\nDeclared as\n" };
                value += &code(&[format!("{name} :: {ty}")], kind);
            }
            value.extend(origin.as_ref().map(|it| format!("\nFrom `{it}`\n")));
        }
        if value.is_empty() { None } else { Some(Hover { span: span?, text: value }) }
    }
}
