//! Expansions as text, for people to read.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

use tyfam_hir::{DefId, Definitions, Module};
use tyfam_interface::{Name, Namespace};
use tyfam_syntax::hygiene::{self, Origin};
use tyfam_syntax::{Extension, Kind, Node, Parse};

use crate::names::is_symbol;

/// The syntax that a splice may give in a module without these.
const SYNTAX: [(Extension, &[Kind]); 13] = [
    (Extension::BangPatterns, &[Kind::Bang]),
    (Extension::ExplicitForAll, &[Kind::Forall]),
    (Extension::ImplicitParams, &[Kind::ImplicitVar]),
    (Extension::LambdaCase, &[Kind::LambdaCase]),
    (Extension::LinearTypes, &[Kind::LinearFunction]),
    (
        Extension::MagicHash,
        &[
            Kind::PrimInt,
            Kind::PrimWord,
            Kind::PrimFloat,
            Kind::PrimDouble,
            Kind::PrimChar,
            Kind::PrimString,
        ],
    ),
    (Extension::MultiWayIf, &[Kind::MultiIf]),
    (Extension::OverloadedLabels, &[Kind::Label]),
    (Extension::OverloadedRecordDot, &[Kind::Selection, Kind::Projection]),
    (Extension::RecursiveDo, &[Kind::Rec, Kind::MdoKw]),
    (Extension::TypeOperators, &[Kind::Chain]),
    (Extension::UnboxedSums, &[Kind::UnboxedSum]),
    (Extension::UnboxedTuples, &[Kind::UnboxedTuple]),
];

/// The text of `tokens`, with each name as `spell` has it.
fn respelt<'a>(
    tree: &'a Parse,
    tokens: impl Iterator<Item = Node<'a>>,
    mut spell: impl FnMut(Node<'a>, tyfam_syntax::Name<'a>) -> String,
) -> String {
    let whole = tree.root().text();
    let mut text = String::new();
    let mut last_end = None;
    for token in tokens {
        let Range { start, end } = token.range();
        text += whole.get(last_end.unwrap_or(start) as usize..start as usize).unwrap_or_default();
        last_end = Some(end);
        match token.name() {
            Some(name) => text += &spell(token, name),
            None => text += token.text(),
        }
    }
    text
}

/// The generated code at these positions, with short names, and at most `most` characters of it.
pub fn excerpt(tree: &Parse, range: Range<u32>, most: usize) -> String {
    let is_inside = |token: &Node<'_>| token.is_generated() && range.contains(&token.range().start);
    let spell = |token: Node<'_>, name: tyfam_syntax::Name<'_>| match Origin::of(name.qualifier) {
        Some(_) => name.base.to_owned(),
        None => token.text().to_owned(),
    };
    let text = respelt(tree, tree.root().tokens().filter(is_inside).take(most), spell);
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

struct Printer<'a> {
    tree: &'a Parse,
    module: &'a Module,
    definitions: &'a Definitions,
    /// A module that the file could import for an entity.
    exporter: &'a dyn Fn(Name) -> Option<String>,
    imports: BTreeSet<String>,
    kinds: BTreeSet<Kind>,
    needs_hash: bool,
}

impl<'a> Printer<'a> {
    fn spell(&mut self, token: Node<'a>, name: tyfam_syntax::Name<'a>) -> String {
        self.needs_hash |= !is_symbol(name.base) && name.base.contains('#');
        if let Some(origin) = Origin::of(name.qualifier) {
            return self.global(origin, name.base);
        }
        let Some((base, number)) = hygiene::split(name.base) else {
            return token.text().to_owned();
        };
        let is_top_level =
            self.module.defined.iter().any(|&def| self.definitions[def].name == base);
        if number == "0" || is_top_level || is_symbol(base) || base.ends_with('#') {
            base.to_owned()
        } else {
            format!("{base}'{number}")
        }
    }

    fn global(&mut self, origin: Origin<'_>, base: &str) -> String {
        let names = self.definitions.names();
        let home = names.module(origin.unit, origin.module);
        let label =
            base.strip_prefix("$sel:").and_then(|rest| rest.split(':').next()).unwrap_or(base);
        if Some(home) == self.module.identity {
            return format!("{}.{label}", self.module.name);
        }
        let spelling = origin
            .constructor
            .map_or(base.to_owned(), |constructor| format!("$sel:{base}:{constructor}"));
        let entities = [Namespace::Type, Namespace::Value]
            .map(|namespace| names.name(home, namespace, &spelling));
        let declared = Vec::from_iter(
            entities
                .into_iter()
                .filter(|&one| self.definitions.modules().declaration(one).is_some()),
        );
        let has_all = |scope: &&tyfam_hir::ImportScope| {
            declared.iter().all(|&one| scope.get(names.namespace(one), label) == Some(DefId(one)))
        };
        if let Some(scope) = self.module.import_scopes.iter().find(has_all) {
            return format!("{}.{label}", scope.qualifier);
        }
        let exporter = declared.iter().rev().find_map(|&one| (self.exporter)(one));
        let module = exporter.unwrap_or_else(|| origin.module.to_owned());
        self.imports.insert(format!("import qualified {module}"));
        format!("{module}.{label}")
    }

    fn generated(&mut self, node: Node<'a>) -> String {
        // A method is defined under its bare name, which must be in scope.
        let members = node.child(Kind::Decls).filter(|_| node.kind() == Kind::Instance);
        let heads = members.into_iter().flat_map(Node::parts).filter_map(|member| {
            member.tokens().find(|token| token.name().is_some()).map(|token| token.range().start)
        });
        let heads = BTreeSet::from_iter(heads);
        let mut pending = vec![node];
        while let Some(inner) = pending.pop() {
            self.kinds.insert(inner.kind());
            pending.extend(inner.children());
        }
        respelt(self.tree, node.tokens(), |token, name| {
            let spelt = self.spell(token, name);
            let is_method =
                heads.contains(&token.range().start) && Origin::of(name.qualifier).is_some();
            if is_method { name.base.to_owned() } else { spelt }
        })
    }
}

/// The module, with each splice replaced by what it gave.
pub fn print(
    tree: &Parse,
    module: &Module,
    definitions: &Definitions,
    exporter: &dyn Fn(Name) -> Option<String>,
) -> String {
    let mut printer = Printer {
        tree,
        module,
        definitions,
        exporter,
        imports: BTreeSet::new(),
        kinds: BTreeSet::new(),
        needs_hash: false,
    };
    let written = &tree.root().text()[..tree.written_length() as usize];
    let is_declaration = |part: &Node<'_>| !matches!(part.kind(), Kind::Header | Kind::Import);
    let Some(first) = tree.root().parts().filter(is_declaration).find(|part| !part.is_generated())
    else {
        return written.to_owned();
    };
    let first = first.range().start;
    let indent =
        &written[written[..first as usize].rfind('\n').map_or(0, |end| end + 1)..first as usize];
    let separator = if indent.trim().is_empty() && !tree.root().has(Kind::LBrace) {
        format!("\n{indent}")
    } else {
        "; ".to_owned()
    };

    // Each range of the file, in order, with what replaces it.
    let mut edits: Vec<(Range<u32>, String)> = Vec::new();
    let mut end = first;
    for part in tree.root().parts().filter(is_declaration) {
        if part.is_generated() {
            edits.push((end..end, separator.clone() + &printer.generated(part)));
            continue;
        }
        end = part.range().end;
        let mut pending = vec![part];
        while let Some(node) = pending.pop() {
            match node.kind() {
                Kind::SpliceDeclaration => edits.push((node.range(), String::new())),
                Kind::Expanded => {
                    edits.push((node.range(), format!("({})", printer.generated(node.first()))))
                }
                _ => pending.extend(Vec::from_iter(node.children()).into_iter().rev()),
            }
        }
    }
    let imports = printer.imports.iter().map(|import| format!("{import}{separator}"));
    edits.insert(0, (first..first, imports.collect()));

    let mut text = String::new();
    let is_needed = |(extension, kinds): &&(Extension, &[Kind])| {
        kinds.iter().any(|kind| printer.kinds.contains(kind))
            || *extension == Extension::MagicHash && printer.needs_hash
    };
    for (extension, _) in
        SYNTAX.iter().filter(is_needed).filter(|(extension, _)| !tree.extensions().has(*extension))
    {
        let _ = writeln!(text, "{{-# LANGUAGE {} #-}}", extension.name());
    }
    let mut copied = 0;
    for (range, replacement) in edits {
        text += &written[copied..range.start as usize];
        text += &replacement;
        copied = range.end as usize;
    }
    text + &written[copied..]
}
