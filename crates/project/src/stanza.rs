//! From a section of a package's description to a component.

use tyfam_source::Word;

use crate::component::{Component, Listed, Misspelt, module_at};
use crate::conditions::Facts;
use crate::dependency;
use crate::fields::Entry;
use crate::problem::Problem;
use crate::root::shortened;
use crate::text::{Fault, Text, items, options, words};

/// How many fields common stanzas may bring to one component.
const MAX_FIELDS: usize = 20_000;
/// How deeply imports and conditionals may nest together.
const MAX_DEPTH: usize = 200;

/// Some entries, and the top-level ones above their section. Only those can be imported, so no import
/// is in a cycle.
type Block<'e, 'a> = (&'e [Entry<'a>], &'e [Entry<'a>]);

struct Reader<'r> {
    component: &'r mut Component,
    facts: Facts<'r>,
    /// The names that mean a sublibrary of the package when they stand alone.
    internal: &'r [&'r str],
    language: Option<Word>,
    generated: Vec<String>,
    mixins: Vec<Word>,
    imported: usize,
}

/// Fills `component` from its section.
pub(crate) fn read(
    component: &mut Component,
    block: Block<'_, '_>,
    facts: Facts<'_>,
    internal: &[&str],
) -> Result<(), Fault> {
    let mut reader = Reader {
        component,
        facts,
        internal,
        language: None,
        generated: Vec::new(),
        mixins: Vec::new(),
        imported: 0,
    };
    reader.level(block, 0)?;
    let Reader { component, language, generated, mixins, .. } = reader;
    let default = || Word { text: "Haskell98".to_owned(), span: component.span };
    component.extensions.insert(0, language.unwrap_or_else(default));
    if component.source_folders.is_empty() {
        component.source_folders.push(component.folder.clone());
    }
    for (place, module) in component.modules.iter_mut().enumerate() {
        module.is_generated = generated.contains(&module.name.text);
        component.places.entry(module.name.text.clone()).or_insert(place);
    }
    for item in &mixins {
        let result =
            dependency::mix_in(item, &component.package, internal, &mut component.dependencies);
        component.problems.extend(result.err().map(|it| *it));
    }
    Ok(())
}

impl Reader<'_> {
    /// Plain fields, imported ones included, come before any conditional, wherever they are written.
    fn level(&mut self, block: Block<'_, '_>, depth: usize) -> Result<(), Fault> {
        let mut branches = Vec::new();
        self.fields(block, depth, &mut branches)?;
        branches.into_iter().try_for_each(|(branch, depth)| self.level(branch, depth + 1))
    }

    fn fields<'e, 'a>(
        &mut self,
        (contents, above): Block<'e, 'a>,
        depth: usize,
        branches: &mut Vec<(Block<'e, 'a>, usize)>,
    ) -> Result<(), Fault> {
        let mut chain = None;
        for entry in contents {
            match (entry, self.facts.takes(entry, &mut chain)?) {
                (Entry::Field(name, lines), _) if name == "import" => {
                    for name in words(lines) {
                        let stanza = self.import(name, above, depth)?;
                        self.fields(stanza, depth + 1, branches)?;
                    }
                }
                (Entry::Field(name, lines), _) => self.field(name, lines)?,
                (Entry::Section(_, _, contents), Some(true)) => {
                    branches.push(((contents, above), depth))
                }
                (Entry::Section(..), Some(false)) => {}
                (Entry::Section(keyword, rest, _), None) => {
                    return Err(rest.fault(Problem::NotFieldOrConditional(keyword.to_string())));
                }
            }
        }
        Ok(())
    }

    fn import<'e, 'a>(
        &mut self,
        name: Text<'_>,
        above: &'e [Entry<'a>],
        depth: usize,
    ) -> Result<Block<'e, 'a>, Fault> {
        let stanza = above.iter().enumerate().find_map(|(index, entry)| match entry {
            Entry::Section(keyword, found, contents)
                if keyword == "common" && found.text == name.text =>
            {
                Some((&contents[..], &above[..index]))
            }
            _ => None,
        });
        let stanza =
            stanza.ok_or_else(|| name.fault(Problem::NoCommonStanza(name.text.to_string())))?;
        self.imported += 1 + weight(stanza.0);
        if self.imported > MAX_FIELDS {
            return Err(name.fault(Problem::TooManyCommonFields));
        } else if depth > MAX_DEPTH {
            return Err(name.fault(Problem::DeepCommonStanzas));
        }
        Ok(stanza)
    }

    fn field(&mut self, name: &str, lines: &[Text<'_>]) -> Result<(), Fault> {
        let component = &mut *self.component;
        let folder = &component.folder;
        let paths = words(lines).map(|it| shortened(&folder.join(it.text)));
        let texts = || options(lines).into_iter().map(|it| it.text);
        match name {
            "hs-source-dirs" | "hs-source-dir" => component.source_folders.extend(paths),
            "include-dirs" => component.include_folders.extend(paths),
            "exposed-modules" | "other-modules" | "test-module" => {
                for word in words(lines) {
                    if module_at(word.text.replace('.', "/").as_ref())
                        .is_none_or(|it| it != word.text)
                    {
                        return Err(word.fault(Problem::NotModuleName));
                    }
                    let is_exposed = name == "exposed-modules";
                    component.modules.push(Listed {
                        name: word.word(),
                        is_exposed,
                        is_generated: false,
                    });
                }
            }
            "autogen-modules" => self.generated.extend(words(lines).map(|it| it.text.to_owned())),
            "main-is" => {
                // A file's name may have spaces, and no quotes.
                let whole =
                    lines.first().filter(|it| !it.text.contains('"') && it.text.ends_with("hs"));
                component.main_file = whole.copied().or_else(|| words(lines).next()).map(Text::word)
            }
            "default-language" => self.language = words(lines).next().map(Text::word),
            "default-extensions" | "extensions" => {
                component.extensions.extend(words(lines).map(Text::word))
            }
            "ghc-options" => component.ghc_options.extend(options(lines)),
            "cpp-options" => component.cpp_options.extend(texts()),
            "cc-options" => component.cc_options.extend(texts()),
            "buildable" => {
                for word in words(lines) {
                    component.is_buildable &= word.boolean()?;
                }
            }
            "visibility" => component.is_public = words(lines).any(|it| it.text == "public"),
            "build-depends" => {
                for item in items(lines) {
                    for mut new in dependency::dependencies(&item)? {
                        if new.name.is_none() && self.internal.contains(&&*new.package) {
                            new.name = Some(std::mem::replace(
                                &mut new.package,
                                component.package.clone(),
                            ));
                        }
                        dependency::add(&mut component.dependencies, new);
                    }
                }
            }
            "mixins" => self.mixins.extend(items(lines)),
            "reexported-modules" => {
                for item in items(lines) {
                    component.reexports.push(dependency::reexport(&item)?);
                }
            }
            "signatures" => {
                let problem = words(lines).next().map(|it| *it.fault(Problem::Signatures));
                component.problems.extend(problem);
            }
            // Cabal gives the others to other tools than the type checker, or ignores them.
            _ => component.misspelt.extend(misspelt(name, lines)),
        }
        Ok(())
    }
}

fn misspelt(name: &str, lines: &[Text<'_>]) -> Option<Misspelt> {
    const FIELDS: [&str; 7] = [
        "build-depends",
        "default-extensions",
        "default-language",
        "exposed-modules",
        "ghc-options",
        "hs-source-dirs",
        "other-modules",
    ];
    let is_slip = |field: &&str| {
        // `ghcjs-options` is a field of its own, so a short name gets one slip.
        let allowed = field.len() / 6;
        field.get(..1) == name.get(..1)
            && field.len().abs_diff(name.len()) <= allowed
            && strsim::osa_distance(name, field) <= allowed
    };
    let meant = FIELDS.into_iter().find(is_slip)?;
    Some(Misspelt {
        written: Word { text: name.to_owned(), span: lines.first()?.word().span },
        meant,
    })
}

/// The number of fields, where a long one counts as several.
fn weight(entries: &[Entry<'_>]) -> usize {
    let weigh = |entry: &Entry<'_>| match entry {
        Entry::Field(_, lines) => 1 + lines.iter().map(|it| it.text.len()).sum::<usize>() / 100,
        Entry::Section(_, condition, contents) => 1 + condition.text.len() / 100 + weight(contents),
    };
    entries.iter().map(weigh).sum()
}
