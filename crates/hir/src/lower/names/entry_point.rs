//! The function that a program starts with.

use super::NameStage;
use crate::problem::Naming;
use crate::scope::Candidates;
use tyfam_diagnostics::Span;
use tyfam_interface::Exports;
use tyfam_interface::Namespace;
use tyfam_syntax::{Node, header_flags};

use crate::{DefId, Referent, Usage};

/// The module and the function: `Main.main`, unless `-main-is` says otherwise.
fn entry_point<'a>(text: &'a str, main_is: Option<&'a str>) -> (&'a str, &'a str) {
    let flags = header_flags(text);
    let named = flags.iter().rev().find_map(|flag| flag.text.strip_prefix("-main-is"));
    let name = named.or(main_is).map_or("Main", str::trim);
    let (module, last) = name.rsplit_once('.').unwrap_or(("Main", name));
    if last.starts_with(char::is_uppercase) { (name, "main") } else { (module, last) }
}

impl<'a, T, E> NameStage<'a, T, E> {
    /// The `main` that the module exports and the one that it defines, if it is a program's.
    pub(crate) fn entry_point(
        &mut self,
        header: Option<Node<'a>>,
        exports: &Exports,
        main_is: Option<&'a str>,
    ) -> Vec<(DefId, Span)> {
        let mut found = Vec::new();
        let (module, main) = entry_point(self.root.text(), main_is);
        if module != self.globals.top.module {
            return found;
        }
        let start = header.map_or(Span::new(self.file, 0, 0), |header| self.span(header.first()));
        let mut exported =
            exports.named(Namespace::Value, main).map(|it| DefId(it.name)).collect::<Candidates>();
        let is_exported = header.is_none() || !exported.is_empty();
        if header.is_none() || !is_exported {
            exported = self.globals.top.candidates(Namespace::Value, Some(""), main);
        }
        let problem = match exported[..] {
            _ if self.explained.contains(main) => return found,
            [] if header.is_none() => Naming::NoMainOrHeader(main.to_string()),
            [] => Naming::NoMain { module: module.to_string(), main: main.to_string() },
            [def] => {
                self.note_use(def);
                self.note_implied(start, "", Referent::Def(def), Usage::Use);
                let own = self.globals.definitions[def].span.filter(|span| span.file == self.file);
                found.push((def, own.unwrap_or(start)));
                for other in self.globals.top.candidates(Namespace::Value, Some(module), main) {
                    let own = self.globals.definitions[other]
                        .span
                        .filter(|span| span.file == self.file && other != def);
                    found.extend(own.map(|span| (other, span)));
                }
                if is_exported {
                    return found;
                }
                Naming::MainNotExported { module: module.to_string(), main: main.to_string() }
            }
            _ => Naming::AmbiguousMain(main.to_string()),
        };
        self.report_at(start, problem);
        found
    }
}
