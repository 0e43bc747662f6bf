//! What is lost with the declarations that do not parse.

use tyfam_diagnostics::{Diagnostic, Subject};
use tyfam_syntax::{Kind, Node};

use crate::Name;

/// What a module lacks for its syntax errors, beyond names, whose uses are simply `Missing`.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Losses {
    /// Whether the modules that import it would get errors that are not their own.
    pub spoils_interface: bool,
    /// The classes and families of the lost instances.
    instances_of: Vec<Name>,
    /// Every name that the broken declarations have, bound there or not.
    mentioned: Vec<Name>,
    /// Whether a splice has not been expanded, and so may declare anything.
    is_open: bool,
}

impl Losses {
    /// Notes that a splice has not been expanded.
    pub fn open(&mut self) {
        self.spoils_interface = true;
        self.is_open = true;
    }

    /// Whether a splice has not been expanded.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Whether an importer may miss something: a type, an instance, or only the name of a value.
    pub fn affects_importers(&self) -> bool {
        self.spoils_interface || !self.mentioned.is_empty()
    }

    /// Notes a broken declaration, at the top level or in an instance.
    pub(crate) fn note(&mut self, declaration: Node<'_>, is_in_instance: bool) {
        let tokens: Vec<_> = declaration.tokens().collect();
        let is_at = |at: usize, kind| tokens.get(at).is_some_and(|it| it.kind() == kind);
        let is_type = [Kind::TypeKw, Kind::DataKw, Kind::NewtypeKw].iter().any(|&it| is_at(0, it));
        let is_instance = is_at(0, Kind::InstanceKw)
            || is_at(0, Kind::DerivingKw)
            || is_type && (is_in_instance || is_at(1, Kind::InstanceKw));
        self.spoils_interface |= is_type || is_instance || is_at(0, Kind::ClassKw);
        self.mentioned.extend(tokens.iter().filter_map(|it| it.name()).map(|it| it.base.into()));
        if is_instance {
            let head = tokens.split(|it| matches!(it.kind(), Kind::WhereKw | Kind::Equals)).next();
            let head = head.and_then(|it| it.rsplit(|it| it.kind() == Kind::FatArrow).next());
            let names = head.into_iter().flatten().filter_map(|it| it.name());
            self.instances_of
                .extend(names.filter(|it| it.is_constructor).take(1).map(|it| it.base.into()));
        }
    }

    /// Whether an error is about an instance or an equation that may be one of those lost.
    pub fn may_explain(&self, error: &Diagnostic) -> bool {
        let Some(Subject::MissingInstance(heads)) = &error.subject else { return false };
        heads.iter().any(|head| self.instances_of.iter().any(|lost| lost == head))
    }

    /// Whether an error in an importer is about something that may be lost.
    pub fn may_explain_above(&self, error: &Diagnostic) -> bool {
        match &error.subject {
            Some(_) if self.is_open => true,
            Some(Subject::UnboundTerm(name) | Subject::MissingName(name)) => {
                self.mentioned.iter().any(|lost| lost == name)
            }
            Some(Subject::MissingInstance(_)) => self.may_explain(error),
            Some(Subject::MissingDeclaration) => true,
            Some(Subject::Category(_) | Subject::FatalWarning) => false,
            None => false,
        }
    }
}
