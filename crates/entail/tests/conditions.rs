//! The legal and illegal instances of the three texts, each under its condition.

use std::collections::HashMap;

use tyfam_entail::{Clause, Conditions, Engine, Error, Head, Options, Type};

/// Reads equations in prefix form, such as `F List x = x`, in which each name has a fixed arity.
struct Reader {
    engine: Engine,
    heads: HashMap<&'static str, (Head, u8)>,
    variables: HashMap<String, Type>,
}

impl Reader {
    fn new(conditions: Conditions) -> Reader {
        let mut options = Options::default();
        options.conditions = conditions;
        let mut engine = Engine::new(options);
        let mut heads = HashMap::new();
        let constructors = ["Int Bool Char Z BitSet", "List Maybe C S Reader", "Pair Fun ErrorT"];
        for (arity, names) in (0..).zip(constructors) {
            heads.extend(names.split(' ').map(|it| (it, (engine.constructor(it, arity), arity))));
        }
        for (arity, names) in (1..).zip(["F G H Id Elem Cps Env Err", "Add Same"]) {
            heads.extend(names.split(' ').map(|it| (it, (engine.family(it, arity), arity))));
        }
        Reader { engine, heads, variables: HashMap::new() }
    }

    fn arguments<'a>(&mut self, arity: u8, words: &mut impl Iterator<Item = &'a str>) -> Vec<Type> {
        (0..arity).map(|_| self.ty(words)).collect()
    }

    fn ty<'a>(&mut self, words: &mut impl Iterator<Item = &'a str>) -> Type {
        let word = words.next().unwrap();
        let Some(&(head, arity)) = self.heads.get(word) else {
            return *self
                .variables
                .entry(word.into())
                .or_insert_with(|| self.engine.variable(word));
        };
        let arguments = self.arguments(arity, words);
        self.engine.apply(head, &arguments).unwrap()
    }

    fn axiom(&mut self, text: &str) -> Result<(), Error> {
        let words = &mut text.split([' ', '(', ')', '=']).filter(|word| !word.is_empty());
        let (family, arity) = self.heads[words.next().unwrap()];
        let patterns = self.arguments(arity, words);
        let rhs = self.ty(words);
        assert_eq!(words.next(), None);
        self.engine.axiom(family, &patterns, rhs)
    }
}

#[track_caller]
fn legal(conditions: Conditions, axioms: &[&str]) {
    let mut reader = Reader::new(conditions);
    axioms.iter().for_each(|axiom| reader.axiom(axiom).expect(axiom));
}

#[track_caller]
fn illegal(conditions: Conditions, axiom: &str, expected: Clause, at: &str) {
    match Reader::new(conditions).axiom(axiom) {
        Err(Error::Condition { clause, subterm }) => {
            assert_eq!((clause, &*subterm), (expected, at))
        }
        other => panic!("{axiom}: {other:?}"),
    }
}

const COLLECTIONS: [&str; 2] = ["Elem BitSet = Char", "Elem (List e) = e"];
const MONADS: [&str; 3] =
    ["Env (Reader r) = r", "Err (ErrorT e m) = e", "Env (ErrorT e m) = Env m"];
const ADDITION: [&str; 2] = ["Add Z x = x", "Add (S x) y = S (Add x y)"];
const CPS: [&str; 2] = [
    "Cps (Pair a b) = Pair (Cps a) (Cps b)",
    "Cps (Fun s t) = Fun (Pair (Cps s) (Fun (Cps t) Z)) Z",
];

#[test]
fn the_strong_condition_allows_only_a_smaller_tail_call() {
    use Conditions::Strong;
    legal(Strong, &[COLLECTIONS.as_slice(), &MONADS].concat());
    legal(Strong, &["F (List Int) = F Int", "H (List x) = List Int", "Same x x = Int"]);
    illegal(Strong, ADDITION[1], Clause::CallUnderConstructor, "Add x y");
    illegal(Strong, CPS[0], Clause::CallUnderConstructor, "Cps a");
    illegal(Strong, "F (List x) = List (F x)", Clause::CallUnderConstructor, "F x");
    illegal(Strong, "F Bool = F (G Int)", Clause::NestedCall, "F (G Int)");
    illegal(Strong, "F (List x) = G (Maybe x)", Clause::NotSmaller, "G (Maybe x)");
    illegal(Strong, "F (Pair x (List y)) = Add x x", Clause::MoreOccurrences, "Add x x");
}

#[test]
fn the_relaxed_condition_allows_every_motivating_example() {
    for conditions in [Conditions::Relaxed, Conditions::Ghc] {
        legal(conditions, &[COLLECTIONS.as_slice(), &MONADS, &ADDITION, &CPS].concat());
        legal(conditions, &["Add x Z = x", "Add x (S y) = S (Add x y)"]);
        legal(conditions, &["F (List x) = Int", "F (C x) = List (F x)"]);
        for axiom in [
            "F x = x",
            "F (List Bool) = F Char",
            "F (Pair a b) = Pair (F a) (F b)",
            "F x = Pair x x",
            "F (List x) = List (F x)",
        ] {
            legal(conditions, &[axiom]);
        }
        illegal(conditions, "F (List Char) = F (F Char)", Clause::NestedCall, "F (F Char)");
        illegal(conditions, "F (List x) = F (List x)", Clause::NotSmaller, "F (List x)");
        illegal(conditions, "F Bool = F (List Char)", Clause::NotSmaller, "F (List Char)");
        illegal(conditions, "F Bool = F (G Int)", Clause::NestedCall, "F (G Int)");
    }
}

#[test]
fn normal_equations_are_linear_and_decreasing() {
    use Conditions::Normal;
    for axiom in [
        "Id a = a",
        "F (List a) = a",
        "F (C (C a)) = F (C a)",
        "F (C (C a)) = F (C (Id a))",
        "F (C (C a)) = C (F (C a))",
        "F (C (C a)) = Pair (F (C a)) (F (C a))",
    ] {
        legal(Normal, &[axiom]);
    }
    illegal(Normal, "F (List a) = F (Maybe a)", Clause::NotSmaller, "F (Maybe a)");
    illegal(Normal, "Same a a = a", Clause::NotLinear, "a");
    illegal(Normal, "F (G a) = a", Clause::CallInPattern, "G a");
    illegal(Normal, "F (C (C a)) = F (C (Id (C a)))", Clause::NotSmaller, "F (C (Id (C a)))");
}

#[test]
fn normal_equations_can_still_loop() {
    let mut reader = Reader::new(Conditions::Normal);
    reader.axiom("F (C (C a)) = F (C (G a))").unwrap();
    reader.axiom("G a = C a").unwrap();
    let call = reader.ty(&mut "F C C Int".split(' '));
    assert!(matches!(reader.engine.normalise(call), Err(Error::OutOfFuel)));
}

#[test]
fn only_ghc_and_none_allow_overlap_and_only_where_it_agrees() {
    use Conditions::{Ghc, None, Normal, Relaxed, Strong};
    for conditions in [Ghc, None, Normal, Relaxed, Strong] {
        let mut reader = Reader::new(conditions);
        reader.axiom("F (List a) = a").unwrap();
        assert!(matches!(reader.axiom("F (List Int) = Bool"), Err(Error::Overlap(_))));
        assert_eq!(reader.axiom("F (List Int) = Int").is_ok(), matches!(conditions, Ghc | None));
    }
    legal(None, &["F Bool = F (G Int)", "G a = G (List a)"]);
    illegal(None, "F (G a) = a", Clause::CallInPattern, "G a");
}
