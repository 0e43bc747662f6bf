//! What only the files of GHC 9.10 have.

use tyfam_ghc_interface::*;

use crate::support::{NEW, find, get, show};

#[test]
fn a_field_is_a_value_named_after_its_first_constructor() {
    let file = &NEW.open("Newer.hi");
    let items = file.exports().unwrap().into_iter().flat_map(|export| match export {
        Export::Alone(item) => vec![item],
        Export::Parent(_, items) => items,
    });
    let mut fields = Vec::new();
    for item in items {
        if let Exported::Field(FieldLabel { label, may_be_duplicated, has_selector, selector }) =
            item
        {
            let label = file.text(label);
            let selector = file.name(selector);
            fields.push(format!("{label} {selector} {may_be_duplicated} {has_selector}"));
        }
    }
    fields.sort();
    let expected = [
        "%% Newer.$sel:%%:Puppy true false",
        "name Newer.$sel:name:Cat true false",
        "name Newer.$sel:name:Puppy true false",
        // GHC knows this one by a key.
        "quoteExp Language.Haskell.TH.Quote.$sel:quoteExp:QuasiQuoter false true",
        "radius Shapes.$sel:radius:Circle false true",
    ];
    assert_eq!(fields, expected);
    assert_eq!(show(file, &get!(file, Value "$sel:name:Puppy" as Value).ty), "(Dog -> Int)");
    assert_eq!(file.find(Namespace::Value, "name"), Ok(None));
    let [fixity] = file.fixities().unwrap()[..] else { panic!() };
    assert_eq!((file.text(fixity.name.spelling), fixity.precedence), ("%%", 3));
}

#[test]
fn instances_are_read_past_their_warnings() {
    let file = NEW.open("Newer.hi");
    let instances = file.class_instances().unwrap().into_iter();
    let names = Vec::from_iter(instances.map(|it| file.name(it.dictionary).spelling));
    assert_eq!(names, ["$fEqCat", "$fEqDog", "$fShowCat"]);
}

#[test]
fn types_have_words_for_tuples_and_required_arguments() {
    let file = &NEW.open("Newer.hi");
    assert_eq!(show(file, &get!(file, Type "Five" as Synonym).rhs), "Tuple5");
    let sized = get!(file, Value "sized" as Value).ty;
    let Type::ForAll(_, Visibility::Inferred, body) = sized else { panic!("{sized:?}") };
    assert!(matches!(*body, Type::ForAll(_, Visibility::Required, _)));
}

#[test]
fn an_included_file_is_a_usage() {
    let usages = NEW.open("Newer.hi").usages().unwrap();
    let is_header = |it: &Usage| matches!(it, Usage::File { path, .. } if path == "9.10/newer.h");
    assert!(usages.iter().any(is_header), "{usages:?}");
}
