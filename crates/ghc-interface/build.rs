//! Turns the list of known keys into arrays that hold no pointers, so that they cost nothing to load.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

const LIST: &str = "src/ghc_9_6/known-keys.txt";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={LIST}");
    let list = fs::read_to_string(LIST)?;
    let (mut keys, mut entries, mut spellings) = (Vec::new(), String::new(), String::new());
    let mut modules = Vec::new();
    for line in list.lines() {
        let [key, unit, module, namespace, spelling] = line.splitn(5, ' ').collect::<Vec<_>>()[..]
        else {
            return Err(format!("{LIST}: cannot read `{line}`").into());
        };
        keys.push(u32::from_str_radix(key, 16)?);
        let module = modules.iter().position(|it| *it == (unit, module)).unwrap_or_else(|| {
            modules.push((unit, module));
            modules.len() - 1
        });
        let (start, length) = (spellings.len(), spelling.len());
        spellings += spelling;
        writeln!(entries, "Entry({module}, Namespace::{namespace}, {start}, {length}),")?;
    }
    if !keys.is_sorted() {
        return Err(format!("{LIST} is not sorted").into());
    }
    let code = format!(
        "static KEYS: &[u32] = &{keys:?};\n\
         static ENTRIES: &[Entry] = &[{entries}];\n\
         static MODULES: &[(&str, &str)] = &{modules:?};\n\
         static SPELLINGS: &str = {spellings:?};\n"
    );
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("known_keys.rs"), code)?)
}
