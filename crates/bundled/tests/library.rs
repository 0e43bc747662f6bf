//! The bundled interfaces are whole, and have all that `tyfam-library` offers.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use tyfam_bundled::Library;
use tyfam_interface::{Interface, ModuleName, Name, Names, Namespace, Node, Types};
use tyfam_release::{Known, Release};

fn all(names: &Arc<Names>) -> HashMap<ModuleName, Interface> {
    let modules =
        Library::of(names.release()).all_modules().map(|(name, unit)| names.module(unit, name));
    modules.map(|it| (it, tyfam_bundled::interface(names, it).unwrap())).collect()
}

fn mentioned(types: &Types) -> impl Iterator<Item = Name> {
    types
        .nodes()
        .iter()
        .filter_map(|it| if let Node::Named(name, _) = it { Some(*name) } else { None })
}

/// The spellings of the names that a release's interfaces mention and do not declare.
fn undeclared(release: Release) -> Vec<String> {
    let names = Arc::new(Names::new(release));
    let interfaces = all(&names);
    let mut used = BTreeSet::new();
    for interface in interfaces.values() {
        used.extend(interface.exports().all().iter().map(|it| it.name));
        for &name in interface.defined() {
            let declaration = interface.declaration(name).unwrap();
            used.extend(mentioned(&declaration.types).chain(declaration.entity.parent));
            used.extend(&declaration.entity.fields);
        }
        for (id, key) in interface.instance_keys() {
            used.extend(mentioned(&interface.instance(id).unwrap().types).chain([key.of]));
        }
        let below = interface.dependencies();
        let mut below = below.orphans.iter().chain(&below.with_family_instances);
        assert!(below.all(|it| interfaces.contains_key(it)));
        assert_eq!(interface.damage(), None);
    }
    assert!(used.len() > 10_000, "{}", used.len());
    used.retain(|&name| interfaces[&names.module_of(name)].declaration(name).is_none());
    used.retain(|&name| names.as_tuple(name).is_none());
    used.iter().map(|&name| names.spelling(name).to_string()).collect()
}

#[test]
fn every_name_but_those_of_tuples_and_sums_is_declared() {
    for &release in Release::ALL {
        assert_eq!(undeclared(release), [""; 0], "{release}");
    }
}

#[test]
fn a_release_declares_exactly_the_known_names_that_it_says_it_has() {
    for &release in Release::ALL {
        let names = Arc::new(Names::new(release));
        let interfaces = all(&names);
        let is_declared = |known| {
            let name = names.known(known);
            let interface = interfaces.get(&names.module_of(name));
            interface.is_some_and(|it| it.declaration(name).is_some())
        };
        let mut wrong = Known::ALL.to_vec();
        wrong.retain(|&known| is_declared(known) != release.has(known));
        // GHC's files mention these, and translating a type does away with them.
        let erased = [Known::Arrow, Known::EqualEvidence, Known::HeterogeneousEvidence];
        assert_eq!(wrong, erased, "{release}");
    }
}

#[test]
fn each_library_is_that_of_its_release() {
    for &release in Release::ALL {
        let tied = Library::of(release).packages().find(|it| it.name == "ghc-boot-th");
        assert_eq!(tied.unwrap().version, release.bundled_version());
    }
}

#[test]
fn the_notice_has_a_heading_for_each_package() {
    let rule = "=".repeat(80);
    let headings = tyfam_bundled::NOTICE.split(&rule).skip(1).step_by(2);
    let covered = Vec::from_iter(headings.flat_map(|it| it.trim().split(", ")));
    for package in Release::ALL.iter().flat_map(|&it| Library::of(it).packages()) {
        assert!(covered.contains(&package.name), "{}", package.name);
    }
}

#[test]
fn it_agrees_with_the_declarations_in_source_form() {
    let names = Arc::default();
    let interfaces = all(&names);
    let mut different = BTreeSet::new();
    for module in tyfam_library::Module::all() {
        let (unit, name) = tyfam_bundled::locate(module.name(), None).unwrap();
        let exports = interfaces[&names.module(unit, name)].exports();
        assert_eq!(exports.is_unsafe(), !module.is_safe(), "{name}");
        for entity in module.entities() {
            let place = format!("{name}.{}", entity.name());
            let export =
                exports.named(entity.sort().namespace(), entity.name()).next().expect(&place);
            let found = interfaces[&names.module_of(export.name)].declaration(export.name);
            let found = &found.expect(&place).entity;
            if (found.sort, found.fixity) != (entity.sort(), entity.fixity()) {
                different.insert(entity.name());
            }
        }
    }
    // The source form has stand-ins for these.
    let expected = "Constraint HasCallStack IP STRep Type UnliftedType ZeroBitType ip";
    assert_eq!(Vec::from_iter(different).join(" "), expected);
}

#[test]
fn a_module_is_located_by_its_package_and_through_a_re_export() {
    use tyfam_bundled::locate;
    assert_eq!(locate("Data.Map", Some("containers")), Some(("containers-0.6.7", "Data.Map")));
    assert_eq!(locate("Data.Map", Some("base")), None);
    assert_eq!(locate("GHC.Num.Integer", Some("base")), Some(("ghc-bignum", "GHC.Num.Integer")));
    assert_eq!(locate("Zebra", None), None);
}

#[test]
fn a_hidden_module_has_an_interface_and_cannot_be_imported() {
    let names = Arc::<Names>::default();
    let module = names.module("base", "Data.Typeable.Internal");
    let interface = tyfam_bundled::interface(&names, module).unwrap();
    assert!(interface.declaration(names.name(module, Namespace::Type, "Typeable")).is_some());
    assert!(interface.declaration(names.name(module, Namespace::Value, "Typeable")).is_none());
    assert_eq!(tyfam_bundled::locate("Data.Typeable.Internal", None), None);
    assert!(tyfam_bundled::interface(&names, names.module("main", "Prelude")).is_none());
}
