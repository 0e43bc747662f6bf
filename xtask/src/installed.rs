//! The packages of GHC's global database, as `ghc-pkg` describes them.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use tyfam_interface::{Interface, ModuleName, Names};

use crate::ghc::Ghc;

pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) unit: String,
    pub(crate) exposed: Vec<(String, ModuleName)>,
    /// All its own modules.
    pub(crate) interfaces: Vec<Interface>,
}

/// The words of each field of a description.
fn fields(description: &str) -> HashMap<&str, Vec<&str>> {
    let mut fields = HashMap::<_, Vec<_>>::new();
    let mut current = "";
    for mut line in description.lines() {
        if !line.starts_with(' ')
            && let Some(field) = line.split_once(':')
        {
            (current, line) = field;
        }
        let words = line.split([' ', ',']).filter(|it| !it.is_empty());
        fields.entry(current).or_default().extend(words);
    }
    fields
}

impl Ghc {
    /// The packages of its global database, by name.
    pub(crate) fn packages(&self, names: &Arc<Names>) -> Result<Vec<Package>> {
        let mut tool = self.package_tool();
        let output = tool.args(["dump", "--global", "--expand-pkgroot"]).output();
        let output = output.with_context(|| format!("cannot run {:?}", tool.get_program()))?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let dump = String::from_utf8(output.stdout)?;
        let descriptions: Vec<_> = dump.split("\n---\n").map(fields).collect();
        let field = |it: &HashMap<&str, Vec<&str>>, name| {
            it.get(name).map_or(String::new(), |it| it.join(" "))
        };
        let unit = |it| {
            field(it, if names.release().wires_in(&field(it, "name")) { "name" } else { "id" })
        };
        let units: HashMap<_, _> =
            descriptions.iter().map(|it| (field(it, "id"), unit(it))).collect();
        let mut packages = Vec::new();
        for description in &descriptions {
            let unit = unit(description);
            let folder = PathBuf::from(field(description, "import-dirs"));
            let (mut exposed, listed) = (Vec::new(), field(description, "exposed-modules"));
            for item in listed.replace(" from ", "=").split_whitespace() {
                let origin = item
                    .split_once('=')
                    .and_then(|(name, origin)| Some((name, origin.split_once(':')?)));
                exposed.push(match origin {
                    Some((name, (id, module))) => {
                        (name.to_owned(), names.module(&units[id], module))
                    }
                    None => (item.to_owned(), names.module(&unit, item)),
                });
            }
            let hidden = field(description, "hidden-modules");
            let hidden = hidden.split_whitespace().map(|it| names.module(&unit, it));
            let own =
                exposed.iter().map(|&(_, module)| module).filter(|&it| names.unit(it) == unit);
            let open = |module| {
                let file = names.module_spelling(module).replace('.', "/") + ".hi";
                tyfam_installed::open(names, module, folder.join(file))
            };
            let interfaces = own.chain(hidden).map(open).collect();
            let name = field(description, "name");
            let version = field(description, "version");
            packages.push(Package { name, version, unit, exposed, interfaces });
        }
        packages.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(packages)
    }
}
