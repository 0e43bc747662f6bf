//! A module as one of its splices sees it.

use std::sync::Arc;

use tyfam_hir::{DefId, Definitions, Module, Splice, SpliceSort};
use tyfam_interface::{Declaration, Interface, ModuleName, Name, Names, Namespace};
use tyfam_source::Source;
use tyfam_syntax::hygiene;

use crate::names::{Flavour, ProjectModules, ThName, is_constructor, is_symbol};
use crate::tuples;
use crate::value::Value;

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Refusal {
    /// GHC would refuse it too, and the splice may recover.
    Wrong(String),
    /// Only GHC knows this.
    Unknown(String),
}

pub(crate) type Answer<T = Value> = Result<T, Refusal>;

/// A checked module, and a place in it. The module may have been checked with later expansions too: no
/// answer depends on what follows the place.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    /// The module.
    pub module: &'a Module,
    /// All that it can name.
    pub definitions: &'a Definitions,
    /// What its check made of its declarations.
    pub interface: &'a Interface,
    /// The project's modules that it can reach.
    pub project: &'a ProjectModules,
    /// Its text.
    pub source: &'a Source,
    /// Its file, as named from `package_root`.
    pub file_name: &'a str,
    /// The folder that its splices run in.
    pub package_root: &'a str,
    /// The splice, or `None` for the end of the module.
    pub splice: Option<&'a Splice>,
}

impl<'a> Scene<'a> {
    pub(crate) fn names(&self) -> &'a Names {
        self.definitions.names()
    }

    fn group_boundaries(&self) -> impl Iterator<Item = u32> {
        let splices = self.module.splices.iter();
        splices
            .filter(|splice| splice.sort == SpliceSort::Declarations)
            .map(|splice| splice.span.start)
    }

    /// The declarations that start before this have been checked when the splice runs.
    pub(crate) fn horizon(&self) -> u32 {
        let Some(splice) = self.splice else { return u32::MAX };
        self.group_boundaries().take_while(|&start| start <= splice.span.start).last().unwrap_or(0)
    }

    /// The declarations that start before this are in scope.
    fn scope_end(&self) -> u32 {
        let ends_group =
            |&start: &u32| self.splice.is_some_and(|splice| start >= splice.span.start);
        self.group_boundaries().find(ends_group).unwrap_or(u32::MAX)
    }

    /// Calls `read` on a module's interface, which may be the scene's own.
    pub(crate) fn with_interface<T>(
        &self,
        module: ModuleName,
        read: impl FnOnce(&Interface) -> T,
    ) -> Option<T> {
        if module == self.project.own {
            return Some(read(self.interface));
        }
        Some(read(&*self.definitions.modules().interface(module)?))
    }

    /// The declaration of an entity that another mentions.
    pub(crate) fn declaration(&self, name: Name) -> Option<Arc<Declaration>> {
        let declared = self
            .with_interface(self.names().module_of(name), |interface| interface.declaration(name));
        declared.flatten().or_else(|| tuples::declaration(self.names(), name).map(Arc::new))
    }

    /// The declaration of an entity that a splice asks about.
    pub(crate) fn checked_declaration(&self, name: Name) -> Answer<Arc<Declaration>> {
        let spelling = self.names().spelling(name);
        let unknown = || Refusal::Unknown(format!("the declaration of `{spelling}`"));
        let declaration = self.declaration(name).ok_or_else(unknown)?;
        let is_own = self.names().module_of(name) == self.project.own;
        if is_own && declaration.entity.span.is_some_and(|span| span.start >= self.horizon()) {
            return Err(not_yet_checked(&declaration.entity.label));
        }
        Ok(declaration)
    }

    fn own(&self, namespace: Namespace, label: &str) -> Vec<Name> {
        let end = self.scope_end();
        let is_meant = |&&def: &&DefId| {
            let definition = &self.definitions[def];
            definition.name == label
                && definition.sort.namespace() == namespace
                && definition.span.is_none_or(|span| self.module.written(span).start < end)
        };
        self.module.defined.iter().filter(is_meant).map(|&DefId(name)| name).collect()
    }

    /// Whether a name means a local variable or a type variable at the splice.
    pub(crate) fn is_local(&self, namespace: Namespace, label: &str) -> bool {
        self.splice.is_some_and(|splice| {
            let names =
                if namespace == Namespace::Type { &splice.type_vars } else { &splice.locals };
            names.iter().any(|name| hygiene::plain(name) == label)
        })
    }

    /// The top-level entity that a written name means, if any.
    pub(crate) fn in_scope(
        &self,
        namespace: Namespace,
        qualifier: &str,
        label: &str,
    ) -> Answer<Option<Name>> {
        let is_own = qualifier.is_empty() || qualifier == self.module.name;
        let mut found = if is_own { self.own(namespace, label) } else { Vec::new() };
        for import in &self.module.import_scopes {
            let answers = if qualifier.is_empty() {
                !import.is_qualified
            } else {
                import.qualifier == qualifier
            };
            if answers
                && let Some(DefId(name)) = import.get(namespace, label)
                && !found.contains(&name)
            {
                found.push(name);
            }
        }
        match found[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            _ => Err(Refusal::Wrong(format!("`{label}` is ambiguous"))),
        }
    }

    pub(crate) fn read_name<'v>(&self, name: &'v Value) -> Answer<ThName<'v>>
    where
        'a: 'v,
    {
        self.project
            .read(self.names(), name)
            .ok_or(Refusal::Wrong("a name is malformed".to_owned()))
    }

    /// The entity that a name means. One that could be either is a type's before a constructor's.
    pub(crate) fn entity(&self, name: &Value) -> Answer<Name> {
        let name = self.read_name(name)?;
        let is_type = is_constructor(name.base) || is_symbol(name.base);
        match name.flavour {
            Flavour::Global(space, _) => self.entity_in(space.namespace(), name),
            _ if is_type => self
                .entity_in(Namespace::Type, name)
                .or_else(|_| self.entity_in(Namespace::Value, name)),
            _ if self.is_local(Namespace::Type, name.base) => {
                Err(Refusal::Unknown(format!("the type variable `{}`", name.base)))
            }
            _ => self.entity_in(Namespace::Value, name),
        }
    }

    pub(crate) fn entity_in(&self, namespace: Namespace, name: ThName<'_>) -> Answer<Name> {
        let names = self.names();
        let base = name.base;
        if let Some(built_in) = name.built_in() {
            return Ok(built_in.entity(names, namespace));
        }
        let found = match name.flavour {
            Flavour::Outer | Flavour::Dynamic("") if self.is_local(namespace, base) => {
                return Err(not_yet_checked(base));
            }
            Flavour::Dynamic(qualifier) => self.in_scope(namespace, qualifier, base)?,
            Flavour::Fresh(_) | Flavour::Outer => self.own(namespace, base).first().copied(),
            Flavour::Global(_, origin) => {
                let module = names.module(origin.unit, origin.module);
                let selector =
                    origin.constructor.map(|constructor| format!("$sel:{base}:{constructor}"));
                Some(names.name(module, namespace, selector.as_deref().unwrap_or(base)))
            }
        };
        found.ok_or_else(|| match name.flavour {
            // GHC can still tell a finalizer the types of local variables.
            Flavour::Outer | Flavour::Fresh(_) | Flavour::Dynamic("") if self.splice.is_none() => {
                Refusal::Unknown(format!("the local variable `{base}`"))
            }
            _ => Refusal::Wrong(format!("`{base}` is not in scope where the splice asks about it")),
        })
    }
}

fn not_yet_checked(name: &str) -> Refusal {
    Refusal::Wrong(format!(
        "`{name}` has no type yet: a splice can ask only about what is declared before the last top-level splice"
    ))
}
