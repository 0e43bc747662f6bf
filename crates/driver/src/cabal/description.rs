//! What a `.cabal` file says, with its conditionals and common stanzas resolved.

use std::ops::Range;

use super::conditions::{Flags, admits, holds};
use super::fields::{Entry, Fault, Text, field, parse};

/// How many fields and imports one component may come to, which bounds stanzas that import each
/// other.
const MAX_FIELDS: usize = 20_000;
/// How many automatic flags are tried the other way.
const MAX_FLIPS: usize = 32;

/// A word of the file, and its bytes.
pub(super) type Word = (String, Range<usize>);

#[derive(Debug)]
pub(super) struct Package {
    pub(super) name: String,
    pub(super) version: String,
    /// Its libraries, or its executables if it has none.
    pub(super) components: Vec<Component>,
}

#[derive(Debug, Default)]
pub(super) struct Component {
    /// What `build-depends` calls it: the package's name for the main library.
    pub(super) name: String,
    pub(super) source_folders: Vec<Word>,
    pub(super) modules: Vec<Word>,
    pub(super) generated_modules: Vec<Word>,
    pub(super) main_file: Option<Word>,
    pub(super) language: Option<Word>,
    pub(super) extensions: Vec<Word>,
    /// Those for the compiler and for the preprocessor.
    pub(super) options: Vec<Word>,
    pub(super) include_folders: Vec<Word>,
    pub(super) dependencies: Vec<Word>,
    /// How many of GHC's packages are asked for at another version.
    mismatches: usize,
    fields: usize,
}

fn sections<'e, 'a>(
    entries: &'e [Entry<'a>],
    wanted: &'e str,
) -> impl Iterator<Item = (Text<'a>, &'e [Entry<'a>])> {
    entries.iter().filter_map(move |entry| match entry {
        Entry::Section(keyword, argument, contents) if keyword == wanted => {
            Some((*argument, &contents[..]))
        }
        _ => None,
    })
}

pub(super) fn describe(text: &str) -> Result<Package, Fault> {
    let entries = parse(text)?;
    let name =
        field(&entries, "name").ok_or((0..0, "this package has no `name` field".to_owned()))?.text;
    let version = field(&entries, "version").map_or("0", |it| it.text).to_owned();
    let is = |contents, name, value: &str| {
        field(contents, name).is_some_and(|it| it.text.eq_ignore_ascii_case(value))
    };
    let declared =
        || sections(&entries, "flag").map(|(name, contents)| (name.text.to_lowercase(), contents));
    let mut flags: Flags =
        declared().map(|(name, contents)| (name, !is(contents, "default", "false"))).collect();

    // Cabal turns an automatic flag over when its default asks for versions that are not there.
    let mismatches =
        |components: &[Component]| components.iter().map(|it| it.mismatches).sum::<usize>();
    let mut components = resolve(&entries, name, &flags)?;
    for (flag, _) in
        declared().filter(|(_, contents)| !is(contents, "manual", "true")).take(MAX_FLIPS)
    {
        let mut flipped = flags.clone();
        flipped.entry(flag).and_modify(|value| *value = !*value);
        let other = resolve(&entries, name, &flipped)?;
        if mismatches(&other) < mismatches(&components) {
            (flags, components) = (flipped, other);
        }
    }
    Ok(Package { name: name.to_owned(), version, components })
}

fn resolve(entries: &[Entry<'_>], package: &str, flags: &Flags) -> Result<Vec<Component>, Fault> {
    // The oldest format has no sections, and its library's fields are at the top.
    if entries.iter().all(|entry| matches!(entry, Entry::Field(..))) {
        let mut component = Component { name: package.to_owned(), ..Component::default() };
        return component.read(entries, &[], flags).map(|()| vec![component]);
    }
    let kind = if sections(entries, "library").next().is_some() { "library" } else { "executable" };
    let components = sections(entries, kind).map(|(name, contents)| {
        let name = if name.text.is_empty() { package } else { name.text };
        let mut component = Component { name: name.to_owned(), ..Component::default() };
        component.read(contents, entries, flags).map(|()| component)
    });
    components.collect()
}

impl Component {
    /// `earlier` has the common stanzas that may be imported: those above, so that none is in a
    /// cycle.
    fn read(
        &mut self,
        contents: &[Entry<'_>],
        earlier: &[Entry<'_>],
        flags: &Flags,
    ) -> Result<(), Fault> {
        let mut is_settled = true;
        for entry in contents {
            match entry {
                Entry::Field(name, lines) if name == "import" => {
                    for name in lines.iter().flat_map(|line| line.words()) {
                        self.import(name, earlier, flags)?;
                    }
                }
                Entry::Field(name, lines) => self.field(name, lines),
                Entry::Section(keyword, condition, contents) => {
                    let test = || {
                        holds(condition.text, flags)
                            .ok_or_else(|| condition.fault("this is not a valid condition"))
                    };
                    is_settled &= keyword != "if";
                    let is_taken = match keyword.as_str() {
                        "if" | "elif" => !is_settled && test()?,
                        "else" => !is_settled,
                        _ => {
                            return Err(condition.fault(format!(
                                "expected a field or a conditional, found `{keyword}`"
                            )));
                        }
                    };
                    if is_taken {
                        is_settled = true;
                        self.read(contents, earlier, flags)?;
                    }
                }
            }
        }
        self.fields += contents.len();
        Ok(())
    }

    fn import(
        &mut self,
        name: Text<'_>,
        earlier: &[Entry<'_>],
        flags: &Flags,
    ) -> Result<(), Fault> {
        self.fields += 20;
        if self.fields > MAX_FIELDS {
            return Err(name.fault("common stanzas import each other too many times"));
        }
        let stanza = earlier.iter().enumerate().find_map(|(index, entry)| match entry {
            Entry::Section(keyword, found, contents)
                if keyword == "common" && found.text == name.text =>
            {
                Some((index, contents))
            }
            _ => None,
        });
        let (index, contents) = stanza.ok_or_else(|| {
            name.fault(format!("there is no common stanza `{}` above", name.text))
        })?;
        self.read(contents, &earlier[..index], flags)
    }

    fn field(&mut self, name: &str, lines: &[Text<'_>]) {
        let words = lines.iter().flat_map(|line| line.words().take_while(|word| word.text != "--"));
        let mut words = words.map(|word| (word.text.to_owned(), word.range()));
        match name {
            "hs-source-dirs" | "hs-source-dir" => self.source_folders.extend(words),
            "exposed-modules" | "other-modules" => self.modules.extend(words),
            "autogen-modules" => self.generated_modules.extend(words),
            "main-is" => self.main_file = words.next(),
            "default-language" => self.language = words.next(),
            "default-extensions" | "extensions" => self.extensions.extend(words),
            "include-dirs" => self.include_folders.extend(words),
            "ghc-options" | "cpp-options" => {
                let options = lines
                    .iter()
                    .flat_map(|line| line.text.split_whitespace().map(|it| line.part(it)));
                self.options
                    .extend(options.map(|it| (it.text.trim_matches('"').to_owned(), it.range())));
            }
            "build-depends" => self.dependencies(lines),
            _ => {}
        }
    }

    /// A dependency runs to the next comma outside braces, which may be on a later line.
    fn dependencies(&mut self, lines: &[Text<'_>]) {
        let mut found: Vec<(Text, String)> = Vec::new();
        let mut is_open = false;
        for piece in lines
            .iter()
            .flat_map(|line| line.text.split_inclusive(',').map(|it| line.part(it.trim())))
        {
            let length = piece
                .text
                .find(|c: char| !c.is_alphanumeric() && c != '-')
                .unwrap_or(piece.text.len());
            match found.last_mut() {
                Some((_, range)) if is_open => range.push_str(piece.text),
                _ if length == 0 => continue,
                _ => {
                    found.push((piece.part(&piece.text[..length]), piece.text[length..].to_owned()))
                }
            }
            let in_braces = |range: &str| range.rfind('{') > range.rfind('}');
            is_open = !piece.text.ends_with(',')
                || found.last().is_some_and(|it| it.1.len() < 1000 && in_braces(&it.1));
        }
        for (name, range) in found {
            let version = crate::installed::version(name.text);
            let is_admitted =
                version.and_then(|version| admits(range.trim_end_matches(','), version));
            self.mismatches += usize::from(is_admitted == Some(false));
            self.dependencies.push((name.text.to_owned(), name.range()));
        }
    }
}
