//! The function that a program starts with.

use crate::scope::Candidates;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_interface::Exports;
use tyfam_interface::Namespace;
use tyfam_syntax::{Node, header_flags};

use super::Lower;
use crate::{DefId, codes};

/// The module and the function: `Main.main`, unless `-main-is` says otherwise.
fn entry_point<'a>(text: &'a str, main_is: Option<&'a str>) -> (&'a str, &'a str) {
    let flags = header_flags(text);
    let named = flags.iter().rev().find_map(|flag| flag.text.strip_prefix("-main-is"));
    let name = named.or(main_is).map_or("Main", str::trim);
    let (module, last) = name.rsplit_once('.').unwrap_or(("Main", name));
    if last.starts_with(char::is_uppercase) { (name, "main") } else { (module, last) }
}

impl<'a> Lower<'a, '_> {
    pub(super) fn entry_point(
        &mut self,
        root: Node<'a>,
        header: Option<Node<'a>>,
        exports: &Exports,
        main_is: Option<&'a str>,
    ) {
        let (module, main) = entry_point(root.text(), main_is);
        if module != self.top.module {
            return;
        }
        let start = header.map_or(Span::new(self.file, 0, 0), |header| self.span(header.first()));
        let error = |message: String| Diagnostic::error(codes::MISSING_MAIN, start, message);
        let mut exported =
            exports.named(Namespace::Value, main).map(|it| DefId(it.name)).collect::<Candidates>();
        let is_exported = header.is_none() || !exported.is_empty();
        if header.is_none() || !is_exported {
            exported = self.top.candidates(Namespace::Value, Some(""), main);
        }
        let error = match exported[..] {
            _ if self.excused.contains(main) => return,
            [] if header.is_none() => error(format!("`{main}` is not defined"))
                .with_note("a file with no header is the module `Main`, which must define `main`")
                .with_hint("define `main`, or start the file with `module Name where`"),
            [] => error(format!("the module `{module}` does not define `{main}`")),
            [def] => {
                self.note_use(def);
                let own = self.definitions[def].span.filter(|span| span.file == self.file);
                self.module.main.push((def, own.unwrap_or(start)));
                for other in self.top.candidates(Namespace::Value, Some(module), main) {
                    let own = self.definitions[other]
                        .span
                        .filter(|span| span.file == self.file && other != def);
                    self.module.main.extend(own.map(|span| (other, span)));
                }
                if is_exported {
                    return;
                }
                error(format!("the module `{module}` does not export `{main}`"))
            }
            _ => error(format!("more than one `{main}` is in scope")),
        };
        self.diagnostics.push(error);
    }
}
