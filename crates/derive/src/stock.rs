//! The classes whose instances follow from a type's structure: when they can, and what they need.

use tyfam_context::origin::Site;
use tyfam_context::problem::{Feature, FieldObstacle, Obstacle};
use tyfam_context::{Cx, imported};
use tyfam_diagnostics::Span;
use tyfam_hir::{Extension, Known};
use tyfam_import::shapes;
use tyfam_types::{Class, Level, Notation, Store, Ty, TyVar, Type, Visibility, deep};

use crate::subject::{Alternative, Request, Subject, refuse};
use crate::{generic, subject};

/// A stock class.
#[derive(Clone, Copy)]
pub(crate) struct Stock(Known);

/// What the methods of a stock instance need.
#[derive(Default)]
pub(crate) struct Requirements {
    /// The existential variables of the constructors that they build, for unification to choose.
    pub chosen: Vec<TyVar>,
    pub preds: Vec<Ty>,
}

impl Stock {
    pub(crate) fn of(cx: &Cx<'_>, class: Class) -> Option<Stock> {
        use Known::{
            Bounded, Data, Enum, Eq, Foldable, Functor, Generic, Generic1, Ix, Lift, Ord, Read,
            Show, Traversable,
        };
        #[rustfmt::skip]
        let all = [
            Eq, Ord, Show, Read, Enum, Bounded, Ix, Functor, Foldable, Traversable, Data, Generic, Generic1, Lift, ];
        let def = cx.imported_as(cx.store[class].tycon)?;
        all.into_iter().find(|&known| cx.is(def, known)).map(Stock)
    }

    /// Whether a newtype's instance is by default that of its field.
    pub(crate) fn may_be_coerced(self) -> bool {
        matches!(self.0, Known::Enum | Known::Functor | Known::Foldable)
    }

    /// Whether no newtype can have the stock instance, so that only coercing is left.
    pub(crate) fn refuses_newtypes(self) -> bool {
        self.0 == Known::Enum
    }

    /// Whether the class goes through the occurrences of the type's last parameter.
    pub(crate) fn maps(self) -> bool {
        matches!(self.0, Known::Functor | Known::Foldable | Known::Traversable | Known::Generic1)
    }

    /// The extension that deriving the class needs. `is_empty` is whether a clause asks for it on a type
    /// without constructors.
    fn extension(self, is_empty: bool) -> Option<Extension> {
        Some(match self.0 {
            Known::Data => Extension::DeriveDataTypeable,
            Known::Functor => Extension::DeriveFunctor,
            Known::Foldable => Extension::DeriveFoldable,
            Known::Traversable => Extension::DeriveTraversable,
            Known::Generic | Known::Generic1 => Extension::DeriveGeneric,
            Known::Lift => Extension::DeriveLift,
            _ => return is_empty.then_some(Extension::EmptyDataDeriving),
        })
    }

    /// Whether the class's methods build values, where others only take them apart.
    fn builds(self) -> bool {
        matches!(self.0, Known::Read | Known::Bounded | Known::Enum | Known::Data)
    }

    /// Whether the methods have no case for a constructor that the instance's type rules out.
    fn skips_impossible(self) -> bool {
        use Known::{Eq, Foldable, Functor, Lift, Ord, Show, Traversable};
        matches!(self.0, Eq | Ord | Show | Functor | Foldable | Traversable | Lift)
    }

    /// The predicates that the methods need, unless the class cannot be derived for the type.
    pub(crate) fn requirements(
        self,
        cx: &mut Cx<'_>,
        request: &Request,
        subject: &Subject,
    ) -> Option<Requirements> {
        let alternatives = subject.alternatives(cx);
        if let Some(reason) = self.obstacle(cx, request, &alternatives) {
            return refuse(cx, &request.head, reason);
        }
        if let Some(extension) = self.extension(request.infers_context && alternatives.is_empty()) {
            let predicate = request.head.predicate(cx.store);
            cx.require(request.head.span, Feature::Deriving(predicate, extension));
        }
        let class = match self.0 {
            Known::Generic1 => imported::known_type(cx, Known::Functor).unwrap_or(Store::TYPE),
            Known::Lift => {
                cx.store.con_apps(cx.store[request.head.class].tycon, &[Store::LIFTED_REP])
            }
            _ => cx.store.con(cx.store[request.head.class].tycon),
        };
        let mut chosen = Vec::new();
        let mut required = Vec::new();
        for alternative in &alternatives {
            let preds = match self.needs(cx, class, subject, alternative) {
                Ok(preds) => preds,
                Err(fault) => {
                    return refuse(
                        cx,
                        &request.head,
                        Obstacle::Constructor(alternative.con, fault),
                    );
                }
            };
            if self.skips_impossible() && alternative.is_impossible(cx.store) {
                continue;
            }
            required.extend(&alternative.required);
            if self.builds() {
                chosen.extend(&alternative.existentials);
                required.extend(alternative.context.iter().chain(&preds));
                continue;
            }
            if matches!(self.0, Known::Eq | Known::Ord | Known::Ix) {
                required.extend(subject.fields_agree(cx, alternative));
            }
            let mut vars: Vec<_> =
                subject.dropped.iter().filter_map(|&ty| shapes::as_var(cx.store, ty)).collect();
            vars.retain(|_| !alternative.context.is_empty());
            vars.extend(&alternative.existentials);
            for pred in preds {
                let pred = cx.store.qualified(&alternative.context, pred);
                required.push(cx.store.forall(&vars, |_| Visibility::Specified, pred));
            }
        }
        if self.0 == Known::Data && request.infers_context {
            let args = cx.store.spine(subject.full).1;
            if args.iter().all(|&arg| cx.store.kind_of(arg) == Some(Store::TYPE)) {
                required.extend(args.iter().map(|&arg| cx.store.app(class, arg)));
            }
        }
        if matches!(self.0, Known::Generic | Known::Generic1) {
            generic::representation(cx, &request.head, subject, &alternatives);
        }
        required.sort_unstable();
        required.dedup();
        Some(Requirements { chosen, preds: required })
    }

    fn obstacle(
        self,
        cx: &Cx<'_>,
        request: &Request,
        alternatives: &[Alternative],
    ) -> Option<Obstacle> {
        let is_generic = matches!(self.0, Known::Generic | Known::Generic1);
        let allows_polytypes = self.maps() && !is_generic;
        let is_polymorphic =
            |&field: &Ty| !allows_polytypes && shapes::has_polytype(cx.store, field);
        let exotic =
            alternatives.iter().find(|it| !it.is_plain() || it.fields.iter().any(is_polymorphic));
        let is_enumeration = !alternatives.is_empty()
            && alternatives.iter().all(|it| it.fields.is_empty() && it.is_plain());

        match (self.0, exotic) {
            _ if is_generic && alternatives.iter().any(|it| !it.required.is_empty()) => {
                Some(Obstacle::DatatypeContext)
            }
            (_, Some(exotic)) if is_generic || request.infers_context => {
                Some(Obstacle::Exotic { constructor: exotic.con, is_generic })
            }
            (Known::Enum, _) if !is_enumeration => Some(Obstacle::NotEnumeration),
            (Known::Bounded | Known::Ix, _) if !is_enumeration && alternatives.len() != 1 => {
                Some(Obstacle::NotEnumerationOrProduct)
            }
            _ => None,
        }
    }

    /// Whether the class's methods can go through a field of this unlifted type.
    fn has_rule_for(self, cx: &Cx<'_>, field: Ty) -> bool {
        use Known::*;
        let Stock(class) = self;
        match cx.known_head(field) {
            Some(UnboxedAddr) => matches!(class, Eq | Ord | Lift | Generic),
            Some(UnboxedChar | UnboxedDouble | UnboxedFloat | UnboxedInt | UnboxedWord) => {
                matches!(class, Eq | Ord | Show | Lift | Generic)
            }
            Some(UnboxedInt8 | UnboxedInt16 | UnboxedInt32 | UnboxedInt64)
            | Some(UnboxedWord8 | UnboxedWord16 | UnboxedWord32 | UnboxedWord64) => {
                matches!(class, Eq | Ord | Show)
            }
            _ => false,
        }
    }

    fn needs(
        self,
        cx: &mut Cx<'_>,
        class: Ty,
        subject: &Subject,
        alternative: &Alternative,
    ) -> Result<Vec<Ty>, FieldObstacle> {
        let mapped = if self.maps() { subject.dropped.last() } else { None };
        let Some(&last) = mapped else {
            let (unlifted, mut fields): (Vec<Ty>, Vec<Ty>) =
                alternative.fields.iter().partition(|&&field| subject::is_unlifted(cx, field));
            if !unlifted.iter().all(|&field| self.has_rule_for(cx, field)) {
                return Err(FieldObstacle::Unlifted);
            }
            if self.0 == Known::Generic {
                fields.clear();
            }
            if fields.iter().any(|&field| shapes::has_polytype(cx.store, field)) {
                return Err(FieldObstacle::Polymorphic);
            }
            return Ok(fields.iter().map(|&field| cx.store.app(class, field)).collect());
        };
        let constrains = |preds| cx.store.free_variables(preds).contains(&last);
        if self.0 != Known::Foldable && constrains(&alternative.context)
            || constrains(&alternative.required)
        {
            return Err(FieldObstacle::Constrained);
        }
        let mut walk =
            Occurrences { class, known: self.0, last, required: Vec::new(), functors: Vec::new() };
        alternative.fields.iter().try_for_each(|&field| walk.visit(cx.store, field, true))?;
        Ok(walk.required)
    }
}

/// A walk to the occurrences of a type's last parameter.
struct Occurrences {
    class: Ty,
    known: Known,
    last: Ty,
    required: Vec<Ty>,
    /// The type functions that are passed through.
    functors: Vec<Ty>,
}

impl Occurrences {
    fn visit(
        &mut self,
        store: &mut Store,
        ty: Ty,
        is_covariant: bool,
    ) -> Result<(), FieldObstacle> {
        let occurs = |store: &Store, ty| store.free_variables(&[ty]).contains(&self.last);
        let ty = store.resolve(ty);
        if !occurs(store, ty) {
            return Ok(());
        }
        let is_generic = self.known == Known::Generic1;
        let tuple = store.as_con_app(ty).filter(|(tycon, _)| {
            matches!(store[*tycon].notation, Notation::Tuple(_) | Notation::UnboxedTuple(_))
        });
        match (store.get(ty), store.as_function(ty), tuple) {
            _ if ty == self.last && is_covariant => Ok(()),
            _ if ty == self.last => Err(FieldObstacle::Contravariant),
            (_, Some((argument, result)), _) if self.known == Known::Functor => deep(|| {
                self.visit(store, argument, !is_covariant)
                    .and_then(|()| self.visit(store, result, is_covariant))
            }),
            (_, Some(_), _) if !is_generic => Err(FieldObstacle::Function),
            (_, _, Some((_, parts))) if !is_generic => {
                parts.iter().try_for_each(|&part| deep(|| self.visit(store, part, is_covariant)))
            }
            (Type::Forall(..) | Type::Qualified(..), ..) if self.known == Known::Traversable => {
                Err(FieldObstacle::UnderForall)
            }
            (Type::Forall(..) | Type::Qualified(..), ..) => {
                let (vars, body) = shapes::open(store, ty, Level(2));
                let (context, body) = shapes::split_context(store, body);
                let start = self.required.len();
                deep(|| self.visit(store, body, is_covariant))?;
                for pred in &mut self.required[start..] {
                    let body = store.qualified(&context, *pred);
                    *pred = store.forall(&vars, |_| Visibility::Specified, body);
                }
                Ok(())
            }
            (Type::App(functor, argument), ..) if !occurs(store, functor) => {
                if !is_generic || store.resolve(argument) != self.last {
                    self.functors.push(functor);
                    self.required.push(store.app(self.class, functor));
                }
                deep(|| self.visit(store, argument, is_covariant))
            }
            _ => Err(FieldObstacle::NotLast),
        }
    }
}

/// What is mapped over must have kind `Type -> Type`, which may settle the data type's kinds.
pub(crate) fn specialise_functors(cx: &mut Cx<'_>, subject: &Subject, known: Stock, span: Span) {
    let Some(last) = subject.dropped.last().map(|&last| cx.store.resolve(last)) else { return };
    let mut walk = Occurrences {
        class: Store::LIST,
        known: known.0,
        last,
        required: Vec::new(),
        functors: Vec::new(),
    };
    let mut fields =
        subject.alternatives(cx).into_iter().flat_map(|alternative| alternative.fields);
    if fields.try_for_each(|field| walk.visit(cx.store, field, true)).is_ok() {
        let expected = cx.store.function(Store::TYPE, Store::TYPE);
        for functor in walk.functors {
            if let Some(kind) = cx.store.kind_of(functor) {
                cx.unify(kind, expected, span, Site::Type(functor));
            }
        }
    }
}
