//! Spellings: one for each thing in a certificate, different from every other in its namespace.

use rustc_hash::FxHashMap;
use tyfam_types::{
    Axiom, Class, DataCon, EvVar, Family, Instance, Notation, Store, Ty, TyCon, TyConSort, TyVar,
    Type,
};

use super::{KEYWORDS, is_operator_char, is_word_char};
use crate::Var;

/// Something with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Named {
    TyCon(TyCon),
    Family(Family),
    Axiom(Axiom),
    Instance(Instance),
    TyVar(TyVar),
    EvVar(EvVar),
    // These three share the namespace of terms, and the rest that of types.
    DataCon(DataCon),
    Method(Class, u32),
    Var(Var),
}

/// The constructors that every store has, in the order of their constants.
pub(super) const PRIMITIVES: [&str; 12] = [
    "Type",
    "Constraint",
    "Natural",
    "Symbol",
    "Char",
    "Integer",
    "Ratio",
    "(->)",
    "List",
    "(~)",
    "(~~)",
    "Coercible",
];

/// The fixed spelling of a constructor that needs no declaration.
pub(super) fn primitive(store: &Store, tycon: TyCon) -> Option<String> {
    let decl = &store[tycon];
    match (decl.sort, decl.notation) {
        (TyConSort::Promoted(con), _) => {
            primitive_constructor(store, con).map(|name| format!("'{name}"))
        }
        (TyConSort::Class(_), Notation::Tuple(arity)) => Some(format!("(%{}%)", commas(arity))),
        (_, Notation::Tuple(arity)) => Some(format!("({})", commas(arity))),
        (_, Notation::UnboxedTuple(arity)) => Some(format!("%Tuple{arity}")),
        (_, Notation::UnboxedSum(arity)) => Some(format!("%Sum{arity}")),
        _ if is_representation(store, tycon) => Some(format!("%{}", &store[decl.name])),
        _ => PRIMITIVES.get(tycon.index()).map(|&name| name.to_owned()),
    }
}

/// Whether a primitive type's constructors are declared, as its literals need none of them.
pub(super) fn takes_constructors(store: &Store, tycon: TyCon) -> bool {
    [Store::CHAR, Store::INTEGER, Store::NATURAL, Store::RATIO]
        .into_iter()
        .any(|ty| store.get(ty) == tyfam_types::Type::Con(tycon))
}

fn primitive_constructor(store: &Store, con: DataCon) -> Option<String> {
    match (con, store[store[con].parent].notation) {
        (Store::NIL, _) => Some("[]".to_owned()),
        (Store::CONS, _) => Some("(:)".to_owned()),
        (_, Notation::Tuple(arity)) => Some(format!("({})", commas(arity))),
        (_, Notation::UnboxedTuple(arity)) => Some(format!("%Tuple{arity}")),
        (_, Notation::UnboxedSum(arity)) => {
            let position =
                store[store[con].parent].constructors.iter().position(|&it| it == con)?;
            Some(format!("%Sum{arity}_{}", position + 1))
        }
        _ => is_representation(store, store[con].parent)
            .then(|| format!("%{}", &store[store[con].name])),
    }
}

/// The primitives that are spelt with `%` and their names, as their constructors are.
const REPRESENTATIONS: [Ty; 8] = [
    Store::TYPE_OF,
    Store::CONSTRAINT_OF,
    Store::FUN,
    Store::RUNTIME_REP,
    Store::LEVITY,
    Store::MULTIPLICITY,
    Store::VEC_COUNT,
    Store::VEC_ELEM,
];

fn is_representation(store: &Store, tycon: TyCon) -> bool {
    REPRESENTATIONS.iter().any(|&ty| store.get(ty) == Type::Con(tycon))
}

/// The type constructor that a spelling with `%` stands for.
pub(super) fn marked_tycon(store: &mut Store, spelling: &str) -> Option<TyCon> {
    let name = spelling.strip_prefix('%')?;
    let arity = |prefix| Some(u32::from(name.strip_prefix(prefix)?.parse::<u8>().ok()?));
    if let Some(arity) = arity("Tuple") {
        let con = store.unboxed_tuple_constructor(arity);
        return Some(store[con].parent);
    } else if let Some(arity @ 2..) = arity("Sum") {
        return Some(store.unboxed_sum_tycon(arity));
    }
    let mut tycons = REPRESENTATIONS.iter().filter_map(|&ty| store.full_head(ty));
    tycons.find(|&tycon| &store[store[tycon].name] == name)
}

/// The data constructor that a spelling with `%` stands for.
pub(super) fn marked_constructor(store: &mut Store, spelling: &str) -> Option<DataCon> {
    let name = spelling.strip_prefix('%')?;
    if let Some(con) = REPRESENTATIONS.iter().find_map(|&ty| store.primitive_constructor(ty, name))
    {
        return Some(con);
    }
    let (parent, number) = spelling.split_once('_').unwrap_or((spelling, "1"));
    let parent = marked_tycon(store, parent)?;
    let con = *store[parent].constructors.get(number.parse::<usize>().ok()?.checked_sub(1)?)?;
    (primitive_constructor(store, con)? == spelling).then_some(con)
}

fn commas(arity: u32) -> String {
    if arity == 1 { "|".to_owned() } else { ",".repeat(arity.saturating_sub(1) as usize) }
}

/// The arity of the tuple that a spelling stands for, and whether it is one of predicates.
pub(super) fn tuple(name: &str) -> Option<(u32, bool)> {
    let inside = name.strip_prefix('(')?.strip_suffix(')')?;
    let predicates = inside.strip_prefix('%').and_then(|rest| rest.strip_suffix('%'));
    let arity = match predicates.unwrap_or(inside) {
        "" => 0,
        "|" => 1,
        text if text.len() < 1000 && text.bytes().all(|byte| byte == b',') => text.len() as u32 + 1,
        _ => return None,
    };
    Some((arity, predicates.is_some()))
}

/// A name as the lexer would read it, without the number that told it from others.
pub(super) fn stem(name: &str) -> String {
    let numbered = name
        .rsplit_once('#')
        .filter(|(stem, number)| !stem.is_empty() && number.parse::<u32>().is_ok());
    let name = numbered.map_or(name, |(stem, _)| stem);
    let inside = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(name);
    if !inside.is_empty() && inside.chars().all(is_operator_char) {
        return format!("({inside})");
    }
    let word: String = name.chars().map(|c| if is_word_char(c) { c } else { '_' }).collect();
    if word.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        word
    } else {
        format!("_{word}")
    }
}

/// Gives out spellings as they are first asked for.
#[derive(Debug, Default)]
pub(super) struct Names {
    spellings: FxHashMap<Named, String>,
    /// How many things have each stem, among terms or not.
    counts: FxHashMap<(bool, String), u32>,
}

impl Names {
    pub(super) fn spell(&mut self, store: &Store, named: Named, variable: &str) -> &str {
        if !self.spellings.contains_key(&named) {
            let spelling = self.choose(store, named, variable);
            self.spellings.insert(named, spelling);
        }
        &self.spellings[&named]
    }

    /// Whether a primitive that version 1 lacks has been spelt.
    pub(super) fn has_marked(&self) -> bool {
        self.spellings.values().any(|it| it.trim_start_matches('\'').starts_with('%'))
    }

    /// Spells something in a way that need not read back.
    pub(super) fn dictate(&mut self, named: Named, spelling: String) {
        self.spellings.insert(named, spelling);
    }

    fn choose(&mut self, store: &Store, named: Named, variable: &str) -> String {
        let name = match named {
            Named::TyCon(tycon) => match (primitive(store, tycon), store[tycon].sort) {
                (Some(fixed), _) => return fixed,
                (_, TyConSort::Promoted(con)) => {
                    return format!("'{}", self.spell(store, Named::DataCon(con), ""));
                }
                _ => &store[store[tycon].name],
            },
            Named::DataCon(con) => match primitive_constructor(store, con) {
                Some(fixed) => return fixed,
                None => &store[store[con].name],
            },
            Named::Family(Store::ANY) => return "Any".to_owned(),
            Named::Family(family) => &store[store[family].name],
            Named::Axiom(axiom) => &store[store[store[axiom].family].name],
            Named::Instance(instance) => &store[store[store[store[instance].class].tycon].name],
            Named::TyVar(var) => &store[store[var].name],
            Named::EvVar(_) => "g",
            Named::Method(class, index) => &store[store[class].methods[index as usize].name],
            Named::Var(_) => variable,
        };
        let is_term = matches!(named, Named::DataCon(_) | Named::Method(..) | Named::Var(_));
        let stem = stem(name);
        // Free variables always have a number, so that none looks like one bound in a type.
        let is_numbered = is_reserved(&stem)
            || matches!(named, Named::TyVar(_) | Named::EvVar(_))
            || (!is_term && stem.starts_with(char::is_lowercase));
        let count = self.counts.entry((is_term, stem.clone())).or_default();
        *count += 1 + u32::from(is_numbered && *count == 0);
        if *count == 1 { stem } else { format!("{stem}#{}", *count - 1) }
    }
}

/// The stem for a variable that is bound in a type. No declaration is spelt like one.
pub(super) fn bound_stem(name: &str) -> String {
    let stem = stem(name);
    let numbered = stem
        .rsplit_once('_')
        .filter(|(stem, number)| !stem.is_empty() && number.parse::<u32>().is_ok());
    match numbered.map_or(&stem[..], |(stem, _)| stem) {
        stem if is_reserved(stem)
            || !stem.starts_with(char::is_lowercase)
            || stem.contains('_') =>
        {
            "a".to_owned()
        }
        stem => stem.to_owned(),
    }
}

fn is_reserved(name: &str) -> bool {
    KEYWORDS.contains(&name)
        || PRIMITIVES.contains(&name)
        || matches!(name, "Any" | "(:)")
        || tuple(name).is_some()
}
