//! Names that mean nothing or too much, in a scope, an import or an export list.
//!
//! Advice that needs the scope is added by whoever looked the name up.

use tyfam_diagnostics::{Diagnostic, Span, Subject};

use super::Problem;
use crate::codes;

/// A name that cannot be resolved, imported or exported.
pub(crate) enum Naming {
    Ambiguous(String),
    ExportClash(String),
    ExportWarningsDiffer(String),
    NoMemberToExport { parent: String, name: String },
    ModuleNotImported(String),
    NotField(String),
    NoDefinition { name: String, what: &'static str },
    NoMainOrHeader(String),
    NoMain { module: String, main: String },
    MainNotExported { module: String, main: String },
    AmbiguousMain(String),
    NotMember { what: &'static str, class: String, name: String },
    NotExported { module: String, name: String },
    NotExportedWith { module: String, parent: String, name: String },
    UnboundInRule(String),
    NoSelector(String),
    UnboundInPatternBinding(String),
    InstanceVariableOnlyOnRight(String),
    UsedBeforeBound(String),
    UnboundTypeVariable(String),
    NotInScope { what: &'static str, written: String, name: String },
    NoPrelude,
    UnknownModule { name: String, package: Option<String> },
}

impl Problem for Naming {
    fn at(self, span: Span) -> Diagnostic {
        let error = |code, message: &str| Diagnostic::error(code, span, message);
        match self {
            Self::Ambiguous(name) => {
                error(codes::AMBIGUOUS_NAME, &format!("`{name}` could mean more than one thing"))
            }
            Self::ExportClash(label) => error(
                codes::INVALID_EXPORT,
                &format!("two different things named `{label}` are exported"),
            ),
            Self::ExportWarningsDiffer(label) => error(
                codes::INVALID_EXPORT,
                &format!("`{label}` is exported with two different warnings"),
            ),
            Self::NoMemberToExport { parent, name } => error(
                codes::INVALID_EXPORT,
                &format!("`{parent}` has no `{name}` in scope to export"),
            )
            .about(Subject::MissingName(name)),
            Self::ModuleNotImported(name) => {
                error(codes::INVALID_EXPORT, &format!("`{name}` is exported but not imported"))
            }
            Self::NotField(name) => {
                error(codes::INVALID_RECORD, &format!("`{name}` is not a record field"))
                    .about(Subject::MissingName(name))
            }
            Self::NoDefinition { name, what } => error(
                codes::MISSING_DEFINITION,
                &format!("`{name}` has a {what}, but no definition beside it"),
            ),
            Self::NoMainOrHeader(main) => {
                error(codes::MISSING_MAIN, &format!("`{main}` is not defined"))
                    .with_note(
                        "a file with no header is the module `Main`, which must define `main`",
                    )
                    .with_hint("define `main`, or start the file with `module Name where`")
                    .about(Subject::MissingName(main))
            }
            Self::NoMain { module, main } => error(
                codes::MISSING_MAIN,
                &format!("the module `{module}` does not define `{main}`"),
            )
            .about(Subject::MissingName(main)),
            Self::MainNotExported { module, main } => error(
                codes::MISSING_MAIN,
                &format!("the module `{module}` does not export `{main}`"),
            ),
            Self::AmbiguousMain(main) => {
                error(codes::MISSING_MAIN, &format!("more than one `{main}` is in scope"))
            }
            Self::NotMember { what, class, name } => error(
                codes::NOT_A_MEMBER,
                &format!("`{name}` is not {what} of `{class}` that is in scope"),
            )
            .about(Subject::MissingName(name)),
            Self::NotExported { module, name } => {
                error(codes::NOT_EXPORTED, &format!("`{module}` does not export `{name}`"))
                    .about(Subject::MissingName(name))
            }
            Self::NotExportedWith { module, parent, name } => error(
                codes::NOT_EXPORTED,
                &format!("`{module}` does not export `{name}` as part of `{parent}`"),
            )
            .about(Subject::MissingName(name)),
            Self::UnboundInRule(name) => error(
                codes::NOT_IN_SCOPE,
                &format!("the rule's first `forall` does not bind `{name}`"),
            ),
            Self::NoSelector(name) => {
                error(codes::NOT_IN_SCOPE, &format!("the field `{name}` has no selector function"))
                    .with_note("its module has `NoFieldSelectors`")
                    .about(Subject::MissingName(name))
            }
            Self::UnboundInPatternBinding(name) => error(
                codes::NOT_IN_SCOPE,
                &format!(
                    "the type variable `{name}` is not in scope, and a pattern binding \
                     cannot bind it"
                ),
            ),
            Self::InstanceVariableOnlyOnRight(name) => error(
                codes::NOT_IN_SCOPE,
                &format!(
                    "the instance's variable `{name}` is used here but not on the left-hand side"
                ),
            ),
            Self::UsedBeforeBound(name) => error(
                codes::NOT_IN_SCOPE,
                &format!("the type variable `{name}` is used before it is bound"),
            ),
            Self::UnboundTypeVariable(name) => {
                error(codes::NOT_IN_SCOPE, &format!("the type variable `{name}` is not in scope"))
            }
            Self::NotInScope { what, written, name } => {
                error(codes::NOT_IN_SCOPE, &format!("the {what} `{written}` is not in scope"))
                    .about(Subject::MissingName(name))
            }
            Self::NoPrelude => error(
                codes::NO_PRELUDE,
                "the module `Prelude`, which is imported implicitly, is in no package \
                     that this can see",
            )
            .with_hint("add `base` to `build-depends`, or turn on `NoImplicitPrelude`"),
            Self::UnknownModule { name, package } => {
                let package = package.map_or(String::new(), |it| format!(" of `{it}`"));
                let message = format!(
                    "the module `{name}`{package} is neither bundled nor on the search path"
                );
                Diagnostic::unsupported(codes::UNKNOWN_MODULE, span, message)
            }
        }
    }
}
