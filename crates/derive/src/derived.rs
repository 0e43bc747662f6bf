//! Derived instances.

use tyfam_context::Cx;
use tyfam_context::origin::Why;
use tyfam_context::problem::{Feature, Obstacle};
use tyfam_core::Methods;
use tyfam_declare::heads::InstanceHead;
use tyfam_declare::validity::instances as instance_validity;
use tyfam_declare::{DataType, instances};
use tyfam_diagnostics::Span;
use tyfam_hir::{Deriving, Extension, Known, Strategy};
use tyfam_import::shapes;
use tyfam_solve::Wanted;
use tyfam_terms::methods::Inside;
use tyfam_terms::{TermCx, methods};
use tyfam_types::{BuiltinClass, Ev, Instance, Ty, TyConSort};

use crate::stock::{Requirements, Stock};
use crate::subject::{Request, Subject, refuse};
use crate::{heads, via};

/// A derived instance whose methods are not checked yet.
pub struct Derived {
    pub(crate) instance: Instance,
    pub(crate) head: InstanceHead,
    mechanism: Mechanism,
    pub(crate) infers_context: bool,
    /// The signature of a standalone declaration, unless a method is its class's default. A default takes
    /// the whole dictionary, and so uses all of the context.
    judged_context: Option<Span>,
}

/// Where the methods come from. The types mention the head's variables.
enum Mechanism {
    /// The type's structure.
    Stock(Requirements),
    /// The instance for this type, which has the same representation.
    Via(Ty),
    /// The class's defaults.
    Defaults,
}

/// Declares the instance that a `deriving` asks for, with no context yet if that is to be inferred.
pub(crate) fn plan(
    cx: &mut Cx<'_>,
    written: &Deriving,
    data_type: Option<&DataType>,
) -> Option<Derived> {
    let request = match data_type {
        Some(data_type) => heads::of_clause(cx, written, data_type)?,
        None => heads::standalone(cx, written)?,
    };
    let head = &request.head;
    if cx.store[head.class].builtin == Some(BuiltinClass::Typeable) {
        return None;
    }
    cx.attempt(|cx| instance_validity::instance_head(cx, head))?;
    let mechanism = mechanism(cx, written, &request)?;
    let is_generic = [Known::Generic, Known::Generic1]
        .into_iter()
        .any(|it| cx.imported_as(cx.store[head.class].tycon) == Some(cx.defs.of(it)));
    if is_generic
        && !matches!(mechanism, Mechanism::Stock(_))
        && !tyfam_declare::safety::allows_unsafe_feature(cx)
    {
        return refuse(cx, head, Obstacle::Unsafe);
    }
    match mechanism {
        Mechanism::Via(ty) => via::associated_types(cx, head, ty)?,
        Mechanism::Defaults => instances::associated_defaults(cx, head, &[]),
        Mechanism::Stock(_) => {}
    }
    if !request.infers_context {
        instance_validity::instance_context(cx, head, None);
    }
    let instance = head.declare(cx, written.overlap);
    if matches!(mechanism, Mechanism::Defaults)
        && cx.env.notes.wanted.has(tyfam_hir::Warning::MissingMethods)
    {
        cx.env.notes.empty_instances.insert(instance);
    }
    let defines_all_methods = matches!(mechanism, Mechanism::Via(_)) || is_generic;
    let is_judged = defines_all_methods && !request.infers_context;
    Some(Derived {
        judged_context: is_judged.then_some(written.signature.span),
        instance,
        head: request.head,
        mechanism,
        infers_context: request.infers_context,
    })
}

fn mechanism(cx: &mut Cx<'_>, written: &Deriving, request: &Request) -> Option<Mechanism> {
    let head = &request.head;
    let stock = Stock::of(cx, head.class);
    let allows_defaults = cx.module.language.derive_any_class;
    let subject = match (&written.strategy, request.via) {
        (_, Some(_)) if head.args.is_empty() => return refuse(cx, head, Obstacle::NotData),
        (_, Some(ty)) => return Some(Mechanism::Via(ty)),
        (Some(Strategy::Anyclass), _) if allows_defaults => return Some(Mechanism::Defaults),
        (Some(Strategy::Anyclass), _) => return refuse(cx, head, Obstacle::NeedsAnyClass),
        (None, _) if allows_defaults && stock.is_none() => {
            note_guess(cx, head);
            return Some(Mechanism::Defaults);
        }
        _ => Subject::of(cx, head, request.is_standalone)?,
    };
    let representation = subject.representation(cx);
    let may_coerce = !allows_defaults && !cx.lacks(Extension::GeneralizedNewtypeDeriving);
    let prefers_newtype =
        stock.is_none_or(|stock| may_coerce && stock.may_be_coerced() || stock.refuses_newtypes());
    let predicate = head.predicate(cx.store);
    let mut coerced = |ty| {
        cx.require(head.span, Feature::Deriving(predicate, Extension::GeneralizedNewtypeDeriving));
        Some(Mechanism::Via(ty))
    };
    match (&written.strategy, representation, stock) {
        (Some(Strategy::Newtype), Some(ty), _) => coerced(ty),
        (None, Some(ty), _) if prefers_newtype => coerced(ty),
        (None | Some(Strategy::Stock), _, Some(stock)) => {
            stock.requirements(cx, request, &subject).map(Mechanism::Stock)
        }
        (Some(Strategy::Stock), ..) => refuse(cx, head, Obstacle::NotStock),
        _ if subject.is_newtype => refuse(cx, head, Obstacle::NoEtaReduction),
        (Some(_), ..) => refuse(cx, head, Obstacle::NotNewtype),
        (None, ..) => refuse(cx, head, Obstacle::NoStrategy),
    }
}

/// Notes that the class's defaults were taken where newtype deriving may have been meant.
fn note_guess(cx: &mut Cx<'_>, head: &InstanceHead) {
    let subject = head.args.last().and_then(|&last| cx.store.as_con_app(last));
    if subject.is_some_and(|(tycon, _)| cx.store[tycon].sort == TyConSort::Newtype)
        && cx.module.language.is_strict()
        && cx.module.language.has(Extension::GeneralizedNewtypeDeriving)
    {
        cx.env.notes.guessed_strategies.push(head.span);
    }
}

/// Wants what a stock method needs, as in `forall f. Applicative f => Functor f` for a field of such a type.
fn want_for_code(cx: &mut Cx<'_>, pred: Ty, span: Span) -> Ev {
    if !shapes::is_polymorphic(cx.store, pred) {
        return cx.want(pred, span, Why::Deriving);
    }
    let hole = cx.store.fresh_ev_hole();
    let origin = cx.origins.add_wanted(span, Why::Deriving, pred);
    cx.wanted.simple.push(Wanted::holds(pred, hole, origin).standing_for_code());
    cx.store.ev_hole(hole)
}

impl Derived {
    fn span(&self) -> Span {
        self.head.span
    }

    /// Builds the methods, wanting whatever they need.
    pub(crate) fn methods(&self, cx: &mut TermCx<'_>, inside: &Inside) -> Methods {
        match &self.mechanism {
            Mechanism::Stock(Requirements { chosen, preds }) => {
                let mut vars = self.head.vars.clone();
                let mut values = inside.vars.clone();
                for &var in chosen {
                    let kind = shapes::replace(cx.store, cx.store[var].kind, &vars, &values);
                    values.push(cx.meta(kind));
                    vars.push(var);
                }
                let want = |&pred: &Ty| {
                    let pred = shapes::replace(cx.store, pred, &vars, &values);
                    want_for_code(cx, pred, self.span())
                };
                Methods::Stock(preds.iter().map(want).collect())
            }
            Mechanism::Via(ty) => {
                let ty = shapes::replace(cx.store, *ty, &self.head.vars, &inside.vars);
                methods::each_method(cx, inside, |cx, def, wanted| {
                    if self.infers_context {
                        via::want_coercible(cx, inside, ty, def, wanted);
                    }
                    via::method(cx, inside, ty, def, wanted)
                })
            }
            Mechanism::Defaults => methods::each_method(cx, inside, |cx, def, ty| {
                methods::default(cx, inside, def, ty)
            }),
        }
    }

    /// Builds the dictionary.
    pub fn check(&self, cx: &mut TermCx<'_>) {
        methods::dictionary(cx, self.instance, &[], self.span(), |cx, inside| {
            if let Some(span) = self.judged_context {
                methods::note_context(cx, span);
            }
            self.methods(cx, inside)
        });
    }
}
