//! Files to show for installed modules: their sources, or else what their interfaces declare.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_engine::Environment;
use tyfam_hir::DefId;
use tyfam_interface::{Export, ModuleName, Modules, Namespace};
use tyfam_syntax::{Extensions, Kind, Mode, Node, blank, parse};

use crate::document::Document;
use crate::printing;
use crate::tree::{descendants, function_name};

/// An installed module, or something that it defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Installed {
    pub(crate) module: ModuleName,
    pub(crate) entity: Option<DefId>,
}

/// A text about an installed module, for a front end to show and not to edit.
#[derive(Debug)]
pub struct DependencyFile {
    /// The name and the version of its package.
    pub package: String,
    /// The module's name.
    pub module: String,
    /// Whether the text is the module's source, and not made from its interface.
    pub is_source: bool,
    /// The text.
    pub text: Arc<str>,
    /// Where each name is first declared.
    names: FxHashMap<(Namespace, String), Range<u32>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    Source,
    Interface,
}

/// The files that have been made so far, by unit and module.
#[derive(Default)]
pub struct DependencyFiles(FxHashMap<(String, String, Origin), Option<Arc<DependencyFile>>>);

/// The name that a declaration of a type introduces, from its tokens up to `=` or `where`.
fn type_name(declaration: Node<'_>) -> Option<Node<'_>> {
    let is_end =
        |token: &Node<'_>| matches!(token.kind(), Kind::Equals | Kind::WhereKw | Kind::Bar);
    let tokens = Vec::from_iter(declaration.tokens().take_while(|token| !is_end(token)));
    let is_declaration = matches!(
        tokens.first()?.kind(),
        Kind::DataKw | Kind::NewtypeKw | Kind::TypeKw | Kind::ClassKw
    );
    if !is_declaration || matches!(tokens.get(1)?.kind(), Kind::InstanceKw | Kind::RoleKw) {
        return None;
    }
    let head = tokens.rsplit(|token| token.kind() == Kind::FatArrow).next()?;
    let mut depth = 0;
    let mut outermost = Vec::new();
    for (position, token) in head.iter().enumerate() {
        depth +=
            isize::from(token.kind() == Kind::LParen) - isize::from(token.kind() == Kind::RParen);
        let is_alone = head.get(position + 1).is_some_and(|next| next.kind() == Kind::RParen);
        let is_operator = matches!(token.kind(), Kind::ConSym | Kind::VarSym | Kind::Minus);
        if token.kind() == Kind::ConId || is_operator {
            outermost.push((depth - isize::from(is_operator && is_alone), *token));
        }
    }
    outermost.into_iter().min_by_key(|&(depth, _)| depth).map(|(_, token)| token)
}

/// The values that a declaration, or a part of one, introduces itself.
fn value_names(node: Node<'_>) -> Vec<Node<'_>> {
    match node.kind() {
        Kind::Signature | Kind::GadtConstructor | Kind::PatternSignature | Kind::Foreign => {
            node.before(Kind::DoubleColon).collect()
        }
        Kind::Binding => Vec::from_iter(function_name(node)),
        Kind::Constructor | Kind::PatternSynonym => {
            let body = tyfam_syntax::ast::Quantified::of(node.first()).body;
            let head = tyfam_syntax::ast::Application::of(body).head;
            vec![if head.kind() == Kind::Record { head.first() } else { head }]
        }
        // What does not parse, perhaps for a macro, still starts with its name.
        Kind::Error => {
            node.tokens().take(2).find(|token| token.name().is_some()).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// Where each top-level name of a text is first declared. It is read as it is, but for CPP's directives.
fn declared_names(
    text: &str,
    extensions: Extensions,
) -> FxHashMap<(Namespace, String), Range<u32>> {
    let mut code = text.to_owned();
    let mut start = 0;
    let mut is_continued = false;
    for line in text.split_inclusive('\n') {
        let end = start + line.len() as u32;
        if is_continued || line.starts_with('#') && !line.starts_with("#-}") {
            blank(&mut code, start..end);
            is_continued = line.trim_end().ends_with('\\');
        }
        start = end;
    }
    let tree = parse(&code, Mode::Module, extensions);
    let mut names = FxHashMap::default();
    let mut add = |namespace, node: Node<'_>| {
        if let Some((name, token)) =
            node.name().zip(node.tokens().find(|token| token.name().is_some()))
        {
            names.entry((namespace, name.base.to_owned())).or_insert(token.range());
        }
    };
    for declaration in tree.root().parts() {
        let own = type_name(declaration);
        own.into_iter().for_each(|name| add(Namespace::Type, name));
        let members =
            Vec::from_iter(declaration.child(Kind::Decls).into_iter().flat_map(Node::parts));
        let parts = match declaration.kind() {
            Kind::Data | Kind::DataInstance => {
                descendants(declaration).map(|(_, part)| part).collect()
            }
            Kind::Class => {
                members
                    .iter()
                    .filter_map(|&member| type_name(member))
                    .for_each(|name| add(Namespace::Type, name));
                members
            }
            Kind::Instance => {
                let data = members.into_iter().filter(|member| member.kind() == Kind::DataInstance);
                data.flat_map(descendants).map(|(_, part)| part).collect()
            }
            _ if own.is_some() => Vec::new(),
            _ => vec![declaration],
        };
        parts.into_iter().flat_map(value_names).for_each(|name| add(Namespace::Value, name));
    }
    names
}

/// A documentation comment with this text, whose last line is ended.
fn comment(text: &str) -> String {
    let marks = std::iter::once("-- |").chain(std::iter::repeat("--"));
    marks
        .zip(text.trim_end().lines())
        .map(|(mark, line)| {
            format!(
                "{mark}{}{line}\n",
                if line.starts_with(' ') || line.is_empty() { "" } else { " " }
            )
        })
        .collect()
}

/// What a module exports, as declarations without bodies, each after its documentation.
fn outline(
    modules: &dyn Modules,
    environment: &dyn Environment,
    module: ModuleName,
    package: &str,
) -> Option<String> {
    let names = modules.names();
    let interface = modules.interface(module)?;
    let documented = |DefId(name): DefId| {
        let documentation = environment.documentation(names.module_of(name));
        documentation.and_then(|all| Some(comment(all.entities.get(&name)?))).unwrap_or_default()
    };
    let header =
        environment.documentation(module).and_then(|all| Some(comment(all.header.as_ref()?)));
    let mut text = format!(
        "-- What the interface of this module in {package} declares. Its source is not on this machine.\n\n\
         {{-# LANGUAGE GADTs, MagicHash, PatternSynonyms, TypeFamilies, UnboxedTuples #-}}\n\n\
         {}module {} where\n",
        header.unwrap_or_default(),
        names.module_spelling(module)
    );
    let exports = interface.exports().all();
    let mut shown = Vec::from_iter(
        exports.iter().filter(|export| export.parent.is_none()).map(|export| export.name),
    );
    // A constructor or a method is shown in its type or its class, and a field in both ways.
    for &Export { name, parent, sort, .. } in exports {
        let Some(parent) = parent else { continue };
        let is_member = modules.declaration(parent).is_some_and(|owner| match &owner.body {
            tyfam_interface::Body::Data(data) => data.constructors.contains(&name),
            body => matches!(body, tyfam_interface::Body::Class(_)),
        });
        let whole =
            if is_member && sort != tyfam_interface::ExportSort::Field { parent } else { name };
        if !shown.contains(&whole) {
            shown.push(whole);
        }
    }
    for def in shown.into_iter().map(DefId) {
        if let Some(declaration) = printing::declaration(modules, def, &documented) {
            text += &format!("\n{}{declaration}\n", documented(def));
        }
    }
    Some(text)
}

impl DependencyFiles {
    fn file(
        &mut self,
        document: &Document<'_>,
        module: ModuleName,
        origin: Origin,
    ) -> Option<Arc<DependencyFile>> {
        let definitions = &document.inspection.as_ref()?.definitions;
        let names = definitions.names();
        let environment = document.environment()?;
        let package = environment.package(module).unwrap_or_else(|| names.unit(module).to_owned());
        let spelling = names.module_spelling(module).to_owned();
        let key = (format!("{package} {}", names.unit(module)), spelling.clone(), origin);
        let make = || {
            let text = match origin {
                Origin::Source => environment.source(module)?,
                Origin::Interface => {
                    outline(&**definitions.modules(), environment, module, &package)?.into()
                }
            };
            let names = declared_names(&text, Extensions::of(names.release()));
            Some(Arc::new(DependencyFile {
                package,
                module: spelling,
                is_source: origin == Origin::Source,
                text,
                names,
            }))
        };
        self.0.entry(key).or_insert_with(make).clone()
    }

    /// The file to show for something installed that `document` has named, and the bytes to point at.
    pub fn open(
        &mut self,
        document: &Document<'_>,
        installed: Installed,
    ) -> Option<(Arc<DependencyFile>, Range<u32>)> {
        let definitions = &document.inspection.as_ref()?.definitions;
        let wanted = installed
            .entity
            .map(|def| (definitions[def].sort.namespace(), definitions[def].name.to_string()));
        let mut last = None;
        for origin in [Origin::Source, Origin::Interface] {
            let Some(file) = self.file(document, installed.module, origin) else { continue };
            let range =
                wanted.as_ref().map_or(Some(0..0), |wanted| file.names.get(wanted).cloned());
            match range {
                Some(range) => return Some((file, range)),
                None => last = Some((file, 0..0)),
            }
        }
        last
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_where_it_is_declared() {
        let text = "module M (f) where\n#if X\ng = f\n#endif\nclass D a => C a where\n  m :: T\n\
                    data T = A { x :: B } | Int :+ B\nf, (<+>) :: T\ntype (a :: K) + b = a\n";
        let names = declared_names(text, Extensions::default());
        let line = |namespace, name: &str| {
            Some(
                text[..names.get(&(namespace, name.to_owned()))?.start as usize]
                    .matches('\n')
                    .count(),
            )
        };
        assert_eq!(
            ["C", "T", "+", "D"].map(|name| line(Namespace::Type, name)),
            [Some(4), Some(6), Some(8), None]
        );
        let values = ["g", "m", "A", "x", ":+", "f", "<+>"]
            .map(|name| line(Namespace::Value, name).unwrap());
        assert_eq!(values, [2, 5, 6, 6, 6, 7, 7]);
    }
}
