//! `package.yaml`, as the outline of the `.cabal` file that hpack makes of it.

mod defaults;
mod modules;

use std::collections::BTreeSet;
use std::path::Path;
use std::rc::Rc;

use tyfam_packages::Version;
use tyfam_source::{Files, suffix};
use typed_arena::Arena;

use self::modules::{Level, source_folders};
use crate::component::SUFFIXES;
use crate::dependency::split_name;
use crate::fields::{self, Entry};
use crate::problem::Problem;
use crate::text::{Fault, Text};
use crate::yaml::Node;

/// The first `spec-version` under which the `Paths_` module is not added.
const WITHOUT_PATHS: [u32; 2] = [0, 36];

/// The keys that hold components, each with its section's keyword and whether it holds several.
const SECTIONS: [(&str, &str, bool); 6] = [
    ("library", "library", false),
    ("internal-libraries", "library", true),
    ("executable", "executable", false),
    ("executables", "executable", true),
    ("tests", "test-suite", true),
    ("benchmarks", "benchmark", true),
];

/// The lists for which hpack refuses an empty value. `[]` is the empty list.
const LISTS: [&str; 8] = [
    "source-dirs",
    "dependencies",
    "default-extensions",
    "ghc-options",
    "cpp-options",
    "include-dirs",
    "exposed-modules",
    "other-modules",
];

/// What the entries of a package borrow from.
#[derive(Default)]
pub(crate) struct Arenas {
    pub(crate) documents: Arena<Rc<Node>>,
    /// The words that a file only implies.
    made: Arena<String>,
}

struct Translator<'a> {
    folder: &'a Path,
    made: &'a Arena<String>,
    /// The `Paths_` module, if hpack adds it to each component.
    paths_module: Option<String>,
}

pub(crate) fn entries<'a>(
    document: &'a Node,
    folder: &'a Path,
    arenas: &'a Arenas,
    files: &mut Files,
) -> Result<Vec<Entry<'a>>, Fault> {
    let mut translator = Translator { folder, made: &arenas.made, paths_module: None };
    let top = document.entries()?;
    let name = document.get("name").map(Node::text).unwrap_or_else(|| {
        let real = Path::new(".").join(folder).canonicalize().unwrap_or_default();
        translator
            .make(real.file_name().unwrap_or_default().to_string_lossy().into(), document.text())
    });
    let specification = document.get("spec-version").and_then(|it| it.text().text.parse().ok());
    if specification.is_none_or(|it: Version| it.numbers() < &WITHOUT_PATHS[..]) {
        translator.paths_module = Some(format!("Paths_{}", name.text.replace('-', "_")));
    }
    let mut shared = Vec::new();
    defaults::add_layers(document, folder, &arenas.documents, files, &mut shared)?;
    // hpack infers a format from 1.12 to 3.0, and those read alike.
    let format = field("cabal-version", [translator.make("3.0".into(), name)]);
    let mut all = vec![field("name", [name]), format];
    for (key, value) in top {
        match (key.text, SECTIONS.iter().find(|&&(name, ..)| name == key.text)) {
            ("version" | "build-type", _) => all.push(field(key.text, [value.text()])),
            ("custom-setup", _) => all.push(field("build-type", [key])),
            ("flags", _) => {
                for (flag, settings) in value.entries()? {
                    let mut fields = Vec::new();
                    for key in ["default", "manual"] {
                        let value = settings
                            .get(key)
                            .ok_or_else(|| flag.fault(Problem::FlagWithout(key)))?;
                        fields.push(field(key, [translator.boolean(value)?]));
                    }
                    all.push(Entry::Section("flag".into(), flag, fields));
                }
            }
            (_, Some(_)) if value.is_null() => return Err(key.fault(Problem::NotMapping)),
            (_, Some(&(_, keyword, is_plural))) => {
                let own_name = if keyword == "library" { Text { text: "", ..key } } else { name };
                let sections = if is_plural { value.entries()? } else { vec![(own_name, value)] };
                for (name, section) in sections {
                    let mut own = Vec::new();
                    defaults::add_layers(section, folder, &arenas.documents, files, &mut own)?;
                    let contents =
                        translator.component(keyword == "library", &shared, &own, key)?;
                    for absent in source_folders(&contents)
                        .filter(|it| !Path::new(".").join(folder).join(it.text).is_dir())
                    {
                        files
                            .diagnostics
                            .push(Problem::NoSourceFolder(absent.text.to_owned()).at(absent.span));
                    }
                    all.push(Entry::Section(keyword.into(), name, contents));
                }
            }
            _ => {}
        }
    }
    if document.get("version").is_none() {
        all.push(field("version", [translator.make("0.0.0".into(), name)]));
    }
    shared.iter().try_for_each(|layer| verbatim(layer, &mut all))?;
    Ok(all)
}

fn field<'a>(name: &str, lines: impl IntoIterator<Item = Text<'a>>) -> Entry<'a> {
    Entry::Field(name.to_owned(), lines.into_iter().collect())
}

fn has_field(entries: &[Entry<'_>], name: &str) -> bool {
    entries.iter().any(|entry| matches!(entry, Entry::Field(found, _) if found == name))
}

/// Removes the fields that hpack ignores at the top of a file, such as `exposed-modules`.
fn drop_component_fields(entries: &mut Vec<Entry<'_>>) {
    entries.retain_mut(|entry| match entry {
        Entry::Field(name, _) => {
            !name.ends_with("-modules")
                && !["main-is", "signatures", "visibility"].contains(&&**name)
        }
        Entry::Section(_, _, contents) => {
            drop_component_fields(contents);
            true
        }
    });
}

/// Follows the `verbatim` of `node`: a mapping replaces or removes fields, and a string is added as it is.
fn verbatim<'a>(node: &'a Node, entries: &mut Vec<Entry<'a>>) -> Result<(), Fault> {
    for item in node.get("verbatim").map(Node::items).unwrap_or_default() {
        if !item.is_map() {
            entries.extend(fields::parse_part(item.text())?);
            continue;
        }
        for (key, value) in item.entries()? {
            let name = key.text.to_ascii_lowercase();
            entries.retain(|entry| !matches!(entry, Entry::Field(found, _) if *found == name));
            if !value.is_null() {
                entries.push(field(&name, [value.text()]));
            }
        }
    }
    Ok(())
}

impl<'a> Translator<'a> {
    fn make(&self, text: String, place: Text<'_>) -> Text<'a> {
        // An empty span keeps parts of the text from being placed within the file.
        let span = tyfam_diagnostics::Span { end: place.span.start, ..place.span };
        Text { text: self.made.alloc(text), span }
    }

    fn boolean(&self, node: &Node) -> Result<Text<'a>, Fault> {
        Ok(self.make(node.boolean()?.to_string(), node.text()))
    }

    /// A component has the `shared` fields at the top of the file, and then its `own`.
    fn component(
        &self,
        is_library: bool,
        shared: &[&'a Node],
        own: &[&'a Node],
        place: Text<'a>,
    ) -> Result<Vec<Entry<'a>>, Fault> {
        let mut entries = Vec::new();
        // A dependency that a later layer repeats loses its earlier range, and the last `buildable` counts.
        let mut overridden = Vec::new();
        let layers = shared.iter().map(|&it| (it, true)).chain(own.iter().map(|&it| (it, false)));
        for (layer, is_shared) in layers.rev() {
            let mut block = self.block(layer, &overridden)?;
            if is_shared {
                drop_component_fields(&mut block);
            }
            if has_field(&entries, "buildable") {
                block.retain(|entry| !has_field(std::slice::from_ref(entry), "buildable"));
            }
            overridden.extend(block.iter().filter_map(|entry| match entry {
                Entry::Field(name, lines) if name == "build-depends" => {
                    Some(libraries(lines.first()?.text))
                }
                _ => None,
            }));
            entries.splice(..0, block);
        }
        entries.insert(0, field("default-language", [self.make("Haskell2010".into(), place)]));
        self.infer(
            &mut entries,
            Level { is_library, is_conditional: false },
            place,
            &BTreeSet::new(),
        );
        own.iter().try_for_each(|layer| verbatim(layer, &mut entries))?;
        Ok(entries)
    }

    /// The fields that any component or conditional may have.
    fn block(&self, node: &'a Node, overridden: &[&str]) -> Result<Vec<Entry<'a>>, Fault> {
        let mut all = Vec::new();
        for (key, value) in node.entries()? {
            match key.text {
                name if value.is_null() && LISTS.contains(&name) => {
                    return Err(key.fault(Problem::NotStrings));
                }
                "source-dirs" | "hs-source-dirs" => {
                    let quote = |it: Text<'a>| {
                        if it.text.contains([' ', ',']) {
                            self.make(format!("\"{}\"", it.text), it)
                        } else {
                            it
                        }
                    };
                    all.push(field("hs-source-dirs", value.texts()?.into_iter().map(quote)))
                }
                "language" | "default-language" => {
                    let language =
                        value.texts()?.pop().unwrap_or_else(|| self.make("Haskell98".into(), key));
                    all.push(field("default-language", [language]))
                }
                "buildable" => all.push(field(key.text, [self.boolean(value)?])),
                "default-extensions" | "ghc-options" | "cpp-options" | "cc-options"
                | "include-dirs" | "exposed-modules" | "other-modules" | "signatures"
                | "visibility" => all.push(field(key.text, value.texts()?)),
                "reexported-modules" => {
                    all.extend(value.texts()?.into_iter().map(|it| field(key.text, [it])))
                }
                "generated-exposed-modules" | "generated-other-modules" => {
                    all.push(field(key.text, value.texts()?));
                    all.push(field("autogen-modules", value.texts()?));
                }
                "main" | "main-is" => all.extend(self.main(value.text())),
                "dependencies" | "build-depends" => {
                    all.extend(self.dependencies(value, overridden)?)
                }
                "when" => {
                    for conditional in value.items() {
                        all.extend(self.conditional(conditional)?);
                    }
                }
                _ => {}
            }
        }
        Ok(all)
    }

    fn conditional(&self, node: &'a Node) -> Result<Vec<Entry<'a>>, Fault> {
        let written =
            node.get("condition").ok_or_else(|| node.text().fault(Problem::NoCondition))?;
        let condition = self.boolean(written).unwrap_or_else(|_| written.text());
        let branch = |node| -> Result<_, Fault> {
            let mut contents = self.block(node, &[])?;
            verbatim(node, &mut contents)?;
            Ok(contents)
        };
        let mut all =
            vec![Entry::Section("if".into(), condition, branch(node.get("then").unwrap_or(node))?)];
        if let Some(otherwise) = node.get("else") {
            all.push(Entry::Section(
                "else".into(),
                Text { text: "", ..condition },
                branch(otherwise)?,
            ));
        }
        Ok(all)
    }

    /// A file, a module, or a function in a module.
    fn main(&self, main: Text<'a>) -> Vec<Entry<'a>> {
        let path = Path::new(main.text);
        if SUFFIXES.contains(&&*suffix(path)) || main.text.contains('/') || suffix(path) == "c" {
            return vec![field("main-is", [main])];
        }
        let module = match main.text.rsplit_once('.') {
            Some((module, last)) if !last.starts_with(char::is_uppercase) => module,
            _ => main.text,
        };
        vec![
            field("main-is", [self.make(module.replace('.', "/") + ".hs", main)]),
            field("ghc-options", [self.make(format!("-main-is {}", main.text), main)]),
        ]
    }

    /// They may be strings, mappings with a `name`, or one mapping from names to ranges.
    fn dependencies(&self, node: &'a Node, overridden: &[&str]) -> Result<Vec<Entry<'a>>, Fault> {
        let mut pairs = Vec::new();
        if node.is_map() {
            pairs.extend(node.entries()?.into_iter().map(|(name, rest)| (name, Some(rest))));
        } else {
            for item in node.items() {
                pairs.push(
                    item.get("name").map_or((item.text(), None), |name| (name.text(), Some(item))),
                );
            }
        }
        let mut all = Vec::new();
        for (name, details) in pairs {
            if overridden.contains(&libraries(name.text)) {
                continue;
            }
            let range = details.map(|it| it.get("version").unwrap_or(it).text()).map(|it| {
                if it.text.starts_with(|c: char| c.is_ascii_digit()) {
                    self.make(format!("=={}", it.text), it)
                } else {
                    it
                }
            });
            all.push(field("build-depends", [name].into_iter().chain(range)));
            for mixin in details
                .and_then(|it| it.get("mixin"))
                .map(Node::texts)
                .transpose()?
                .unwrap_or_default()
            {
                all.push(field("mixins", [name, mixin]));
            }
        }
        Ok(all)
    }
}

/// What a dependency names, as `base` or `p:core`, without its range.
fn libraries(dependency: &str) -> &str {
    let (package, rest) = split_name(dependency);
    let whole = dependency.trim_start();
    if rest.starts_with(':') {
        whole.split([' ', '<', '>', '=', '^']).next().unwrap_or(package)
    } else {
        package
    }
}
