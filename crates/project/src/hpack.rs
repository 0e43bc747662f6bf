//! `package.yaml`, as the outline of the `.cabal` file that hpack makes of it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tyfam_source::suffix;
use typed_arena::Arena;

use crate::component::{SUFFIXES, module_at};
use crate::fields::Entry;
use crate::problem::Problem;
use crate::text::{Fault, Text};
use crate::yaml::Node;

/// How deep a folder of modules is searched.
const MAX_DEPTH: usize = 32;

/// The keys that hold components, each with its section's keyword and whether it holds several.
const SECTIONS: [(&str, &str, bool); 6] = [
    ("library", "library", false),
    ("internal-libraries", "library", true),
    ("executable", "executable", false),
    ("executables", "executable", true),
    ("tests", "test-suite", true),
    ("benchmarks", "benchmark", true),
];

struct Translator<'a> {
    folder: &'a Path,
    made: &'a Arena<String>,
}

/// `made` keeps the words that the file only implies.
pub(crate) fn entries<'a>(
    document: &'a Node,
    folder: &'a Path,
    made: &'a Arena<String>,
) -> Result<Vec<Entry<'a>>, Fault> {
    let translator = Translator { folder, made };
    let top = document.entries()?;
    let name = document.get("name").map(Node::text).unwrap_or_else(|| {
        let real = Path::new(".").join(folder).canonicalize().unwrap_or_default();
        translator
            .make(real.file_name().unwrap_or_default().to_string_lossy().into(), document.text())
    });
    let mut all = vec![field("name", [name])];
    for (key, value) in top {
        match (key.text, SECTIONS.iter().find(|&&(name, ..)| name == key.text)) {
            ("version" | "build-type", _) => all.push(field(key.text, [value.text()])),
            ("custom-setup", _) => all.push(field("build-type", [key])),
            ("flags", _) => {
                for (flag, settings) in value.entries()? {
                    let fields = settings
                        .entries()?
                        .into_iter()
                        .map(|(key, it)| field(key.text, [it.text()]));
                    all.push(Entry::Section("flag".into(), flag, fields.collect()));
                }
            }
            (_, Some(&(_, keyword, is_plural))) => {
                let own_name = if keyword == "library" { Text { text: "", ..key } } else { name };
                for (name, section) in
                    if is_plural { value.entries()? } else { vec![(own_name, value)] }
                {
                    let contents =
                        translator.component(keyword == "library", [document, section], key)?;
                    all.push(Entry::Section(keyword.into(), name, contents));
                }
            }
            _ => {}
        }
    }
    Ok(all)
}

fn field<'a>(name: &str, lines: impl IntoIterator<Item = Text<'a>>) -> Entry<'a> {
    Entry::Field(name.to_owned(), lines.into_iter().collect())
}

/// The modules under a source folder.
fn modules_in(root: &Path, relative: PathBuf, found: &mut BTreeSet<String>) {
    for entry in
        Path::new(".").join(root).join(&relative).read_dir().into_iter().flatten().flatten()
    {
        let path = relative.join(entry.file_name());
        let Some(module) = module_at(&path) else { continue };
        if SUFFIXES.contains(&&*suffix(&path)) {
            found.insert(module);
        } else if entry.file_type().is_ok_and(|it| it.is_dir()) && path.iter().count() < MAX_DEPTH {
            modules_in(root, path, found);
        }
    }
}

/// The words of the fields with these names, under conditionals too.
fn mentioned<'a>(entries: &[Entry<'a>], names: &[&str]) -> Vec<&'a str> {
    let words = entries.iter().flat_map(|entry| match entry {
        Entry::Field(name, lines) if names.contains(&&**name) => {
            crate::text::words(lines).map(|it| it.text).collect()
        }
        Entry::Field(..) => Vec::new(),
        Entry::Section(_, _, contents) => mentioned(contents, names),
    });
    words.collect()
}

impl<'a> Translator<'a> {
    fn make(&self, text: String, place: Text<'_>) -> Text<'a> {
        // An empty span keeps parts of the text from being placed within the file.
        let span = tyfam_diagnostics::Span { end: place.span.start, ..place.span };
        Text { text: self.made.alloc(text), span }
    }

    /// A component has the fields at the top of the file, and then its own.
    fn component(
        &self,
        is_library: bool,
        nodes: [&'a Node; 2],
        place: Text<'a>,
    ) -> Result<Vec<Entry<'a>>, Fault> {
        let mut entries = vec![field("default-language", [self.make("Haskell2010".into(), place)])];
        // A dependency that the component repeats loses the range that it has at the top.
        let own = nodes[1]
            .get("dependencies")
            .map(|it| self.dependencies(it, &[]))
            .transpose()?
            .unwrap_or_default();
        let own = mentioned(&own, &["build-depends"]);
        let own: Vec<&str> =
            own.into_iter().map(|it| crate::dependency::split_name(it).0).collect();
        entries.extend(self.block(nodes[0], &own)?);
        entries.extend(self.block(nodes[1], &[])?);
        let has = |key| nodes[1].get(key).is_some();
        let inferred = match (has("exposed-modules"), has("other-modules")) {
            (false, _) if is_library => "exposed-modules",
            (_, false) => "other-modules",
            _ => return Ok(entries),
        };
        self.infer(&mut entries, inferred, place, &[]);
        Ok(entries)
    }

    /// Lists the modules of the source folders that nothing else mentions, level by level.
    fn infer(&self, entries: &mut Vec<Entry<'a>>, name: &str, place: Text<'a>, outer: &[String]) {
        let mut taken = outer.to_vec();
        taken.extend(
            mentioned(entries, &["exposed-modules", "other-modules"])
                .into_iter()
                .map(str::to_owned),
        );
        taken.extend(
            mentioned(entries, &["main-is"]).into_iter().filter_map(|it| module_at(it.as_ref())),
        );
        let mut found = BTreeSet::new();
        for entry in entries.iter_mut() {
            match entry {
                Entry::Field(key, lines) if key == "hs-source-dirs" => {
                    lines.iter().for_each(|it| {
                        modules_in(
                            &self.folder.join(it.text.trim_matches('"')),
                            PathBuf::new(),
                            &mut found,
                        )
                    })
                }
                Entry::Section(_, _, contents) => self.infer(contents, name, place, &taken),
                Entry::Field(..) => {}
            }
        }
        found.retain(|it| !taken.contains(it) && it != "Setup");
        entries.push(field(name, found.into_iter().map(|it| self.make(it, place))));
    }

    /// The fields that any component or conditional may have.
    fn block(&self, node: &'a Node, overridden: &[&str]) -> Result<Vec<Entry<'a>>, Fault> {
        let mut all = Vec::new();
        for (key, value) in node.entries()? {
            match key.text {
                "source-dirs" => {
                    let quote = |it: Text<'a>| {
                        if it.text.contains([' ', ',']) {
                            self.make(format!("\"{}\"", it.text), it)
                        } else {
                            it
                        }
                    };
                    all.push(field("hs-source-dirs", value.texts()?.into_iter().map(quote)))
                }
                "language" => {
                    let language =
                        value.texts()?.pop().unwrap_or_else(|| self.make("Haskell98".into(), key));
                    all.push(field("default-language", [language]))
                }
                "default-extensions" | "ghc-options" | "cpp-options" | "cc-options"
                | "include-dirs" | "buildable" | "exposed-modules" | "other-modules"
                | "signatures" | "visibility" => all.push(field(key.text, value.texts()?)),
                "reexported-modules" => {
                    all.extend(value.texts()?.into_iter().map(|it| field(key.text, [it])))
                }
                "generated-exposed-modules" | "generated-other-modules" => all.extend(
                    [&key.text["generated-".len()..], "autogen-modules"]
                        .map(|name| value.texts().map(|it| field(name, it)))
                        .into_iter()
                        .collect::<Result<Vec<_>, _>>()?,
                ),
                "main" => all.extend(self.main(value.text())),
                "dependencies" => all.extend(self.dependencies(value, overridden)?),
                "when" => {
                    for conditional in value.items() {
                        all.extend(self.conditional(conditional)?);
                    }
                }
                "defaults" | "verbatim" => {
                    let problem = Problem::NeedsHpack(key.text.to_string());
                    return Err(key.fault(problem));
                }
                _ => {}
            }
        }
        Ok(all)
    }

    fn conditional(&self, node: &'a Node) -> Result<Vec<Entry<'a>>, Fault> {
        let condition =
            node.get("condition").ok_or_else(|| node.text().fault(Problem::NoCondition))?.text();
        let mut all = vec![Entry::Section(
            "if".into(),
            condition,
            self.block(node.get("then").unwrap_or(node), &[])?,
        )];
        if let Some(otherwise) = node.get("else") {
            all.push(Entry::Section(
                "else".into(),
                Text { text: "", ..condition },
                self.block(otherwise, &[])?,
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
            if overridden.contains(&crate::dependency::split_name(name.text).0) {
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
