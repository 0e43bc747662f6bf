//! `-Wunused-packages`: dependencies that no module of a component imports from.

use std::collections::BTreeSet;

use tyfam_diagnostics::{Code, Diagnostic};
use tyfam_engine::Text;
use tyfam_release::Warning;

use crate::plan::{Home, Homes};

/// One warning for each, where `modules` are those of the home. There is none unless they are all of it.
pub(super) fn warnings(homes: &Homes, home: &Home, modules: &[&Text]) -> Vec<Diagnostic> {
    let Some(component) = home.component() else { return Vec::new() };
    if !home.settings.warnings.on().has(Warning::UnusedPackages) {
        return Vec::new();
    }
    let names = BTreeSet::from_iter(modules.iter().map(|text| text.name()));
    let is_whole = modules.iter().all(|text| text.header.is_some())
        && component.modules.iter().all(|listed| names.contains(listed.name.text.as_str()))
        && (component.main_file.is_none() || names.len() > component.modules.len());
    if !is_whole {
        return Vec::new();
    }

    let imports = modules.iter().flat_map(|text| text.imports());
    let requests =
        BTreeSet::from_iter(imports.map(|import| (&*import.module, import.package.as_deref())));
    let mut found = Vec::new();
    for dependency in &component.dependencies {
        if !requests
            .iter()
            .any(|&(module, package)| homes.supplies(home, dependency, module, package))
        {
            let message =
                format!("nothing in this component imports from `{}`", dependency.written());
            let warning =
                Diagnostic::warning(Code(Warning::UnusedPackages.name()), dependency.span, message);
            found.push(warning.with_hint("remove it from `build-depends`"));
        }
    }
    tyfam_engine::apply_warning_flags(&home.settings, &mut found);
    found
}
