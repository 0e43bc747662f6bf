//! What a file says of its module as a whole: exports, fixities and dependencies.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tyfam_ghc_interface::{self as ghc, Associativity, Exported, Safety};
use tyfam_interface::{
    Dependencies, Deprecation, Export, ExportSort, Exports, Fixity, Namespace, Traits,
};

use crate::failure::Result;
use crate::names::{Namer, namespace};

pub(crate) type Fixities = FxHashMap<(Namespace, SmolStr), Fixity>;

pub(crate) fn fixities(file: &ghc::Interface) -> Result<Fixities> {
    let entry = |it: ghc::Fixity| {
        // `->` alone is below 0, and no expression has it as an operator.
        let precedence = it.precedence.clamp(0, 9).cast_unsigned();
        let fixity = match it.associativity {
            Associativity::Left => Fixity::Left(precedence),
            Associativity::Right => Fixity::Right(precedence),
            Associativity::None => Fixity::None(precedence),
        };
        ((namespace(it.name.namespace), file.text(it.name.spelling).into()), fixity)
    };
    Ok(file.fixities()?.into_iter().map(entry).collect())
}

/// The pragma of each entity that has one, by its label. That of the module has no key.
pub(crate) type Deprecations = FxHashMap<Option<(Namespace, SmolStr)>, Arc<Deprecation>>;

pub(crate) fn deprecations(file: &ghc::Interface) -> Result<Deprecations> {
    let entry = |pragma: ghc::Warning| {
        let key =
            pragma.name.map(|name| (namespace(name.namespace), file.text(name.spelling).into()));
        let text = pragma.lines.iter().map(|&line| file.text(line).into()).collect();
        let category = pragma.category.map(|it| file.text(it)).filter(|&it| it != "deprecations");
        (
            key,
            Arc::new(Deprecation {
                text,
                is_warning: pragma.is_warning,
                category: category.map(SmolStr::from),
            }),
        )
    };
    Ok(file.warnings()?.into_iter().map(entry).collect())
}

fn export(namer: &mut Namer<'_>, item: Exported, parent: Option<ghc::NameId>) -> Export {
    let (id, label, sort) = match item {
        Exported::Name(id) => {
            let name = namer.file.name(id);
            let sort = match name.namespace {
                ghc::Namespace::Value => ExportSort::Variable,
                ghc::Namespace::Constructor => ExportSort::Constructor,
                ghc::Namespace::Type | ghc::Namespace::TypeVariable => ExportSort::Type,
            };
            (id, name.spelling.into(), sort)
        }
        Exported::Field(field) => {
            let sort = if field.has_selector { ExportSort::Field } else { ExportSort::Label };
            (field.selector, namer.file.text(field.label).into(), sort)
        }
    };
    let parent = parent.filter(|&it| it != id).map(|it| namer.name(it));
    Export { name: namer.name(id), label, sort, parent }
}

pub(crate) fn exports(mut namer: Namer<'_>) -> Result<Exports> {
    let listed = namer.file.exports()?;
    let mut positions = FxHashMap::<_, usize>::default();
    let mut all = Vec::<Export>::with_capacity(listed.len());
    positions.reserve(listed.len());
    for listed in listed {
        let (parent, items) = match &listed {
            ghc::Export::Alone(item) => (None, std::slice::from_ref(item)),
            ghc::Export::Parent(parent, items) => (Some(*parent), &items[..]),
        };
        for &item in items {
            let export = export(&mut namer, item, parent);
            match positions.entry(export.name) {
                // An associated family is listed with its class, and with its own constructors.
                Entry::Occupied(at) => {
                    all[*at.get()].parent = all[*at.get()].parent.or(export.parent)
                }
                Entry::Vacant(slot) => {
                    slot.insert(all.len());
                    all.push(export);
                }
            }
        }
    }
    let safety = namer.file.trust()?.safety;
    let sets = namer.file.complete_sets()?.into_iter();
    let complete =
        sets.map(|set| set.constructors.iter().map(|&id| namer.name(id)).collect()).collect();
    let traits = Traits {
        complete,
        deprecation: deprecations(namer.file)?.remove(&None).map(Arc::unwrap_or_clone),
        is_unsafe: matches!(safety, Safety::None | Safety::Unsafe),
        is_safe: matches!(safety, Safety::Safe | Safety::Inferred),
        ..Traits::default()
    };
    Ok(Exports::new(all, traits.is_unsafe).with_traits(traits))
}

/// `has_orphans` is whether the module itself has an orphan instance.
pub(crate) fn dependencies(namer: &Namer<'_>, has_orphans: bool) -> Result<Dependencies> {
    let below = namer.file.dependencies()?;
    let header = namer.file.header();
    let modules = |below: Vec<ghc::ModuleId>, with_self: bool| {
        let below = below.into_iter().filter(|&it| it != header.module);
        below.chain(with_self.then_some(header.module)).map(|it| namer.module(it)).collect()
    };
    Ok(Dependencies {
        orphans: modules(below.orphan_modules, has_orphans),
        with_family_instances: modules(below.family_instance_modules, header.has_family_instances),
        ..Dependencies::default()
    })
}
