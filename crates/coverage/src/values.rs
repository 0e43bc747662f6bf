//! The values that patterns look at, and their fields.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use tyfam_context::Cx;
use tyfam_hir::{
    Argument, Constructor, ExprId, ExprKind, Literal, LocalId, Referent, TypeKind, Variable,
};
use tyfam_import::shapes;
use tyfam_types::{DataCon, Store, Ty};

use crate::deep;
use crate::model::{Constant, Head, ValueId};
use crate::typing::{self, head_of};

/// What makes two expressions the same value.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Variable(Variable),
    Literal(Constant),
    Constructor(DataCon),
    Call(ValueId, ValueId),
    /// A type argument that is one name.
    TypeName(Referent),
    /// One that is a literal.
    TypeLiteral(tyfam_hir::Name),
}

#[derive(Default)]
pub(crate) struct Value {
    /// Its type, once a pattern or a constructor has shown it.
    pub(crate) ty: Option<Ty>,
    /// What its expression is built with, and the arguments.
    pub(crate) built: Option<(Head, Vec<ValueId>)>,
    /// Whether its type has variables that this crate has made, and that inference never saw.
    pub(crate) has_own_variables: bool,
}

/// The inside of a value, should it match some constructor.
pub(crate) struct Contents {
    pub(crate) fields: Vec<ValueId>,
    pub(crate) givens: Vec<Ty>,
}

/// All the values of one top-level binding.
#[derive(Default)]
pub(crate) struct Values {
    pub(crate) all: Vec<Value>,
    by_key: FxHashMap<Key, ValueId>,
    contents: FxHashMap<(ValueId, DataCon), Rc<Contents>>,
    /// The value that each variable of a pattern stands for.
    pub(crate) aliases: FxHashMap<LocalId, ValueId>,
}

pub(crate) fn resolve(cx: &mut Cx<'_>, name: Constructor) -> Option<DataCon> {
    match name {
        Constructor::Nil => Some(Store::NIL),
        Constructor::Cons => Some(Store::CONS),
        Constructor::Tuple(arity) => Some(cx.store.tuple_constructor(arity)),
        Constructor::Def(def) => cx.env.constructors.get(&def).copied(),
    }
}

/// `is_exact` says whether a number has a type whose literals are known to differ.
pub(crate) fn constant(literal: &Literal, is_exact: bool) -> Option<Constant> {
    let number = |text: &str| {
        let whole = tyfam_hir::integer_value(text).map(|value| value.to_string());
        let fraction = || text.replace('_', "").parse::<f64>().ok().map(|value| value.to_string());
        whole.or_else(fraction).unwrap_or_else(|| text.to_owned())
    };
    let (text, is_exact) = match literal {
        Literal::Integer(text) | Literal::Fraction(text) => (number(text), is_exact),
        Literal::Char(character) => (format!("{character:?}"), true),
        Literal::String(text) => (format!("{text:?}"), false),
        Literal::Primitive(_, text) => (format!("{}#", number(text.trim_end_matches('#'))), true),
        _ => return None,
    };
    Some(Constant { text: text.into(), is_exact })
}

fn type_key(kind: &TypeKind) -> Option<Key> {
    match kind {
        TypeKind::Con(def) => Some(Key::TypeName(Referent::Def(*def))),
        TypeKind::Var(var) => Some(Key::TypeName(Referent::TypeVar(*var))),
        TypeKind::Natural(text) | TypeKind::Symbol(text) => Some(Key::TypeLiteral(text.clone())),
        _ => None,
    }
}

impl Values {
    pub(crate) fn fresh(&mut self, ty: Option<Ty>) -> ValueId {
        self.all.push(Value { ty, ..Value::default() });
        ValueId(self.all.len() - 1)
    }

    pub(crate) fn get(&self, ValueId(at): ValueId) -> &Value {
        &self.all[at]
    }

    fn keyed(&mut self, key: Key) -> ValueId {
        let next = ValueId(self.all.len());
        let value = *self.by_key.entry(key).or_insert(next);
        if value == next {
            self.fresh(None);
        }
        value
    }

    pub(crate) fn call(&mut self, function: ValueId, argument: ValueId) -> ValueId {
        self.keyed(Key::Call(function, argument))
    }

    fn built(&mut self, head: Head, fields: Vec<ValueId>) -> ValueId {
        let value = self.fresh(None);
        self.all[value.0].built = Some((head, fields));
        value
    }

    pub(crate) fn literal(&mut self, literal: &Literal, is_exact: bool) -> Option<ValueId> {
        Some(self.built(Head::Literal(constant(literal, is_exact)?), Vec::new()))
    }

    pub(crate) fn string(&mut self, text: &str) -> ValueId {
        let characters =
            text.chars().filter_map(|it| self.literal(&Literal::Char(it), true)).collect();
        self.list(characters)
    }

    fn list(&mut self, elements: Vec<ValueId>) -> ValueId {
        let end = self.built(Head::Data(Store::NIL), Vec::new());
        elements
            .into_iter()
            .rfold(end, |rest, first| self.built(Head::Data(Store::CONS), vec![first, rest]))
    }

    /// `value` for a pattern of type `ty`. One expression can be different values at different types.
    pub(crate) fn at_type(&mut self, value: ValueId, ty: Option<Ty>) -> ValueId {
        let known = self.get(value).ty;
        if ty.is_some() && known.is_some() && known != ty { self.fresh(ty) } else { value }
    }

    pub(crate) fn is_pattern_variable(&self, cx: &Cx<'_>, expr: ExprId) -> bool {
        match cx.module.exprs[expr].kind {
            ExprKind::Var(Variable::Local(local)) => self.aliases.contains_key(&local),
            _ => false,
        }
    }

    /// The value of an expression.
    pub(crate) fn of(&mut self, cx: &mut Cx<'_>, expr: ExprId) -> ValueId {
        let found = deep(|| self.try_of(cx, expr));
        found.unwrap_or_else(|| self.fresh(None))
    }

    fn try_of(&mut self, cx: &mut Cx<'_>, expr: ExprId) -> Option<ValueId> {
        let module = cx.module;
        match &module.exprs[expr].kind {
            ExprKind::Var(Variable::Local(local)) if self.aliases.contains_key(local) => {
                Some(self.aliases[local])
            }
            ExprKind::Var(variable) => Some(self.keyed(Key::Variable(*variable))),
            ExprKind::Literal(Literal::String(text)) if !module.language.overloaded_strings => {
                Some(self.string(text))
            }
            ExprKind::Literal(literal @ Literal::Char(_)) => self.literal(literal, true),
            ExprKind::List(elements) => {
                let elements = elements.iter().map(|&element| self.of(cx, element)).collect();
                Some(self.list(elements))
            }
            ExprKind::Literal(literal) => Some(self.keyed(Key::Literal(constant(literal, false)?))),
            ExprKind::Con(name) => self.constructed(cx, *name, &[]),
            ExprKind::Tuple(parts) => {
                let parts: Vec<ExprId> = parts.iter().copied().collect::<Option<_>>()?;
                self.constructed(cx, Constructor::Tuple(parts.len() as u32), &parts)
            }
            ExprKind::App(function, arguments) => {
                if let ExprKind::Con(name) = module.exprs[*function].kind {
                    let values = arguments.iter().filter_map(|argument| match *argument {
                        Argument::Value(value) => Some(value),
                        Argument::Type(_) => None,
                    });
                    return self.constructed(cx, name, &Vec::from_iter(values));
                }
                let mut applied = self.of(cx, *function);
                for argument in arguments {
                    let argument = match *argument {
                        Argument::Value(value) => self.of(cx, value),
                        Argument::Type(ty) => self.keyed(type_key(&module.types[ty].kind)?),
                    };
                    applied = self.call(applied, argument);
                }
                Some(applied)
            }
            _ => None,
        }
    }

    fn applied(&mut self, cx: &mut Cx<'_>, function: ValueId, arguments: &[ExprId]) -> ValueId {
        arguments.iter().fold(function, |function, &argument| {
            let argument = self.of(cx, argument);
            self.call(function, argument)
        })
    }

    fn constructed(
        &mut self,
        cx: &mut Cx<'_>,
        name: Constructor,
        arguments: &[ExprId],
    ) -> Option<ValueId> {
        let con = resolve(cx, name)?;
        let function = self.keyed(Key::Constructor(con));
        let head = head_of(cx, con);
        if cx.store[con].fields as usize != arguments.len() || head != Head::Data(con) {
            return Some(self.applied(cx, function, arguments));
        }
        let fields = arguments.iter().map(|&argument| self.of(cx, argument)).collect();
        Some(self.built(head, fields))
    }

    /// The fields of `value` if it matches `con`, and what then holds of the types.
    pub(crate) fn contents(
        &mut self,
        cx: &mut Cx<'_>,
        value: ValueId,
        con: DataCon,
    ) -> Rc<Contents> {
        if let Some(known) = self.contents.get(&(value, con)) {
            return known.clone();
        }
        let head = head_of(cx, con);
        let Value { ty, has_own_variables, .. } = *self.get(value);
        let ty = ty.filter(|&ty| !shapes::has_polytype(cx.store, ty));
        let opened = typing::open(cx, &head, con, ty);
        let mut givens = opened.givens;
        if let Some(ty) = ty.filter(|&ty| ty != opened.matched)
            && cx.store.kind_of(ty) == cx.store.kind_of(opened.matched)
        {
            givens.push(cx.store.equality(ty, opened.matched));
        }
        let has_own_variables =
            has_own_variables || cx.store[con].existentials > 0 || ty != Some(opened.matched);
        let fields = match &self.get(value).built {
            Some((built, fields)) if *built == head => fields.clone(),
            _ => {
                let field = |&field: &Ty| {
                    // Without the value's type, the patterns of its fields will show theirs.
                    let ty = ty.and(Some(field));
                    self.all.push(Value { ty, built: None, has_own_variables });
                    ValueId(self.all.len() - 1)
                };
                opened.fields.iter().map(field).collect()
            }
        };
        let contents = Rc::new(Contents { fields, givens });
        self.contents.insert((value, con), contents.clone());
        contents
    }
}
