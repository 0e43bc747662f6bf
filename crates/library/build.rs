//! Indexes the generated files under `haskell/`, so that a run reads only what it uses.
//!
//! `declarations.hs` is units with a blank line after each. A unit starts with a comment for each
//! entity that it declares (`-- SORT M.name [infixl 6] [unsupported]`), or with `-- instance HEAD`.
//! `exports.txt` has, for each module, whether it is `unsafe`, its `types`, its `values` and its
//! `bundled` patterns.

#[path = "src/hash.rs"]
mod hash;

use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// The first units stand for the tuples, by arity.
const TUPLES: usize = 65;

struct Entity<'a> {
    module: &'a str,
    name: &'a str,
    is_value: bool,
    sort: &'a str,
    fixity: String,
    is_supported: bool,
    unit: usize,
    /// The qualified name of the type or class.
    parent: Option<&'a str>,
}

#[derive(Default)]
struct Item<'a> {
    source: &'a str,
    instance_head: Option<&'a str>,
}

fn split_qualified(qualified: &str) -> (&str, &str) {
    let mut name = qualified;
    while name.starts_with(char::is_uppercase)
        && let Some((_, rest)) = name.split_once('.')
    {
        name = rest;
    }
    (qualified[..qualified.len() - name.len()].trim_end_matches('.'), name)
}

fn read_units(text: &str) -> (Vec<Item<'_>>, Vec<Entity<'_>>) {
    let mut units: Vec<Item> =
        (0..TUPLES).map(|_| Item { source: &text[..0], ..Item::default() }).collect();
    let mut entities = Vec::new();
    for block in text.split_terminator("\n\n") {
        let mut unit = Item { source: block, instance_head: None };
        let mut parent = None;
        while let Some(rest) = unit.source.strip_prefix("-- ") {
            let (header, source) = rest.split_once('\n').unwrap_or((rest, &rest[rest.len()..]));
            unit.source = source;
            unit.instance_head = header.strip_prefix("instance ");
            if unit.instance_head.is_none() {
                let words: Vec<&str> = header.split(' ').collect();
                entities.push(read_entity(&words, units.len(), parent));
                parent = parent.or(Some(words[1]));
            }
        }
        units.push(unit);
    }
    entities.sort_by_key(|entity| (entity.is_value, entity.name, entity.module));
    (units, entities)
}

fn read_entity<'a>(words: &[&'a str], unit: usize, parent: Option<&'a str>) -> Entity<'a> {
    let (sort, is_value) = match words[0] {
        "value" => ("Value", true),
        "method" => ("Method", true),
        "field" => ("Field", true),
        "constructor" => ("Constructor", true),
        "pattern" => ("PatternSynonym", true),
        "data" => ("Data", false),
        "synonym" => ("Synonym", false),
        "family" => ("TypeFamily", false),
        "data-family" => ("DataFamily", false),
        "class" => ("Class", false),
        other => panic!("unknown sort {other}"),
    };
    let fixity = match words.get(2) {
        Some(&"infixl") => format!("Some(Left({}))", words[3]),
        Some(&"infixr") => format!("Some(Right({}))", words[3]),
        Some(&"infix") => format!("Some(Fixity::None({}))", words[3]),
        _ => "None".to_owned(),
    };
    let (module, name) = split_qualified(words[1]);
    let is_supported = words.last() != Some(&"unsupported");
    Entity { module, name, is_value, sort, fixity, is_supported, unit, parent }
}

struct Index<'a> {
    entities: &'a [Entity<'a>],
    ids: HashMap<(bool, (&'a str, &'a str)), usize>,
}

impl Index<'_> {
    fn find(&self, is_value: bool, qualified: &str) -> Option<usize> {
        self.ids.get(&(is_value, split_qualified(qualified))).copied()
    }

    fn get(&self, is_value: bool, qualified: &str) -> usize {
        self.find(is_value, qualified).unwrap_or_else(|| panic!("{qualified} is not declared"))
    }

    /// The units that declare the types and promoted constructors of `source`, other than `own`.
    fn mentions(&self, source: &str, own: usize) -> BTreeSet<usize> {
        let outside_strings = source.split('"').step_by(2);
        let words = outside_strings.flat_map(str::split_whitespace).filter_map(|word| {
            let word = word.trim_start_matches(['(', '[', '{', '!', '@']);
            let name = word.trim_start_matches(['\'', '(']);
            match name.bytes().take_while(|&byte| byte == b',').count() {
                0 => {}
                commas => return Some(commas + 1),
            }
            let name = name.trim_end_matches([')', ']', '}', ',']);
            let declared = self.find(true, name).filter(|&id| self.entities[id].unit == own);
            let id = self.find(word.starts_with('\''), name).or(declared);
            let is_qualified = name.starts_with(char::is_uppercase) && name.contains('.');
            assert!(id.is_some() || !is_qualified, "{name} is not declared");
            id.map(|id| self.entities[id].unit)
        });
        words.filter(|&unit| unit != own).collect()
    }
}

/// The generated Rust.
/// Rows hold ranges of `NAMES` and `LISTS`, so the binary has no pointers to relocate.
#[derive(Default)]
struct Tables {
    code: String,
    names: String,
    lists: Vec<usize>,
}

impl Tables {
    fn name(&mut self, name: &str) -> (usize, usize) {
        self.names.push_str(name);
        (self.names.len() - name.len(), self.names.len())
    }

    fn list(&mut self, ids: impl IntoIterator<Item = usize>) -> (usize, usize) {
        let start = self.lists.len();
        self.lists.extend(ids);
        (start, self.lists.len())
    }

    fn table(&mut self, name: &str, row: &str, rows: &[String]) {
        let rows: Vec<String> = rows.iter().map(|fields| format!("{row}({fields})")).collect();
        let _ =
            writeln!(self.code, "static {name}: [{row}; {}] = [{}];", rows.len(), rows.join(",\n"));
    }

    fn entities(&mut self, index: &Index) {
        let mut modules = HashMap::new();
        let mut rows = Vec::new();
        for entity in index.entities {
            let Entity { sort, fixity, is_supported, unit, .. } = entity;
            let name = self.name(entity.name);
            let module = modules.entry(entity.module).or_insert_with(|| self.name(entity.module));
            let parent = entity.parent.map(|parent| index.get(false, parent));
            rows.push(format!(
                "{name:?},{module:?},Sort::{sort},{fixity},{is_supported},{unit},{parent:?}"
            ));
        }
        self.table("ENTITIES", "EntityRow", &rows);
        let mut table = vec![u16::MAX; hash::SLOTS];
        let mut first = 0;
        for namesakes in
            index.entities.chunk_by(|a, b| (a.is_value, a.name) == (b.is_value, b.name))
        {
            let mut slots = hash::slots(namesakes[0].is_value, namesakes[0].name);
            let free = slots.find(|&slot| table[slot] == u16::MAX).expect("the slots never end");
            table[free] = first;
            first += namesakes.len() as u16;
        }
        let _ = writeln!(self.code, "static BY_NAME: [u16; hash::SLOTS] = {table:?};");
        let types = index.entities.iter().filter(|entity| !entity.is_value).count();
        let _ = writeln!(self.code, "const TYPE_COUNT: usize = {types};");
    }

    fn units(&mut self, units: &[Item], text: &str, index: &Index) {
        let mut instances = vec![Vec::new(); units.len()];
        let mut awaited = vec![0; units.len()];
        for (id, unit) in units.iter().enumerate() {
            for needed in index.mentions(unit.instance_head.unwrap_or(""), id) {
                instances[needed].push(id);
                awaited[id] += 1;
            }
        }
        let mut rows = Vec::new();
        for (id, (unit, instances)) in units.iter().zip(instances).enumerate() {
            let start = unit.source.as_ptr().addr() - text.as_ptr().addr();
            let source = (start, start + unit.source.len());
            let needs = self.list(index.mentions(unit.source, id));
            let instances = self.list(instances);
            rows.push(format!("{source:?},{needs:?},{instances:?},{}", awaited[id]));
        }
        self.table("UNITS", "UnitRow", &rows);
        let _ = writeln!(self.code, "const TUPLES: usize = {TUPLES};");
    }

    fn modules(&mut self, text: &str, index: &Index) {
        let mut rows = Vec::new();
        let mut packages = BTreeSet::new();
        for block in text.split_terminator("\n\n") {
            let mut header = Vec::new();
            let mut exports = BTreeSet::new();
            let mut bundled = Vec::new();
            for line in block.lines() {
                let words: Vec<&str> = line.split(' ').collect();
                match words[0] {
                    "module" => header = words,
                    "bundled" => {
                        bundled.extend([index.get(true, words[2]), index.get(false, words[1])])
                    }
                    space => exports
                        .extend(words[1..].iter().map(|name| index.get(space == "values", name))),
                }
            }
            packages.insert((header[2], header[3]));
            let name = self.name(header[1]);
            let package = self.name(header[2]);
            let is_safe = header.last() != Some(&"unsafe");
            let exports = self.list(exports);
            let bundled = self.list(bundled);
            rows.push(format!("{name:?},{package:?},{exports:?},{bundled:?},{is_safe}"));
        }
        self.table("MODULES", "ModuleRow", &rows);
        let _ = writeln!(
            self.code,
            "static PACKAGES: &[(&str, &str)] = &{:?};",
            Vec::from_iter(packages)
        );
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=haskell");
    let declarations = fs::read_to_string("haskell/declarations.hs")?;
    let (units, entities) = read_units(&declarations);
    let ids = entities.iter().enumerate().map(|(id, e)| ((e.is_value, (e.module, e.name)), id));
    let index = Index { entities: &entities, ids: ids.collect() };
    let mut tables = Tables::default();
    tables.entities(&index);
    tables.units(&units, &declarations, &index);
    tables.modules(&fs::read_to_string("haskell/exports.txt")?, &index);
    let Tables { mut code, names, lists } = tables;
    writeln!(code, "static NAMES: &str = {names:?};")?;
    writeln!(code, "static LISTS: [u16; {}] = {lists:?};", lists.len())?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("tables.rs"), code)?)
}
