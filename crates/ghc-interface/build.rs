//! Turns each series' list of known keys into arrays that hold no pointers, so that they cost nothing
//! to load.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// The Rust expression for the keys that the lists in `folder` have.
fn keys(folder: &Path) -> Result<String, Box<dyn Error>> {
    let known = fs::read_to_string(folder.join("known-keys.txt"))?;
    let derived = fs::read_to_string(folder.join("derived-keys.txt"))?;
    let mut sorted = BTreeMap::new();
    for line in known.lines().chain(derived.lines()) {
        let [key, unit, module, namespace, spelling] = line.splitn(5, ' ').collect::<Vec<_>>()[..]
        else {
            return Err(format!("{}: cannot read `{line}`", folder.display()).into());
        };
        sorted.insert(u32::from_str_radix(key, 16)?, ((unit, module), namespace, spelling));
    }
    let mut entries = String::new();
    let mut spellings = String::new();
    let mut modules = Vec::new();
    for &(module, namespace, spelling) in sorted.values() {
        let module = modules.iter().position(|it| *it == module).unwrap_or_else(|| {
            modules.push(module);
            modules.len() - 1
        });
        let start = spellings.len();
        let length = spelling.len();
        spellings += spelling;
        writeln!(entries, "Entry({module}, Namespace::{namespace}, {start}, {length}),")?;
    }
    let keys = Vec::from_iter(sorted.keys());
    Ok(format!(
        "Keys {{ keys: &{keys:?}, entries: &[{entries}], modules: &{modules:?}, spellings: {spellings:?} }}"
    ))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=tables");
    let mut statics = BTreeMap::new();
    for entry in fs::read_dir("tables")? {
        let entry = entry?;
        let series = entry.file_name().to_string_lossy().replace('.', "_");
        statics.insert(series, keys(&entry.path())?);
    }
    let mut code = String::new();
    for (series, keys) in statics {
        writeln!(code, "pub(super) static GHC_{series}: Keys = {keys};")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("known_keys.rs"), code)?)
}
