//! Kinds `TYPE r`: inferring `r`, defaulting it, and requiring that it be known.
//!
//! A module that cannot meet an unlifted type takes every such `r` to be `LiftedRep` at once. It
//! gets the same types as by inferring and then defaulting them, and pays nothing.

use tyfam_diagnostics::Span;
use tyfam_solve::Wanted;
use tyfam_types::{Flags, Level, Meta, MetaSort, Store, Ty, TyVar};

use crate::context::Cx;
use crate::origin::{Site, Why};
use crate::problem::{Holder, Problem, RepresentationRule};

impl<S: ?Sized> Cx<'_, S> {
    /// The kind of a value's type, whatever its representation, to be inferred at `level`.
    pub fn open_kind_at(&mut self, level: Level) -> Ty {
        if !self.env.has_unlifted {
            return Store::TYPE;
        }
        let representation = self.store.fresh_meta(Store::RUNTIME_REP, level);
        self.store.type_of(representation)
    }

    /// The kind of a value's type, whatever its representation.
    pub fn open_kind(&mut self) -> Ty {
        self.open_kind_at(self.level)
    }

    /// A new unification variable for the type of a value.
    pub fn open_meta(&mut self) -> Ty {
        let kind = self.open_kind();
        self.meta(kind)
    }

    /// The `r` of a type of kind `TYPE r`.
    pub fn representation_of(&mut self, ty: Ty, span: Span) -> Ty {
        if !self.env.has_unlifted {
            return Store::LIFTED_REP;
        }
        let Some(kind) = self.store.kind_of(ty) else { return Store::LIFTED_REP };
        self.store.representation(kind).unwrap_or_else(|| {
            let representation = self.meta(Store::RUNTIME_REP);
            let expected = self.store.type_of(representation);
            self.unify(kind, expected, span, Site::Type(ty));
            representation
        })
    }

    /// The multiplicity of an arrow or a match that is being inferred.
    pub fn open_multiplicity(&mut self) -> Ty {
        if self.env.has_linear { self.meta(Store::MULTIPLICITY) } else { Store::MANY }
    }

    /// `argument %multiplicity -> result`.
    pub fn function_at(&mut self, multiplicity: Ty, [argument, result]: [Ty; 2], span: Span) -> Ty {
        if !self.env.has_unlifted && multiplicity == Store::MANY {
            return self.store.function(argument, result);
        }
        let sides = [argument, result].map(|side| self.representation_of(side, span));
        let arrow = self.store.arrow(multiplicity, sides);
        self.store.apps(arrow, &[argument, result])
    }

    /// `argument -> result`.
    pub fn function(&mut self, argument: Ty, result: Ty, span: Span) -> Ty {
        self.function_at(Store::MANY, [argument, result], span)
    }

    /// [`Cx::function`], curried.
    pub fn functions(&mut self, arguments: &[Ty], result: Ty, span: Span) -> Ty {
        arguments.iter().rfold(result, |result, &argument| self.function(argument, result, span))
    }

    /// Requires a lifted type, as the argument of an ordinary polymorphic function is.
    pub fn unify_lifted(&mut self, ty: Ty, span: Span) {
        if self.env.has_unlifted
            && let Some(kind) = self.store.kind_of(ty)
        {
            self.unify(kind, Store::TYPE, span, Site::Type(ty));
        }
    }

    /// Requires that a value's representation turn out to be known, so that code could hold it.
    pub fn require_fixed(&mut self, ty: Ty, span: Span, holder: Holder) {
        self.require_representation(ty, span, RepresentationRule::Fixed(holder));
    }

    /// Requires that a value's representation turn out to obey `rule`.
    pub fn require_representation(&mut self, ty: Ty, span: Span, rule: RepresentationRule) {
        let mut representation = self.representation_of(ty, span);
        if representation == Store::LIFTED_REP {
            return;
        }
        representation = self.store.zonk(representation);
        if !self.is_as_written(rule)
            && self.store.flags(representation).intersects(Flags::VAR | Flags::CALL)
        {
            // The solver gives this variable the normal form under the givens that hold here.
            let normal = self.meta(Store::RUNTIME_REP);
            let why = Why::Equal { site: Site::Type(ty), actual: representation, expected: normal };
            let hole = self.store.fresh_co_hole();
            let origin = self.origins.add(span, why);
            self.wanted.simple.push(Wanted::equal(normal, representation, hole, origin));
            representation = normal;
        }
        self.log.representations.push((span, self.origins.item(), ty, representation, rule));
    }

    /// Whether GHC reduces no family in a representation before it applies `rule`.
    fn is_as_written(&self, rule: RepresentationRule) -> bool {
        match rule {
            RepresentationRule::Fixed(Holder::Scrutinee | Holder::MissingField) => true,
            RepresentationRule::Fixed(Holder::MissingArgument) => {
                !self.rules().instantiates_representations
            }
            _ => false,
        }
    }

    /// Notes variables that have come into scope, since one may stand for any representation.
    pub fn note_rigid(&mut self, vars: &[TyVar]) {
        let is_representation =
            |&var: &TyVar| matches!(self.store[var].kind, Store::RUNTIME_REP | Store::LEVITY);
        self.env.has_unlifted |= vars.iter().any(is_representation);
    }
}

/// Gives a representation, a levity or a multiplicity that nothing determines its ordinary value.
/// Says whether the variable was one of those.
pub fn default(store: &mut Store, meta: Meta) -> bool {
    let value = Store::default_of_kind(store.resolve(store[meta].kind));
    match value {
        Some(value) if store[meta].sort == MetaSort::Monotype => {
            store.bind(meta, value);
            true
        }
        _ => false,
    }
}

/// Reports each value whose representation, now that it is inferred, breaks its rule.
pub fn report(cx: &mut Cx<'_>) {
    for (span, item, ty, representation, rule) in std::mem::take(&mut cx.log.representations) {
        for meta in tyfam_import::shapes::metas(cx.store, &[representation]) {
            default(cx.store, meta);
        }
        let normal = match rule {
            _ if cx.is_as_written(rule) => cx.store.zonk(representation),
            _ => cx.solver.normalise(cx.store, representation).map_or(representation, |it| it.ty),
        };
        let is_broken = match rule {
            RepresentationRule::Fixed(_) => cx.store.flags(normal) != Flags::default(),
            _ => normal != Store::LIFTED_REP,
        };
        if is_broken && !cx.log.has_failed(item) {
            cx.log.push(span, Problem::Representation(ty, rule), item);
        }
    }
}
