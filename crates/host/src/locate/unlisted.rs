//! What a package's description leaves out: modules that it does not list, and fields that it misspells.

use std::collections::BTreeSet;

use tyfam_diagnostics::{Code, Diagnostic};
use tyfam_engine::Text;
use tyfam_release::Warning;

use crate::plan::Home;

/// `-Wmissing-home-modules`: one warning for all of them, where `modules` are those of the home.
pub(super) fn warning(home: &Home, modules: &[&Text]) -> Option<Diagnostic> {
    let component = home.component()?;
    let names = modules.iter().filter(|text| text.header.is_some()).map(|text| text.name());
    let mut unlisted = BTreeSet::from_iter(names.filter(|name| component.listed(name).is_none()));
    // A program's main module is not listed either, but nothing imports it.
    let imports =
        || modules.iter().flat_map(|text| &text.header).flat_map(|header| &header.imports);
    unlisted.retain(|&name| imports().any(|import| import.module == name));
    if unlisted.is_empty() {
        return None;
    }
    let names = Vec::from_iter(unlisted.iter().map(|name| format!("`{name}`"))).join(", ");
    let code = Code(Warning::MissingHomeModules.name());
    let warning =
        Diagnostic::warning(code, component.span, format!("this component does not list {names}"));
    let mut found = vec![warning.with_hint("add each to `other-modules`")];
    tyfam_engine::apply_warning_flags(&home.settings, &mut found);
    found.pop()
}

/// A warning for each field that cabal ignores for its spelling.
pub(super) fn misspelt_fields(home: &Home) -> impl Iterator<Item = Diagnostic> {
    home.component().into_iter().flat_map(|component| &component.misspelt).map(|field| {
        let message = format!("there is no field `{}`, so this is ignored", field.written.text);
        Diagnostic::warning(tyfam_project::CABAL, field.written.span, message)
            .with_hint(format!("did you mean `{}`?", field.meant))
    })
}
