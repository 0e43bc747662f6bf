//! Types and names as the user would write them.

use tyfam_context::Cx;
use tyfam_types::{DataCon, Printer, Ty, TyCon, TyVar};

/// What a message needs of the checker's state.
pub trait Show {
    /// A printer that shows synonyms as the module wrote them.
    fn printer(&self) -> Printer<'_>;

    /// A type as text.
    fn show(&self, ty: Ty) -> String {
        self.printer().print(ty)
    }
}

impl<S: ?Sized> Show for Cx<'_, S> {
    fn printer(&self) -> Printer<'_> {
        let mut printer = Printer::new(self.store);
        printer.abbreviate(&self.log.abbreviations).rename(&self.log.full_names);
        printer
    }
}

pub(crate) fn var<'c>(cx: &'c Cx<'_>, var: TyVar) -> &'c str {
    &cx.store[cx.store[var].name]
}

pub(crate) fn tycon<'c>(cx: &'c Cx<'_>, tycon: TyCon) -> &'c str {
    &cx.store[cx.store[tycon].name]
}

pub(crate) fn constructor<'c>(cx: &'c Cx<'_>, con: DataCon) -> &'c str {
    &cx.store[cx.store[con].name]
}

/// `1 field`, or `2 fields`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
