//! Foreign declarations that are probably not what was meant.

use tyfam_context::{Cx, Global};
use tyfam_hir::{Foreign, Known};
use tyfam_release::Warning;
use tyfam_syntax::Kind;

use crate::outline::Outline;
use crate::sink::Sink;

pub(crate) fn check(cx: &Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    let module = outline.module;
    if module.externals.is_empty() && module.foreign_exports.is_empty() {
        return;
    }
    for declaration in outline.root.parts().filter(|node| node.kind() == Kind::Foreign) {
        if declaration
            .child(Kind::Modifier)
            .is_some_and(|convention| convention.text() == "stdcall")
        {
            let message = "only 32-bit x86 has `stdcall`, so this uses `ccall`";
            sink.warn(Warning::UnsupportedCallingConventions, outline.span(declaration), message);
        }
    }
    for (def, signature, sort) in &module.externals {
        let ty = cx.env.values.get(&Global::Value(*def));
        if *sort == Foreign::Static
            && ty.is_some_and(|&ty| cx.known_head(ty) == Some(Known::FunPtr))
        {
            let message = format!(
                "`{}` calls the function, and takes its result for a pointer",
                cx.name(*def)
            );
            sink.warn_with(Warning::DodgyForeignImports, signature.span, message, |warning| {
                warning.with_hint("for the function's address, put `&` before its name")
            });
        }
    }
}
