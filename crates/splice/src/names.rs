//! Template Haskell's names, and what they are in tyfam.
//!
//! The runner has all of the project's modules in one unit, that of the module being checked.

use rustc_hash::FxHashMap;
use tyfam_interface::{ModuleName, Name, Names, Namespace};
use tyfam_release::{Home, Tuple, TuplePart};
use tyfam_syntax::hygiene::Origin;

use crate::value::Value;

/// What the name of each module that holds a splice's code starts with.
pub(crate) const SPLICE_MODULE: &str = "Tyfam.Splice";

/// The module being checked and the project's modules that it imports, directly or not, by name.
#[derive(Debug)]
pub struct ProjectModules {
    /// The module being checked.
    pub own: ModuleName,
    /// All of them.
    pub by_name: FxHashMap<String, ModuleName>,
}

/// How a name finds what it means.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flavour<'a> {
    /// As if it were written where it lands, with this qualifier or none.
    Dynamic(&'a str),
    /// It was made by `newName`, and has this number.
    Fresh(&'a str),
    /// It is a local variable or a type variable from around the splice.
    Outer,
    Global(Space, Origin<'a>),
}

/// What a global name is the name of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Space {
    Variable,
    Constructor,
    Type,
}

impl Space {
    pub(crate) fn namespace(self) -> Namespace {
        if self == Space::Type { Namespace::Type } else { Namespace::Value }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ThName<'a> {
    pub(crate) base: &'a str,
    pub(crate) flavour: Flavour<'a>,
}

/// A constructor that has a syntax of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltIn {
    Nil,
    Cons,
    Arrow,
    Tuple(usize),
    UnboxedTuple(usize),
}

impl ThName<'_> {
    pub(crate) fn built_in(self) -> Option<BuiltIn> {
        let arity = |inside: &str| {
            let is_commas = inside.bytes().all(|byte| byte == b',');
            is_commas.then_some(if inside.is_empty() { 0 } else { inside.len() + 1 })
        };
        match self.base {
            "[]" => Some(BuiltIn::Nil),
            ":" => Some(BuiltIn::Cons),
            "->" => Some(BuiltIn::Arrow),
            _ => {
                let inside = self.base.strip_prefix('(')?.strip_suffix(')')?;
                match inside.strip_prefix('#').and_then(|rest| rest.strip_suffix('#')) {
                    Some(inside) => arity(inside).map(BuiltIn::UnboxedTuple),
                    None => arity(inside).map(BuiltIn::Tuple),
                }
            }
        }
    }
}

pub(crate) fn is_symbol(base: &str) -> bool {
    !base.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && !base.starts_with("$sel:")
}

pub(crate) fn is_constructor(base: &str) -> bool {
    base.starts_with(|first: char| first.is_uppercase() || ":([".contains(first))
}

fn name_value(base: &str, flavour: Value) -> Value {
    Value::node("Name", [Value::node("OccName", [base.into()]), flavour])
}

pub(crate) fn fresh_value(base: &str, number: u64) -> Value {
    name_value(base, Value::node("NameU", [Value::Number(number.to_string().into())]))
}

pub(crate) fn outer_value(base: &str) -> Value {
    name_value(base, Value::node("NameL", [0.into()]))
}

impl ProjectModules {
    /// Whether a module is one of them.
    pub fn has(&self, names: &Names, module: ModuleName) -> bool {
        self.by_name.get(names.module_spelling(module)) == Some(&module)
    }

    /// The unit that the runner has a module in.
    pub(crate) fn runner_unit<'a>(&self, names: &'a Names, module: ModuleName) -> &'a str {
        names.unit(if self.has(names, module) { self.own } else { module })
    }

    pub(crate) fn read<'a>(&self, names: &'a Names, name: &'a Value) -> Option<ThName<'a>> {
        let ("Name", [base, flavour]) = name.view() else { return None };
        let flavour = match flavour.view() {
            ("NameS", []) => Flavour::Dynamic(""),
            ("NameQ", [module]) => Flavour::Dynamic(module.text()),
            ("NameU", [number]) => Flavour::Fresh(number.text()),
            ("NameL", [_]) => Flavour::Outer,
            ("NameG", [_, _, module]) if module.text().starts_with(SPLICE_MODULE) => Flavour::Outer,
            ("NameG", [space, unit, module]) => {
                let (space, constructor) = match space.view() {
                    ("DataName", []) => (Space::Constructor, None),
                    ("TcClsName", []) => (Space::Type, None),
                    ("FldName", [constructor]) => (Space::Variable, Some(constructor.text())),
                    _ => (Space::Variable, None),
                };
                let module = module.text();
                let unit = match self.by_name.get(module) {
                    Some(&own) if unit.text() == names.unit(self.own) => names.unit(own),
                    _ => unit.text(),
                };
                Flavour::Global(space, Origin { unit, module, constructor })
            }
            _ => return None,
        };
        Some(ThName { base: base.text(), flavour })
    }

    /// An entity's name as GHC would give it.
    pub(crate) fn write(&self, names: &Names, name: Name) -> Value {
        let module = names.module_of(name);
        let mut base = names.spelling(name).as_str();
        let mut space = Value::atom(match names.namespace(name) {
            Namespace::Type => "TcClsName",
            Namespace::Value if is_constructor(base) => "DataName",
            Namespace::Value => "VarName",
        });
        if names.release().fields_name_their_constructor()
            && let Some((label, constructor)) =
                base.strip_prefix("$sel:").and_then(|rest| rest.split_once(':'))
        {
            base = label;
            space = Value::node("FldName", [constructor.into()]);
        }
        let unit = Value::node("PkgName", [self.runner_unit(names, module).into()]);
        let module = Value::node("ModName", [names.module_spelling(module).into()]);
        name_value(base, Value::node("NameG", [space, unit, module]))
    }
}

impl BuiltIn {
    pub(crate) fn entity(self, names: &Names, namespace: Namespace) -> Name {
        let part =
            if namespace == Namespace::Type { TuplePart::Type } else { TuplePart::Constructor(0) };
        let in_types = |spelling| names.name(names.home(Home::Types), namespace, spelling);
        match self {
            BuiltIn::Nil if namespace == Namespace::Type => names.known(tyfam_release::Known::List),
            BuiltIn::Nil => in_types("[]"),
            BuiltIn::Cons => in_types(":"),
            BuiltIn::Arrow => names.known(tyfam_release::Known::Arrow),
            BuiltIn::Tuple(arity) => names.tuple(Tuple::Boxed(arity as u32), part),
            BuiltIn::UnboxedTuple(arity) => names.tuple(Tuple::Unboxed(arity as u32), part),
        }
    }
}
