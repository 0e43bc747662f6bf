//! The names in scope.
//!
//! Imports are not copied into a table. A name is looked for in each import when it is first used,
//! so importing a large module costs nothing.

mod nested;
mod suggestions;

pub(crate) use nested::Nested;
pub(crate) use suggestions::{foreign, nearest};

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use tyfam_interface::{Export, Exports, Label, Namespace};
use tyfam_syntax::{Node, hygiene};

use crate::DefId;

pub(crate) type Candidates = SmallVec<[DefId; 2]>;

/// One import declaration.
pub(crate) struct Imported<'a> {
    pub(crate) module: &'a str,
    pub(crate) alias: &'a str,
    pub(crate) is_qualified: bool,
    pub(crate) offered: Arc<Exports>,
    /// Whether `listed` is what is hidden. An import with no list hides nothing.
    pub(crate) is_hiding: bool,
    /// The declaration, unless it is implicit.
    pub(crate) declaration: Option<Node<'a>>,
    /// Its list as written.
    pub(crate) list: Option<Node<'a>>,
    pub(crate) listed: FxHashSet<DefId>,
}

impl Imported<'_> {
    fn admits(&self, def: DefId) -> bool {
        self.listed.contains(&def) != self.is_hiding
    }

    pub(crate) fn answers_to(&self, qualifier: &str) -> bool {
        if qualifier.is_empty() { !self.is_qualified } else { qualifier == self.alias }
    }

    /// What its module exports under this name, whether or not it is imported.
    pub(crate) fn offers(&self, namespace: Namespace, name: &str) -> impl Iterator<Item = DefId> {
        self.offered.named(namespace, name).map(|export| DefId(export.name))
    }

    pub(crate) fn named(&self, namespace: Namespace, name: &str) -> impl Iterator<Item = DefId> {
        self.offers(namespace, name).filter(|&def| self.admits(def))
    }

    pub(crate) fn exports(&self) -> impl Iterator<Item = &Export> {
        self.offered.all().iter().filter(|export| self.admits(DefId(export.name)))
    }
}

/// The top-level scope of a module.
#[derive(Default)]
pub(crate) struct TopLevel<'a> {
    pub(crate) module: &'a str,
    pub(crate) imports: Vec<Imported<'a>>,
    /// The module's own entities, in order of declaration.
    declared: Vec<Export>,
    by_name: ByName<'a>,
    /// Within quotes of declarations, what is declared outside each. The quote's own names come first.
    outer: Vec<(Vec<Export>, ByName<'a>)>,
}

type ByName<'a> = FxHashMap<(Namespace, &'a str), Candidates>;

impl<'a> TopLevel<'a> {
    /// Starts the scope of a quote of declarations, in which nothing is declared yet.
    pub(crate) fn enter_quote(&mut self) {
        self.outer.push((std::mem::take(&mut self.declared), std::mem::take(&mut self.by_name)));
    }

    pub(crate) fn is_in_quote(&self) -> bool {
        !self.outer.is_empty()
    }

    pub(crate) fn own_names(&self, namespace: Namespace) -> impl Iterator<Item = &'a str> {
        self.by_name.keys().filter(move |&&(own, _)| own == namespace).map(|&(_, name)| name)
    }

    pub(crate) fn leave_quote(&mut self) {
        (self.declared, self.by_name) = self.outer.pop().unwrap_or_default();
    }

    pub(crate) fn declare(&mut self, namespace: Namespace, name: &'a str, export: Export) {
        self.by_name.entry((namespace, hygiene::plain(name))).or_default().push(DefId(export.name));
        self.declared.push(export);
    }

    pub(crate) fn declared(&self) -> &[Export] {
        &self.declared
    }

    /// What the module itself declares under this name.
    pub(crate) fn own(&self, namespace: Namespace, name: &'a str) -> &[DefId] {
        self.by_name.get(&(namespace, hygiene::plain(name))).map_or(&[], |defs| defs)
    }

    /// What `qualifier.name` can mean. With no `qualifier` at all, any qualification will do.
    pub(crate) fn candidates(
        &self,
        namespace: Namespace,
        qualifier: Option<&str>,
        name: &'a str,
    ) -> Candidates {
        // At the top level a fresh name is declared under its plain spelling, as in GHC.
        if hygiene::split(name).is_some() {
            return Candidates::from_slice(self.own(namespace, name));
        }
        let mut found = Candidates::new();
        let mut layers = self.outer.iter().map(|(_, by_name)| by_name).chain([&self.by_name]);
        let module = layers.next().unwrap_or(&self.by_name);
        if qualifier.is_none_or(str::is_empty)
            && let Some(quoted) = layers.rev().find_map(|it| it.get(&(namespace, name)))
        {
            return quoted.clone();
        }
        if qualifier.is_none_or(|qualifier| qualifier.is_empty() || qualifier == self.module) {
            found.extend(module.get(&(namespace, name)).into_iter().flatten().copied());
        }
        let label = Label::new(name);
        for import in self.imports.iter().filter(|it| qualifier.is_none_or(|q| it.answers_to(q))) {
            for def in import.offered.labelled(namespace, label).map(|it| DefId(it.name)) {
                if !found.contains(&def) && import.admits(def) {
                    found.push(def);
                }
            }
        }
        found
    }

    /// Everything in scope with this qualifier, or with any. An entity may come more than once.
    pub(crate) fn visible(&self, qualifier: Option<&str>) -> impl Iterator<Item = &Export> {
        let has_own = qualifier.is_none_or(|it| it.is_empty() || it == self.module);
        let own = if has_own { &self.declared[..] } else { &[] };
        let imports =
            self.imports.iter().filter(move |it| qualifier.is_none_or(|q| it.answers_to(q)));
        own.iter().chain(imports.flat_map(Imported::exports))
    }
}
