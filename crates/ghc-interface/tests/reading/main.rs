//! What the files of `modules` are read as, whichever GHC wrote them. `modules/make.sh` writes them.

mod newer;
mod support;

use support::{NEW, OLD, find, get, show};
use tyfam_ghc_interface::*;

#[test]
fn a_module_has_its_header_exports_and_fixities() {
    for series in [OLD, NEW] {
        let file = series.open("Shapes.hi");
        assert_eq!(file.module(), Module { unit: "sample", name: "Shapes" });
        assert_eq!((file.header().version, &*file.header().way), (series.version, ""));
        assert_eq!(file.trust().unwrap().safety, Safety::Trustworthy);
        let item = |item: &Exported| match *item {
            Exported::Name(name) => file.name(name).spelling.into_owned(),
            Exported::Field(field) => format!(".{}", file.text(field.label)),
        };
        let exports = file.exports().unwrap().into_iter().map(|export| match export {
            Export::Alone(it) => item(&it),
            Export::Parent(_, items) => items.iter().map(item).collect::<Vec<_>>().join(" "),
        });
        assert_eq!(
            exports.collect::<Vec<_>>().join(", "),
            "<+>, Dot, Round, area, .size, Expr Number Shown, Shape :*: Circle .radius, \
         Store Key describe fetch peek, Tagged"
        );
        let [fixity] = file.fixities().unwrap()[..] else { panic!() };
        assert_eq!(file.text(fixity.name.spelling), "<+>");
        assert_eq!((fixity.precedence, fixity.associativity), (5, Associativity::Right));
    }
}

#[test]
fn a_module_records_what_it_was_compiled_against() {
    for series in [OLD, NEW] {
        let shapes = series.open("Shapes.hi");
        let file = series.open("Kinds.hi");
        assert!(file.header().has_orphans && file.header().has_family_instances);
        let dependencies = file.dependencies().unwrap();
        assert_eq!(file.text(dependencies.direct_modules[0].name), "Shapes");
        assert_eq!(file.text(dependencies.direct_units[0]), "base");
        let mut below = dependencies.family_instance_modules.iter();
        assert!(below.any(|&it| file.module_of(it) == shapes.module()));
        let used = file.usages().unwrap().into_iter().find_map(|usage| match usage {
            Usage::HomeModule { abi_hash, exports_hash, .. } => Some((abi_hash, exports_hash)),
            _ => None,
        });
        assert_eq!(used, Some((shapes.header().abi_hash, shapes.exports_hash().ok())));
    }
}

#[test]
fn data_types_have_fields_roles_and_equalities() {
    for series in [OLD, NEW] {
        let file = &series.open("Shapes.hi");
        let Constructors::Data(all) = get!(file, Constructor "Circle" as Data).constructors else {
            panic!()
        };
        assert_eq!(file.text(all[0].labels[0].label), "radius");
        assert_eq!(all[0].representations, [Representation::Unpacked]);
        let bang =
            SourceBang { unpackedness: Unpackedness::Unpack, strictness: Strictness::Strict };
        assert_eq!((all[0].bangs[0], all[0].infix, all[1].infix), (bang, false, true));
        let radius = find(file, Namespace::Value, series.choose("radius", "$sel:radius:Circle"));
        let Declaration::Value(radius) = radius else { panic!() };
        assert!(matches!(radius.details, ValueDetails::Selector { naughty: false, .. }));

        let tagged = get!(file, Type "Tagged" as Data);
        assert_eq!(tagged.roles, [Role::Nominal, Role::Nominal, Role::Representational]);
        assert_eq!(tagged.binders[0].parameter, Parameter::Named(Visibility::Inferred));

        let Constructors::Data(all) = get!(file, Type "Expr" as Data).constructors else {
            panic!()
        };
        assert_eq!(show(file, &all[1].equalities[0].1), "(List Char)");
        assert_eq!(show(file, &all[1].context[0]), "(Show b)");
        assert_eq!([0, 1].map(|it| show(file, &all[it].fields[0].0)), ["Many", "One"]);
        assert_eq!(file.find(Namespace::Value, "Expr"), Ok(None));
    }
}

#[test]
fn classes_have_defaults_dependencies_and_instances() {
    for series in [OLD, NEW] {
        let file = &series.open("Shapes.hi");
        let class = get!(file, Value "peek" as Class);
        assert_eq!(class, get!(file, Type "Key" as Class));
        let Dependency { from, to } = &class.dependencies[0];
        assert_eq!((file.text(from[0]), file.text(to[0])), ("k", "v"));
        let body = class.body.unwrap();
        assert_eq!(show(file, &body.superclasses[0]), "(Eq k)");
        assert_eq!(show(file, body.associated_types[0].default.as_ref().unwrap()), "Int");
        let Some(MethodDefault::Signed(ty)) = &body.methods[2].default else { panic!() };
        assert_eq!(show(file, ty), "((Show k) => (k -> String))");
        assert!(matches!(body.minimal, Formula::Or(choices) if choices.len() == 2));

        let [instance] = &file.class_instances().unwrap()[..] else { panic!() };
        assert_eq!((instance.class, instance.overlap), (class.name, Overlap::Overlappable));
        assert_eq!(file.name(instance.heads[0].unwrap().name).to_string(), "GHC.Types.List");
        assert_eq!(instance.heads[1], None);
        let dictionary = find(file, Namespace::Value, &file.name(instance.dictionary).spelling);
        let Declaration::Value(Value { ty, details: ValueDetails::Dictionary, .. }) = dictionary
        else {
            panic!()
        };
        assert_eq!(show(file, &ty), "forall a. ((Eq a) => ((Show a) => (Store (List a) a)))");
    }
}

#[test]
fn pattern_synonyms_have_directions_fields_and_complete_sets() {
    for series in [OLD, NEW] {
        let file = &series.open("Shapes.hi");
        assert!(get!(file, Constructor "Dot" as PatternSynonym).builder.is_some());
        let round = get!(file, Constructor "Round" as PatternSynonym);
        assert_eq!((round.builder, show(file, &round.result)), (None, "Shape".to_owned()));
        assert_eq!(file.complete_sets().unwrap()[0].constructors, [round.name]);
        let parent = RecordParent::PatternSynonym(Box::new(Declaration::PatternSynonym(round)));
        let size = find(file, Namespace::Value, series.choose("size", "$sel:size:Round"));
        let Declaration::Value(Value { details, .. }) = size else { panic!() };
        assert_eq!(details, ValueDetails::Selector { parent, naughty: false });
    }
}

#[test]
fn families_have_equations_injectivity_and_instances() {
    for series in [OLD, NEW] {
        let file = &series.open("Kinds.hi");
        let FamilyFlavour::Closed(Some((_, branches))) = get!(file, Type "Equal" as Family).flavour
        else {
            panic!()
        };
        assert_eq!(show(file, &branches[1].rhs), "False");
        assert_eq!(branches[1].incompatible, [0]);
        assert_eq!(get!(file, Type "Boxed" as Family).injectivity, Some(vec![true]));

        let equations = file.family_instances().unwrap().into_iter().map(|instance| {
            let axiom = find(file, Namespace::Type, &file.name(instance.axiom).spelling);
            let Declaration::Axiom(axiom) = axiom else { panic!() };
            (axiom.role, show(file, &axiom.branches[0].rhs))
        });
        let expected = [(Role::Nominal, "(List Int)"), (Role::Representational, "R:TableShape")];
        assert_eq!(
            equations.collect::<Vec<_>>(),
            expected.map(|(role, rhs)| (role, rhs.to_owned()))
        );
        let table = get!(file, Constructor "Shapes" as Data);
        assert_eq!(file.name(table.instance.unwrap().family.name).to_string(), "Kinds.Table");
        let Constructors::Newtype(constructor) = table.constructors else { panic!() };
        assert_eq!(file.name(constructor.labels[0].selector).spelling, "$sel:rows:Shapes");
    }
}

#[test]
fn types_have_casts_literals_and_sums() {
    for series in [OLD, NEW] {
        let file = &series.open("Kinds.hi");
        assert_eq!(show(file, &get!(file, Type "Cast" as Synonym).rhs), "(Sorted (cast Bool))");
        assert_eq!(show(file, &get!(file, Type "Big" as Synonym).rhs), "18446744073709551617");
        assert_eq!(show(file, &get!(file, Type "Letter" as Synonym).rhs), "#120");
        let Type::Literal(Literal::Symbol(odd)) = get!(file, Type "Odd" as Synonym).rhs else {
            panic!()
        };
        assert_eq!(file.code_points(odd).collect::<Vec<_>>(), [955, 0, 55296]);
        assert!(matches!(get!(file, Type "Red" as Data).constructors, Constructors::TypeData(_)));
        let choose = show(file, &get!(file, Value "choose" as Value).ty);
        let sum = series.choose("(# | | #)", "Sum3#");
        assert!(
            choose.starts_with(&format!(r#"((IP "limit" Int) => (({sum} IntRep "#)),
            "{choose}"
        );
        assert!(
            choose.ends_with("Int# Boxed (Unboxed LiftedRep LiftedRep Int Bool)) -> Int))"),
            "{choose}"
        );
    }
}

#[test]
fn a_boot_file_has_abstract_declarations() {
    for series in [OLD, NEW] {
        let file = &series.open("Loop.hi-boot");
        assert_eq!(file.header().source_kind, SourceKind::Boot);
        assert_eq!(get!(file, Type "Hidden" as Data).constructors, Constructors::Abstract);
        assert_eq!(get!(file, Type "Unseen" as Class).body, None);
        assert_eq!(get!(file, Type "Untold" as Family).flavour, FamilyFlavour::Abstract);
    }
}

#[test]
fn what_is_wired_in_is_declared_once() {
    for series in [OLD, NEW] {
        let file = Interface::wired_in_for(series.version).unwrap();
        file.verify().unwrap();
        assert_eq!(file.module(), Module { unit: "ghc-prim", name: "GHC.Prim" });
        assert_eq!(show(file, &get!(file, Value "+#" as Value).ty), "(Int# -> (Int# -> Int#))");
        assert_eq!(
            file.name(get!(file, Constructor "True" as Data).name).to_string(),
            "GHC.Types.Bool"
        );
        assert_eq!(get!(file, Type "+" as Family).flavour, FamilyFlavour::Abstract);
        assert!(file.fixities().unwrap().iter().any(|it| file.text(it.name.spelling) == "seq"));
        for (name, entry) in file.binders().unwrap() {
            let name = file.name(name);
            assert_eq!(file.find(name.namespace, &name.spelling), Ok(Some(entry)), "{name}");
        }
        for export in file.exports().unwrap() {
            let (Export::Alone(Exported::Name(name)) | Export::Parent(name, _)) = export else {
                panic!()
            };
            let name = file.name(name);
            assert!(file.find(name.namespace, &name.spelling).unwrap().is_some(), "{name}");
        }
    }
}

#[test]
fn threads_can_share_an_interface() {
    for series in [OLD, NEW] {
        let file = series.open("Shapes.hi");
        let found = std::thread::scope(|scope| {
            scope.spawn(|| file.find(Namespace::Value, "area")).join().unwrap()
        });
        assert_eq!(found, file.find(Namespace::Value, "area"));
    }
}

#[test]
fn comments_are_there_only_after_haddock() {
    for series in [OLD, NEW] {
        assert_eq!(series.open("Kinds.hi").documentation(), Ok(None));
        let file = series.open("Told.hi");
        let told = file.documentation().unwrap().unwrap();
        assert_eq!(told.header.as_deref(), Some(" The module."));
        let shown =
            |(name, text): &(NameId, String)| format!("{}:{text}", file.name(*name).spelling);
        let mut declarations = Vec::from_iter(told.declarations.iter().map(shown));
        declarations.sort();
        let expected =
            ["Box: A block. ", "Box: Its constructor.", "open: Uses 'Box',\n on two lines."];
        assert_eq!(declarations, expected);
        assert!(matches!(&told.arguments[..], [(_, 0, text)] if text == " A box."));
    }
}
