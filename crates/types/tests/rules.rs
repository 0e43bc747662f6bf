//! Substitution, kinds, printing and the built-in families.

use expect_test::expect;
use tyfam_types::{
    BuiltinFamily, Co, Coercion, FamilyDecl, FamilySort, Finisher, Level, Printer, Store, Ty,
    TyVar, Visibility,
};

fn variable(store: &mut Store, name: &str, kind: Ty) -> (TyVar, Ty) {
    let name = store.symbol(name);
    let var = store.fresh_var(name, kind, Level::TOP);
    (var, store.var(var))
}

#[test]
fn alpha_equivalent_types_share_an_id() {
    let mut store = Store::new();
    let [first, second] = ["a", "b"].map(|name| {
        let (var, ty) = variable(&mut store, name, Store::TYPE);
        store.forall(&[var], |_| Visibility::Specified, ty)
    });
    assert_eq!(first, second);
}

#[test]
fn substitution_does_not_capture() {
    let mut store = Store::new();
    let [(a, a_ty), (b, b_ty)] = ["a", "b"].map(|name| variable(&mut store, name, Store::TYPE));
    let body = store.function(a_ty, b_ty);
    let ty = store.forall(&[b], |_| Visibility::Specified, body);
    let ty = store.substitute(ty, |var| (var == a).then_some(b_ty));
    expect!["forall b1. b -> b1"].assert_eq(&store.display(ty));
}

#[test]
fn a_kind_follows_hidden_arguments() {
    let mut store = Store::new();
    let cons = store.con_apps(store[Store::CONS].promoted, &[Store::CHAR]);
    let kind = store.kind_of(cons).unwrap();
    expect!["Char -> [Char] -> [Char]"].assert_eq(&store.display(kind));
    expect!["(':) @Char"].assert_eq(Printer::new(&store).show_kinds(true).print(cons).as_str());
}

#[test]
fn a_call_determines_no_variable() {
    let mut store = Store::new();
    let [(k, k_ty), (_, j_ty)] = ["k", "j"].map(|name| variable(&mut store, name, Store::TYPE));
    let call = store.call(Store::ANY, &[j_ty]);
    let kind = store.function(call, k_ty);
    let (f, f_ty) = variable(&mut store, "f", kind);
    assert_eq!(store.determined_variables(&[f_ty]), [f, k]);
    assert_eq!(store.free_variables(&[f_ty]), [j_ty, k_ty, f_ty]);
}

#[test]
fn finishing_replaces_variables_and_holes() {
    let mut store = Store::new();
    let meta = store.fresh_meta(Store::TYPE, Level::TOP);
    let list = store.list(meta);
    let hole = store.fresh_co_hole();
    store.fill_co(hole, Co::refl(list));
    let co = store.co_hole(hole);
    let co = store.sym(co);
    let co = Finisher::default().co(&mut store, co);
    let Coercion::Refl(ty) = store.coercion(co) else { panic!("not reflexivity") };
    expect!["[Any]"].assert_eq(&store.display(ty));
}

#[test]
fn a_type_that_is_huge_as_a_tree_is_printed_in_part() {
    let mut store = Store::new();
    let huge = (0..200).fold(Store::CHAR, |ty, _| store.function(Store::CHAR, ty));
    let huge = (0..200).fold(huge, |ty, _| store.tuple(&[ty, ty]));
    let text = store.display(huge);
    assert!(text.len() < 2000 && text.contains("..."), "{text}");
}

#[test]
fn built_in_families_compute_and_obey_laws() {
    use BuiltinFamily::{Add, Div, Mod, Multiply, Power, Subtract};
    let mut store = Store::new();
    let [zero, one, three, seven] = [0u8, 1, 3, 7].map(|n| store.number(n));
    let n = variable(&mut store, "n", Store::NATURAL).1;
    let kind = store.functions(&[Store::NATURAL; 2], Store::NATURAL);
    let rows = [Add, Subtract, Multiply, Power, Div, Mod].map(|builtin| {
        let open = FamilyDecl::open(store.symbol("F"), kind, 2);
        let family =
            store.declare_family(FamilyDecl { sort: FamilySort::Builtin(builtin), ..open });
        let results =
            [[seven, three], [three, seven], [seven, zero], [n, zero], [n, one], [one, n]].map(
                |args| {
                    store.evaluate(family, &args).map_or("stuck".to_owned(), |it| store.display(it))
                },
            );
        format!("{builtin:?}: {}", results.join(" "))
    });
    expect![[r#"
        Add: 10 10 7 n stuck stuck
        Subtract: 4 stuck 7 n stuck stuck
        Multiply: 21 21 0 0 n n
        Power: 343 2187 1 1 n 1
        Div: 2 0 stuck stuck n stuck
        Mod: 1 3 stuck stuck 0 stuck"#]]
    .assert_eq(&rows.join("\n"));
}
