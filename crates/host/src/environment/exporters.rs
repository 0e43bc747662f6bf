//! Which modules of an installed unit export a name, without opening their interfaces each time.

use std::fmt::Write;

use tyfam_engine::{Importable, Library as _};
use tyfam_ghc_interface::{Export, Exported, Interface};
use tyfam_packages::{Cache, Stamp, Unit};

use crate::toolchain::Toolchain;

const KIND: &str = "exports";

/// A module that a unit exposes.
pub(super) fn importable(toolchain: &Toolchain, unit: &Unit, name: &str) -> Option<Importable> {
    let (provider, original) = unit.provider(name)?;
    let identity = toolchain.names.module(toolchain.key(provider), original);
    Some(Importable { name: name.into(), identity, is_in_base: unit.package == "base" })
}

/// The names that a module exports.
fn labels(toolchain: &Toolchain, unit: &Unit, module: &str) -> Option<Vec<String>> {
    let Some(path) = unit.interface_file(module) else {
        let interface = toolchain.interface(importable(toolchain, unit, module)?.identity)?;
        return Some(
            interface.exports().all().iter().map(|export| export.label.to_string()).collect(),
        );
    };
    let interface = Interface::open(std::fs::read(path).ok()?).ok()?;
    let exported = interface.exports().ok()?.into_iter().flat_map(|export| match export {
        Export::Alone(item) => vec![item],
        Export::Parent(_, items) => items.to_vec(),
    });
    let label = |item: Exported| match item {
        Exported::Name(name) => interface.name(name).spelling.into_owned(),
        Exported::Field(field) => interface.text(field.label).to_owned(),
    };
    Some(exported.map(label).collect())
}

/// A line for each module: its name and then what it exports, each with a space after it.
pub(super) struct Exporters(String);

impl Exporters {
    pub(super) fn of(toolchain: &Toolchain, cache: &Cache, unit: &Unit) -> Exporters {
        let subject = (&unit.id, &unit.import_folders);
        let first = unit.modules().find_map(|module| unit.interface_file(module));
        let state = first.and_then(|path| Stamp::of(&path));
        if let Some(kept) = state.and_then(|state| cache.read(KIND, subject, state)) {
            return Exporters(kept);
        }
        let mut text = String::new();
        for module in unit.modules() {
            let labels = labels(toolchain, unit, module).unwrap_or_default();
            let _ = writeln!(text, "{module} {} ", labels.join(" "));
        }
        if let Some(state) = state {
            cache.write(KIND, subject, state, &text);
        }
        Exporters(text)
    }

    /// The modules that export `label`.
    pub(super) fn named(&self, label: &str) -> Vec<String> {
        let Exporters(text) = self;
        let word = format!(" {label} ");
        let lines = text.lines().filter(|line| line.contains(&word));
        lines.filter_map(|line| Some(line.split(' ').next()?.to_owned())).collect()
    }
}
