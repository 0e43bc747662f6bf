//! Messages for a module that differs from its boot file.

use tyfam_context::Cx;
use tyfam_context::problem::BootFault;
use tyfam_diagnostics::{Diagnostic, Span};

use crate::codes;
use crate::show::Show;

/// `declared` is the place in the boot file.
pub(crate) fn describe(
    cx: &Cx<'_>,
    fault: BootFault,
    declared: Option<Span>,
    span: Span,
) -> Diagnostic {
    let message = match fault {
        BootFault::Undefined(def) => {
            format!("the boot file declares `{}`, but the module does not", cx.name(def))
        }
        BootFault::Unexported(def) => {
            format!("the boot file exports `{}`, but the module does not", cx.name(def))
        }
        BootFault::Type(def, [own, boot]) => format!(
            "`{}` is `{}` here, but `{}` in the boot file",
            cx.name(def),
            cx.show(own),
            cx.show(boot)
        ),
        BootFault::Roles(def) => {
            format!("`{}` has other roles than in the boot file", cx.name(def))
        }
        BootFault::Declaration(def) => {
            format!("`{}` is not declared as in the boot file", cx.name(def))
        }
        BootFault::Instance(pred) => {
            format!("the boot file declares `instance {}`, but the module does not", cx.show(pred))
        }
    };
    let mut diagnostic = Diagnostic::error(codes::BOOT_MISMATCH, span, message);
    if let BootFault::Roles(_) = fault {
        diagnostic = diagnostic.with_hint(
            "add a role annotation to the boot file, where an abstract type is representational",
        );
    }
    declared
        .into_iter()
        .fold(diagnostic, |diagnostic, at| diagnostic.with_label(at, "the boot file has it here"))
}
