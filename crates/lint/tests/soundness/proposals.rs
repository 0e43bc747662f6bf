//! Random declarations, and the conversions that they would give if no rule had conditions.

use fastrand::Rng;

use crate::{conjuring, knots};

/// `K[]` and `F[t]` are other spellings of `Type`, which hide variables and defeat matching.
pub(crate) const SETTING: &str = "fc 2 \"World\"
data Int : Type
data Bool : Type
data X : Type -> Symbol
data P : (Type -> Symbol) -> Type
data Set : Type -> Type roles N
data Q : Constraint -> Type
data Raw : %TYPE '%WordRep
data Same : Type -> Type -> Type
  con Refl 2 0 1 0 : forall (s : Type) (t : Type). (~) Type s t => Same s t
family K/0 : Type closed axiom K#1 : K[] = Type
family F/1 : Type -> Type closed axiom F#1 (t : Type) : F[t] = Type
";

/// Closed types of which no two have the same values.
pub(crate) const APART: [&str; 5] = ["Int", "Bool", "Type", "(List Int)", "(P X)"];

/// Other types that nothing may connect to those, or to each other.
pub(crate) const ALSO_APART: [&str; 4] = ["Natural", "'%IntRep", "'%DoubleRep", "'%WordRep"];

/// A term that gives back `x`, of type `from`, at the type `to`.
pub(crate) struct Conversion {
    pub(crate) from: String,
    pub(crate) to: String,
    pub(crate) definition: String,
}

impl Conversion {
    pub(crate) fn new(from: &str, to: &str, body: String) -> Conversion {
        let definition = format!("def convert : {from} -> {to} = \\(x : {from}) -> {body}\n");
        Conversion { from: from.to_owned(), to: to.to_owned(), definition }
    }

    pub(crate) fn cast(from: &str, to: &str, coercion: &str) -> Conversion {
        Conversion::new(from, to, format!("x |> ({coercion})"))
    }
}

pub(crate) struct Proposal {
    pub(crate) declarations: String,
    pub(crate) conversions: Vec<Conversion>,
}

/// Makes a proposal whose names end in the given number.
type Proposer = fn(&mut Rng, usize) -> Proposal;

pub(crate) const PROPOSERS: [(&str, Proposer); 11] = [
    ("axioms", axioms),
    ("constructors", constructors),
    ("existentials", existentials),
    ("newtypes", newtypes),
    ("evidence", evidence),
    ("open instances", conjuring::open_instances),
    ("methods", conjuring::methods),
    ("arithmetic", conjuring::arithmetic),
    ("literals", conjuring::literals),
    ("representations", conjuring::representations),
    ("knots", knots::knots),
];

pub(crate) fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Two closed types, as often the same as not.
pub(crate) fn pair(rng: &mut Rng) -> [&'static str; 2] {
    let first = pick(rng, &APART);
    [first, if rng.bool() { first } else { pick(rng, &APART) }]
}

/// A schema's text with values for its one-letter variables.
fn fill(schema: &str, values: &[(char, &str)]) -> String {
    let word = |piece: &str| {
        let value = values.iter().find(|(name, _)| {
            piece.starts_with(*name) && !piece[1..].starts_with(char::is_alphanumeric)
        });
        value.map_or(piece.to_owned(), |(_, value)| format!("{value}{}", &piece[1..]))
    };
    schema.split_inclusive(|c: char| !c.is_alphanumeric()).map(word).collect()
}

/// The head of an equation or of a constructor.
struct Head {
    /// Each variable with its kind.
    binders: Vec<(char, String)>,
    pattern: &'static str,
}

impl Head {
    fn random(rng: &mut Rng) -> Head {
        if rng.u8(..3) == 0 {
            let domain = pick(rng, &["Type", "K[]"]);
            let range = pick(rng, &["Symbol", "Natural"]);
            let kind = format!("({domain} -> {range})");
            let binders = vec![('k', "Type".into()), ('f', format!("{kind} -> Type")), ('u', kind)];
            return Head { binders, pattern: "(f u)" };
        }
        let kind = pick(rng, &["Type", "K[]", "F[k]", "F[k]"]);
        let pattern = pick(rng, &["t", "t", "(List t)", "(k -> t)", "(k -> t)", "Int", "F[k]"]);
        Head { binders: vec![('k', "Type".into()), ('t', kind.into())], pattern }
    }

    fn telescope(&self) -> String {
        self.binders.iter().map(|(name, kind)| format!("({name} : {kind})")).collect()
    }

    /// Values for the variables, and the same as a list. Only `k` varies much, so that heads meet.
    fn values(&self, rng: &mut Rng) -> (Vec<(char, &'static str)>, String) {
        let mut value = |name| match name {
            'k' => pick(rng, &["Int", "Bool"]),
            'f' => "P",
            'u' => "X",
            _ => pick(rng, &["Int", "Int", "Int", "(P X)"]),
        };
        let values: Vec<_> = self.binders.iter().map(|&(name, _)| (name, value(name))).collect();
        let list = values.iter().map(|&(_, value)| value).collect::<Vec<_>>().join(", ");
        (values, list)
    }
}

/// Equations, used by their coercions and by the conversion of kinds.
fn axioms(rng: &mut Rng, n: usize) -> Proposal {
    let sort = pick(rng, &["", "closed"]);
    let mut declarations = format!("family G{n}/1 : Type -> Type {sort}");
    let mut conversions = Vec::new();
    for number in 0..2 {
        let head = Head::random(rng);
        let rhs = pick(rng, &["Int", "Bool", "Type", "k"]);
        let axiom = format!("G{n}#{number}");
        declarations +=
            &format!("\n axiom {axiom} {} : G{n}[{}] = {rhs}", head.telescope(), head.pattern);
        for _ in 0..3 {
            let (values, list) = head.values(rng);
            let call = format!("G{n}[{}]", fill(head.pattern, &values));
            let to = fill(rhs, &values);
            conversions.push(Conversion::cast(&call, &to, &format!("{axiom}[{list}]")));
            // The two sides have the same kind only if the call converts to the result.
            let both = format!("(~~) {call} {to} Any[{call}] Any[{call}]");
            let by_kinds = format!("kinds (proof ({both}) <Any[{call}]>)");
            conversions.push(Conversion::cast(&call, &to, &by_kinds));
        }
    }
    Proposal { declarations, conversions }
}

/// A value that is packed at some universals, and unpacked at others.
fn constructors(rng: &mut Rng, n: usize) -> Proposal {
    let mut head = Head::random(rng);
    if rng.bool() {
        head = Head { binders: vec![('k', "Type".into())], pattern: pick(rng, &["k", "F[k]"]) };
    }
    let role = pick(rng, &["N", "N", "R", "P"]);
    let field = pick(rng, &["k", "k", "Set k"]);
    let declarations = format!(
        "data T{n} : Type -> Type roles {role}\n con K{n} {} 0 0 1 : forall {}. {field} -> T{n} {}",
        head.binders.len(),
        head.telescope(),
        head.pattern
    );
    let convert = |_| {
        let [(ours, packed), (theirs, unpacked)] = [head.values(rng), head.values(rng)];
        let [from, to] = [&ours, &theirs].map(|values| fill(field, values));
        let [s, t] = [&ours, &theirs].map(|values| fill(head.pattern, values));
        let by_calls = format!("F#1[{}] ; sym F#1[{}]", ours[0].1, theirs[0].1);
        let argument =
            pick(rng, &[&format!("<{s}>"), &format!("phantom [{s}, {t}]"), &by_calls]).clone();
        let body = format!(
            "case K{n} @[{packed}] x |> (<T{n}> ({argument})) of K{n}[{unpacked}] (y : {to}) -> y"
        );
        Conversion::new(&from, &to, body)
    };
    Proposal { declarations, conversions: (0..8).map(convert).collect() }
}

/// A parameter that only the kinds of existentials mention.
fn existentials(rng: &mut Rng, n: usize) -> Proposal {
    let role = pick(rng, &["N", "R", "P"]);
    let declarations = format!(
        "data E{n} : Type -> Type roles {role}
 con L{n} 1 2 1 0 : forall (k : Type) (f : k -> Type) (t : k). (~) Type (f t) (Set Int) => E{n} k"
    );
    let convert = |_| {
        let to = pick(rng, &["Type", "Type", "Int"]);
        let argument = pick(rng, &["<Type>", &format!("phantom [Type, {to}]")]).to_owned();
        let body = format!(
            "case L{n} @[Type, Set, Int] {{proof ((~) Type (Set Int) (Set Int)) <Set Int>}}
               |> (<E{n}> ({argument}))
             of L{n}[{to}] @(h : {to} -> Type) @(s : {to}) {{g : (~) Type (h s) (Set Int)}} ->
               x |> (sym (kind (right (given g))))"
        );
        Conversion::new("Type", to, body)
    };
    Proposal { declarations, conversions: (0..4).map(convert).collect() }
}

/// Instances of a data family, which may overlap or leave a variable open.
fn newtypes(rng: &mut Rng, n: usize) -> Proposal {
    let mut declarations = format!("datafamily D{n} : Type -> Type");
    let mut conversions = Vec::new();
    for number in 0..rng.usize(1..3) {
        let head = Head::random(rng);
        let field = pick(rng, &["Int", "Bool", "k"]);
        let con = format!("N{n}#{number}");
        let count = head.binders.len();
        declarations += &format!(
            "\n con unwrap {con} {count} 0 0 1 : forall {}. {field} -> D{n} {}",
            head.telescope(),
            head.pattern
        );
        for _ in 0..4 {
            let (values, list) = head.values(rng);
            let from = format!("(D{n} {})", fill(head.pattern, &values));
            let to =
                pick(rng, &[&fill(field, &values)[..], &fill(field, &values), "Type"]).to_owned();
            conversions.push(Conversion::cast(&from, &to, &format!("unwrap {con}[{list}]")));
        }
    }
    Proposal { declarations, conversions }
}

/// A class that implies an equality, with dictionaries and evidence that may be circular.
fn evidence(rng: &mut Rng, n: usize) -> Proposal {
    let own = format!("C{n} s t");
    let (context, superclass) = match rng.u8(..6) {
        0..3 => ("(~) Type s t", "e".to_owned()),
        3 => (&own[..], "super 0 e".to_owned()),
        4 => (&own[..], format!("super 0 I{n}[s, t]{{e}}")),
        _ => ("(~) Type s s", format!("super 0 I{n}[s, t]{{e}}")),
    };
    let declarations = format!(
        "class C{n} : Type -> Type -> Constraint of 2 super (~) Type ^1 ^0
instance I{n} (s : Type) (t : Type) : [{context}] => C{n}[s, t]
dictionary I{n} @(v{n} : Type) @(w{n} : Type) {}",
        fill(
            &format!("{{e : {context}}} super {{{superclass}}}"),
            &[('s', &format!("v{n}")), ('t', &format!("w{n}")), ('e', &format!("e{n}"))]
        )
    );
    let convert = |_| {
        let [s, t] = pair(rng);
        let premise = match rng.u8(..5) {
            0 => format!("proof ((~) Type {s} {s}) <{s}>"),
            1 => "g".to_owned(),
            2 => "super 0 g".to_owned(),
            3 => format!("(\\{{h : C{n} {s} {t}}}. super 0 h) {{g}}"),
            _ => format!(
                "proof ((~) Type {s} {t}) (kinds (proof ((~~) {s} {t} Any[{s}] Any[{s}]) <Any[{s}]>))"
            ),
        };
        let mut dictionary = format!("I{n}[{s}, {t}]{{{premise}}}");
        if rng.u8(..3) > 0 || !premise.starts_with("proof") {
            dictionary = format!("fix {{g : C{n} {s} {t}}}. {dictionary}");
        }
        Conversion::cast(s, t, &format!("given (super 0 ({dictionary}))"))
    };
    Proposal { declarations, conversions: (0..8).map(convert).collect() }
}
