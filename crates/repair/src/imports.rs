//! Trying the imports that could bring a missing name, since many modules have a `pack` or a `fromList`.

use tyfam_diagnostics::Span;

use crate::focus::Focus;
use crate::outline::Outline;
use crate::trial::{Detail, Module, Trials};

/// The position of the first of `imports` that is not known to add an error to the declaration around
/// `name`. The module's checker must find the modules that they name.
pub fn first_harmless(module: Module<'_>, name: Span, imports: &[&str]) -> Option<usize> {
    let outline = Outline::of(module.tree.root());
    let Some(focus) = Focus::at(&outline, name.start) else { return Some(0) };
    let mut trials = Trials::new(module, &outline, &focus);
    let Some(before) = trials.unchanged(Detail::Full) else { return Some(0) };
    imports.iter().position(|import| {
        trials.set_import(import);
        trials
            .in_focus(&[], Detail::Full)
            .is_none_or(|after| after.iter().all(|fault| before.contains(fault)))
    })
}
