//! What can be wrong with a project's files, as data, and the words for it.

use std::path::{Path, PathBuf};

use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_source::UNSUPPORTED_FEATURE;

use crate::codes::{CABAL, UNKNOWN_PACKAGE};

/// The hint of each message about a missing package or a wrong component.
pub const SEE_PLAN: &str =
    "`tyfam plan` shows the component, its packages and where they were looked for";

/// A mistake in a project's files, or a part of them that tyfam cannot follow.
pub(crate) enum Problem {
    OtherCompiler,
    RemoteImport,
    ImportCycle,
    TooManyImports,
    NoFile(String),
    InvalidPattern,
    NoLocalPackage(String),
    InvalidCondition,
    BranchWithoutIf(String),
    ConditionOnElse,
    NotPackageName,
    Requires,
    InvalidMixin,
    MixinOfNoDependency(String),
    InvalidReexport,
    UnopenedBrace,
    UnclosedBrace,
    NotFieldOrSection,
    DeepSections,
    RemoteDefaults(String),
    InvalidDefaults,
    FlagWithout(&'static str),
    NoSourceFolder(String),
    InclusionCycle,
    UnclosedScriptBlock,
    UnknownSnapshot {
        package: String,
        other: PathBuf,
    },
    NoCondition,
    DependencyCycle(String),
    MixinNotExposed {
        module: String,
        package: String,
    },
    BrokenDependency {
        written: String,
        id: String,
    },
    NoLibrary(String),
    PrivateLibrary(String),
    OutOfBounds {
        package: String,
        versions: String,
    },
    SecondCopy {
        dependency: String,
        copy: String,
    },
    Nameless,
    InvalidVersion,
    /// A range of versions does not parse, for this reason.
    InvalidRange(&'static str),
    TwoDescriptions(PathBuf, PathBuf),
    LaterFormat,
    ExecutableField,
    CustomSetup,
    RepeatedComponent(String),
    RepeatedPackage(String),
    NotFieldOrConditional(String),
    NoCommonStanza(String),
    TooManyCommonFields,
    DeepCommonStanzas,
    NotModuleName,
    Signatures,
    NotBoolean,
    NotStrings,
    NotMapping,
    InvalidYaml(String),
    DeepYaml,
    RecursiveAlias,
    LargeYaml,
}

impl Problem {
    /// Its diagnostic, at `span`.
    pub(crate) fn at(self, span: Span) -> Diagnostic {
        let error = |message: &str| Diagnostic::error(CABAL, span, message);
        let unsupported =
            |message: &str| Diagnostic::unsupported(UNSUPPORTED_FEATURE, span, message);
        let unmet = |message: &str| {
            Diagnostic::unsupported(UNKNOWN_PACKAGE, span, message).with_hint(SEE_PLAN)
        };
        match self {
            Self::OtherCompiler => unsupported("compilers other than GHC are not supported"),
            Self::RemoteImport => {
                unsupported("this import could change the verdict, and tyfam fetches nothing")
                    .with_hint("save that file in the project, and import it by its path")
            }
            Self::ImportCycle => error("project files import each other in a cycle"),
            Self::TooManyImports => error("a project may import at most 100 files"),
            Self::NoFile(path) => error(&format!("there is no file `{path}`")),
            Self::InvalidPattern => error("this is not a valid pattern"),
            Self::NoLocalPackage(path) => error(&format!("there is no local package at `{path}`")),
            Self::InvalidCondition => error("this is not a valid condition"),
            Self::BranchWithoutIf(keyword) => error(&format!("this `{keyword}` has no `if`")),
            Self::ConditionOnElse => error("`else` takes no condition; write `elif`"),
            Self::NotPackageName => error("expected the name of a package"),
            Self::Requires => unsupported("Backpack's `requires` is not supported"),
            Self::InvalidMixin => error("expected modules in parentheses, as `(A, B as C)`"),
            Self::MixinOfNoDependency(package) => {
                error(&format!("`{package}` is not in `build-depends`"))
            }
            Self::InvalidReexport => error("expected `Module` or `Module as Name`"),
            Self::UnopenedBrace => error("this `}` has no `{`"),
            Self::UnclosedBrace => error("this `{` is not closed"),
            Self::NotFieldOrSection => error("expected a field or a section"),
            Self::DeepSections => error("sections nest too deeply"),
            Self::RemoteDefaults(name) => {
                unsupported(&format!("the defaults `{name}` are on GitHub, and tyfam fetches nothing"))
                    .with_hint("run `hpack` once, which keeps a copy")
            }
            Self::NoCondition => error("expected a `condition`"),
            Self::DependencyCycle(component) => {
                error(&format!("`{component}` depends on itself through this"))
            }
            Self::MixinNotExposed { module, package } => {
                error(&format!("`mixins` names `{module}`, which `{package}` does not expose"))
            }
            Self::BrokenDependency { written, id } => {
                unmet(&format!("`{written}` was built against `{id}`, which is not installed"))
            }
            Self::NoLibrary(written) => {
                error(&format!("there is no buildable library `{written}`"))
            }
            Self::PrivateLibrary(written) => {
                error(&format!("the library `{written}` is private to its package"))
            }
            Self::OutOfBounds { package, versions } => unmet(&format!(
                "the bounds on `{package}` rule out the version at hand, {versions}"
            )),
            Self::SecondCopy { dependency, copy } => unmet(&format!(
                "`{dependency}` was built against another copy of the local package \
                 `{copy}`"
            ))
            .with_hint("list its source in the project file too"),
            Self::Nameless => error("this package has no `name` field"),
            Self::InvalidRange(reason) => error(reason),
            Self::TwoDescriptions(one, other) => error(&several(&one, &other)),
            Self::InvalidVersion => error("this is not a valid version"),
            Self::LaterFormat => unsupported("formats after Cabal 3.14 are not supported"),
            Self::ExecutableField => {
                unsupported("`executable` as a field is not supported; make it a section")
            }
            Self::CustomSetup => Diagnostic::warning(
                CABAL,
                span,
                "this package's own setup is not run, so any options that it adds \
                 are missing",
            ),
            Self::RepeatedComponent(component) => {
                error(&format!("the package already has `{component}`"))
            }
            Self::RepeatedPackage(path) => error(&format!("{path} has a package of this name too")),
            Self::NotFieldOrConditional(keyword) => {
                error(&format!("expected a field or a conditional, found `{keyword}`"))
            }
            Self::NoCommonStanza(name) => {
                error(&format!("there is no common stanza `{name}` above"))
            }
            Self::TooManyCommonFields => {
                error("common stanzas bring more than 20,000 fields to this component")
            }
            Self::DeepCommonStanzas => error("common stanzas nest too deeply"),
            Self::NotModuleName => error("expected the name of a module"),
            Self::Signatures => unsupported("Backpack's signatures are not supported"),
            Self::NoSourceFolder(name) => {
                Diagnostic::warning(CABAL, span, format!("there is no source folder `{name}`, so it has no modules"))
            }
            Self::FlagWithout(key) => error(&format!("hpack needs a `{key}` for this flag")),
            Self::InvalidDefaults => error("expected `owner/repository@ref`, or a mapping with `local` or `github`"),
            Self::InclusionCycle => error("files include each other in a cycle, or too often"),
            Self::UnclosedScriptBlock => error("this block needs a line with only `-}`"),
            Self::UnknownSnapshot { package, other } => unmet(&format!(
                "stack has built this project with several versions of `{package}`, and its file has changed since"
            ))
            .with_hint(format!("run `stack build`, or remove {} if that snapshot is out of use", other.display())),
            Self::NotBoolean => error("expected `True` or `False`"),
            Self::NotStrings => error("expected a string, or a list of them"),
            Self::NotMapping => error("expected a mapping"),
            Self::InvalidYaml(reason) => error(&format!("this is not valid YAML: {reason}")),
            Self::DeepYaml => error("this nests too deeply"),
            Self::RecursiveAlias => error("this alias is within its own anchor"),
            Self::LargeYaml => error("this is too large, once its aliases are expanded"),
        }
    }
}

/// What to say of two descriptions in one folder.
pub fn several(one: &Path, other: &Path) -> String {
    format!("{} and {} describe one folder; remove one", one.display(), other.display())
}
