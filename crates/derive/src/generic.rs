//! The `Rep` and `Rep1` instances of `Generic` and `Generic1`.

use tyfam_context::{Cx, imported};
use tyfam_declare::axioms::{Termination, add_equation};
use tyfam_declare::heads::InstanceHead;
use tyfam_hir::{DefId, Fixity, Known, Marks};
use tyfam_import::{TypeEntity, shapes};
use tyfam_types::{BigUint, Literal, Store, Ty, Type, deep};

use crate::subject::{Alternative, Subject};

/// Builds the representation of one type.
struct Builder {
    /// The kind of a representation's parameter.
    kind: Ty,
    /// For `Generic1`, the type's last parameter.
    last: Option<Ty>,
}

/// An argument of a promoted constructor, whose kind says where to find the constructors named.
enum Datum<'a> {
    Type(Ty),
    Con(&'a str, Vec<Datum<'a>>),
}

fn constant(name: &str) -> Datum<'_> {
    Datum::Con(name, Vec::new())
}

fn flag(value: bool) -> Datum<'static> {
    constant(if value { "True" } else { "False" })
}

fn text(store: &mut Store, text: &str) -> Datum<'static> {
    let symbol = store.symbol(text);
    Datum::Type(store.intern(Type::Lit(Literal::Symbol(symbol))))
}

impl Datum<'_> {
    fn at(&self, cx: &mut Cx<'_>, kind: Ty) -> Option<Ty> {
        let (name, fields) = match self {
            Datum::Type(ty) => return Some(*ty),
            Datum::Con(name, fields) => (name, fields),
        };
        let (tycon, mut args) = cx.store.as_con_app(kind)?;
        let known = |store: &Store| {
            store[tycon].constructors.iter().copied().find(|&con| &store[store[con].name] == *name)
        };
        let con = known(cx.store).or_else(|| {
            imported::constructors_of(cx, tycon);
            known(cx.store)
        })?;
        let signature = shapes::apply(cx.store, cx.store[con].ty, &args);
        for (field, kind) in
            fields.iter().zip(shapes::split_parameters(cx.store, signature, fields.len()).0)
        {
            args.push(field.at(cx, kind)?);
        }
        Some(cx.store.con_apps(cx.store[con].promoted, &args))
    }
}

/// Adds the instance of `Rep`, or of `Rep1` if the subject has a parameter left off.
pub(crate) fn representation(
    cx: &mut Cx<'_>,
    head: &InstanceHead,
    subject: &Subject,
    alternatives: &[Alternative],
) {
    let last = subject.dropped.last().copied();
    let kind = last.and_then(|last| cx.store.kind_of(last)).unwrap_or(Store::TYPE);
    let family = cx.defs.of(if last.is_some() { Known::Rep1 } else { Known::Rep });
    imported::entity(cx, family);
    let family = cx.env.types.get(&family).copied();
    match (family, Builder { kind, last }.data_type(cx, subject, alternatives)) {
        (Some(TypeEntity::Family(family, _)), Some(rhs)) => {
            add_equation(cx, family, head.args.clone(), rhs, head.span, Termination::Unchecked)
        }
        _ => cx.log.fail_quietly(cx.origins.item()),
    }
}

impl Builder {
    fn node(&self, cx: &mut Cx<'_>, known: Known, args: &[Ty]) -> Option<Ty> {
        let head = imported::known_type(cx, known)?;
        let head = cx.store.app(head, self.kind);
        Some(cx.store.apps(head, args))
    }

    fn annotated(&self, cx: &mut Cx<'_>, tag: Known, datum: &Datum<'_>, inner: Ty) -> Option<Ty> {
        let tag = imported::known_type(cx, tag)?;
        let meta = imported::known_type(cx, Known::Meta)?;
        let datum = datum.at(cx, meta)?;
        self.node(cx, Known::M1, &[tag, datum, inner])
    }

    fn balanced(&self, cx: &mut Cx<'_>, empty: Known, join: Known, parts: &[Ty]) -> Option<Ty> {
        match parts {
            [] => self.node(cx, empty, &[]),
            [only] => Some(*only),
            _ => {
                let (left, right) = parts.split_at(parts.len() / 2);
                let halves =
                    [self.balanced(cx, empty, join, left)?, self.balanced(cx, empty, join, right)?];
                self.node(cx, join, &halves)
            }
        }
    }

    fn data_type(
        &self,
        cx: &mut Cx<'_>,
        subject: &Subject,
        alternatives: &[Alternative],
    ) -> Option<Ty> {
        let parts: Option<Vec<Ty>> =
            alternatives.iter().map(|it| self.constructor(cx, it)).collect();
        let sum = self.balanced(cx, Known::V1, Known::GenericSum, &parts?)?;
        let (tycon, _) = cx.store.as_con_app(subject.full)?;
        let name = cx.store[cx.store[tycon].name].to_owned();
        // An orphan instance names the module that declares the constructors.
        let declared = alternatives.first().and_then(|it| cx.env.constructor_info.get(&it.con));
        let declared = declared.map(|info| info.def).or_else(|| cx.imported_as(tycon));
        let names = cx.defs.names();
        let (module, unit) = match declared.filter(|&def| !cx.is_own(def)) {
            Some(def) => {
                let module = names.module_of(def.0);
                (names.module_spelling(module), names.unit(module))
            }
            None => (&*cx.module.name, cx.module.identity.map_or("main", |it| names.unit(it))),
        };
        let mut fields = Vec::from([&name, module, unit].map(|part| text(cx.store, part)));
        fields.push(flag(subject.is_newtype));
        self.annotated(cx, Known::D, &Datum::Con("MetaData", fields), sum)
    }

    fn constructor(&self, cx: &mut Cx<'_>, alternative: &Alternative) -> Option<Ty> {
        // A tuple's constructor is imported only once it is named.
        if let Some(def) = cx.imported_as(cx.store[alternative.con].promoted) {
            imported::entity(cx, def);
        }
        let info = cx.env.constructor_info.get(&alternative.con)?.clone();
        let field = |(i, &ty): (usize, &Ty)| self.field(cx, info.labels[i], info.marks[i], ty);
        let parts: Option<Vec<Ty>> = alternative.fields.iter().enumerate().map(field).collect();
        let product = self.balanced(cx, Known::U1, Known::GenericProduct, &parts?)?;
        let (associativity, precedence) = match cx.defs[info.def].fixity.unwrap_or(Fixity::Left(9))
        {
            Fixity::Left(precedence) => ("LeftAssociative", precedence),
            Fixity::Right(precedence) => ("RightAssociative", precedence),
            Fixity::None(precedence) => ("NotAssociative", precedence),
        };
        let precedence = Literal::Natural(cx.store.natural(BigUint::from(precedence)));
        let infix =
            vec![constant(associativity), Datum::Type(cx.store.intern(Type::Lit(precedence)))];
        let fixity = if info.is_infix { Datum::Con("InfixI", infix) } else { constant("PrefixI") };
        let fields = vec![
            text(cx.store, &cx.defs[info.def].name),
            fixity,
            flag(info.labels.iter().any(Option::is_some)),
        ];
        self.annotated(cx, Known::C, &Datum::Con("MetaCons", fields), product)
    }

    fn field(&self, cx: &mut Cx<'_>, label: Option<DefId>, marks: Marks, ty: Ty) -> Option<Ty> {
        let name = label.map_or(constant("Nothing"), |label| {
            Datum::Con("Just", vec![text(cx.store, &cx.defs[label].name)])
        });
        let unpackedness = match marks.unpack {
            Some(true) => "SourceUnpack",
            Some(false) => "SourceNoUnpack",
            None => "NoSourceUnpackedness",
        };
        let written = match (marks.is_explicit, marks.strict) {
            (true, true) => "SourceStrict",
            (true, false) => "SourceLazy",
            (false, _) => "NoSourceStrictness",
        };
        let decided = if marks.strict { "DecidedStrict" } else { "DecidedLazy" };
        let fields = vec![name, constant(unpackedness), constant(written), constant(decided)];
        let value = self.value(cx, ty)?;
        self.annotated(cx, Known::S, &Datum::Con("MetaSel", fields), value)
    }

    fn value(&self, cx: &mut Cx<'_>, ty: Ty) -> Option<Ty> {
        if crate::subject::is_unlifted(cx, ty) {
            let boxed = match cx.known_head(ty)? {
                Known::UnboxedAddr => {
                    let pointer = imported::known_type(cx, Known::Ptr)?;
                    let unit = cx.store.tuple(&[]);
                    cx.store.app(pointer, unit)
                }
                Known::UnboxedChar => imported::known_type(cx, Known::Char)?,
                Known::UnboxedDouble => imported::known_type(cx, Known::Double)?,
                Known::UnboxedFloat => imported::known_type(cx, Known::Float)?,
                Known::UnboxedInt => imported::known_type(cx, Known::Int)?,
                Known::UnboxedWord => imported::known_type(cx, Known::Word)?,
                _ => return None,
            };
            let family = imported::known_type(cx, Known::URec)?;
            return Some(cx.store.apps(family, &[self.kind, boxed]));
        }
        let last = self.last.filter(|last| cx.store.free_variables(&[ty]).contains(last));
        match (last, cx.store.get(ty)) {
            (Some(last), _) if last == ty => imported::known_type(cx, Known::Par1),
            (Some(last), Type::App(functor, argument)) if argument == last => {
                self.node(cx, Known::Rec1, &[functor])
            }
            (Some(_), Type::App(functor, argument)) => {
                let compose = imported::known_type(cx, Known::GenericCompose)?;
                let inner = deep(|| self.value(cx, argument))?;
                Some(cx.store.apps(compose, &[Store::TYPE, self.kind, functor, inner]))
            }
            _ => {
                let tag = imported::known_type(cx, Known::R)?;
                self.node(cx, Known::K1, &[tag, ty])
            }
        }
    }
}
