//! A coercion changed at random is refused, unless it still proves the same equation.
//!
//! The judge is a second checker, on trees, for the first-order part of the language.

use tyfam_core::Certificate;

#[derive(Clone, Debug, PartialEq)]
enum Type {
    Name(&'static str),
    App(Box<Type>, Box<Type>),
    /// A call of `F`, whose one axiom is `F [a] = a`.
    Call(Box<Type>),
}

#[derive(Clone, Debug)]
enum Proof {
    Refl(Type),
    Axiom(Type),
    /// `Maybe (F Int) ~ Maybe Bool`.
    Given,
    Rule(&'static str, Vec<Proof>),
}

fn app(function: Type, argument: Type) -> Type {
    Type::App(Box::new(function), Box::new(argument))
}

impl Type {
    fn random(dice: &mut fastrand::Rng) -> Type {
        match dice.u8(..6) {
            0 => app(Type::Name(["List", "Maybe"][dice.usize(..2)]), Type::random(dice)),
            1 => Type::Call(Box::new(Type::random(dice))),
            _ => Type::Name(["Int", "Bool", "Int", "List", "Maybe"][dice.usize(..5)]),
        }
    }

    /// How many arguments it lacks, if it is well kinded.
    fn arity(&self) -> Option<u8> {
        match self {
            Type::Name(name) => Some(u8::from(matches!(*name, "List" | "Maybe"))),
            Type::App(f, a) => ((f.arity()?, a.arity()?) == (1, 0)).then_some(0),
            Type::Call(a) => a.arity().filter(|&arity| arity == 0),
        }
    }

    fn text(&self) -> String {
        match self {
            Type::Name(name) => (*name).to_owned(),
            Type::App(function, argument) => format!("({} {})", function.text(), argument.text()),
            Type::Call(argument) => format!("F[{}]", argument.text()),
        }
    }
}

impl Proof {
    /// Some rule over the `old` parts, and new ones as far as it needs more.
    fn random(dice: &mut fastrand::Rng, mut old: Vec<Proof>) -> Proof {
        let rules = [("sym", 1), ("left", 1), ("right", 1), ("F", 1), (";", 2), ("", 2)];
        match dice.usize(..rules.len() + 6).checked_sub(6).map(|it| rules[it]) {
            Some((name, parts)) => {
                dice.shuffle(&mut old);
                old.resize_with(parts, || Proof::random(dice, Vec::new()));
                Proof::Rule(name, old)
            }
            None if dice.u8(..4) == 0 => Proof::Given,
            None if dice.bool() => Proof::Axiom(Type::random(dice)),
            None => Proof::Refl(Type::random(dice)),
        }
    }

    fn tamper(&mut self, dice: &mut fastrand::Rng) {
        match self {
            Proof::Rule(_, parts) if dice.u8(..3) > 0 => {
                dice.choice(parts.iter_mut()).unwrap().tamper(dice)
            }
            Proof::Rule(_, parts) if dice.bool() => *self = Proof::random(dice, parts.clone()),
            _ => *self = Proof::random(dice, vec![self.clone()]),
        }
    }

    fn sides(&self) -> Option<[Type; 2]> {
        let call = |ty| Type::Call(Box::new(ty));
        let sides = match self {
            Proof::Refl(ty) => [ty.clone(), ty.clone()],
            Proof::Axiom(ty) => [call(app(Type::Name("List"), ty.clone())), ty.clone()],
            Proof::Given => {
                [call(Type::Name("Int")), Type::Name("Bool")].map(|it| app(Type::Name("Maybe"), it))
            }
            Proof::Rule(name, parts) => {
                let parts: Vec<_> = parts.iter().map(Proof::sides).collect::<Option<_>>()?;
                match (*name, parts[0].clone(), parts[parts.len() - 1].clone()) {
                    ("sym", [s, t], _) => [t, s],
                    ("left", [Type::App(f, _), Type::App(g, _)], _) => [*f, *g],
                    ("right", [Type::App(_, s), Type::App(_, t)], _) => [*s, *t],
                    ("F", sides, _) => sides.map(call),
                    (";", [s, t], [u, v]) if t == u => [s, v],
                    ("", [f, g], [s, t]) => [app(f, s), app(g, t)],
                    _ => return None,
                }
            }
        };
        sides.iter().all(|side| side.arity().is_some()).then_some(sides)
    }

    fn text(&self) -> String {
        match self {
            Proof::Refl(ty) => format!("<{}>", ty.text()),
            Proof::Axiom(ty) => format!("Element[{}]", ty.text()),
            Proof::Given => "(given g)".to_owned(),
            Proof::Rule(name, parts) => match &parts[..] {
                [part] if *name == "F" => format!("F[{}]", part.text()),
                [part] => format!("({name} {})", part.text()),
                _ => format!("({} {name} {})", parts[0].text(), parts[1].text()),
            },
        }
    }
}

fn is_accepted(proof: &Proof, [lhs, rhs]: &[Type; 2]) -> bool {
    let given = "(~) Type (Maybe F[Int]) (Maybe Bool)";
    let goal = [lhs.text(), rhs.text()].join(" ");
    let text = format!(
        "fc 1 \"Tampered\" data Int : Type data Bool : Type data Maybe : Type -> Type
        family F/1 : Type -> Type axiom Element (a : Type) : F[List a] = a
        extern needs : (~) Type {goal} => Int
        def x : {given} => Int = \\{{g : {given}}} -> needs {{proof ((~) Type {goal}) {}}}",
        proof.text()
    );
    let Certificate { mut store, program, .. } = tyfam_core::read(&text).expect(&text);
    tyfam_lint::lint(&mut store, &program, &[Certificate::UNIT]).is_ok()
}

#[test]
fn a_changed_coercion_passes_only_if_it_proves_the_same() {
    let dice = &mut fastrand::Rng::with_seed(1);
    let mut proof = Proof::Given;
    let mut refused = 0;
    let mut harmless = 0;
    // A random walk through the valid proofs, which starts again when one grows long.
    while refused < 5000 {
        let goal = proof.sides().unwrap();
        let mut changed = proof.clone();
        changed.tamper(dice);
        let sides = changed.sides();
        let is_same = sides.as_ref() == Some(&goal);
        assert_eq!(
            is_accepted(&changed, &goal),
            is_same,
            "{} for {}",
            changed.text(),
            proof.text()
        );
        *(if is_same { &mut harmless } else { &mut refused }) += 1;
        let size = changed.text().len();
        if size > 300 {
            proof = Proof::Given;
        } else if sides.is_some_and(|[lhs, _]| lhs.arity() == Some(0)) && size > proof.text().len()
        {
            proof = changed;
        }
    }
    assert!(harmless > 50, "{harmless}");
}
