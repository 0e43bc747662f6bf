//! Constraints that a definition or an instance does not need.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_context::notes::SignatureGivens;
use tyfam_context::{Cx, Global};
use tyfam_diagnostics::Span;
use tyfam_hir::{Body, Class, Instance, Known, Signature, TypeId, TypeKind, Variable};
use tyfam_import::shapes;
use tyfam_release::Warning;
use tyfam_types::{BuiltinClass, BuiltinFamily, EvVar, FamilySort, Level, Ty, Type};
use tyfam_wording::Show;

use crate::outline::Outline;
use crate::sink::{Sink, listed};

/// Past this many superclasses, a constraint is not judged. They need not be finite.
const MOST_SUPERCLASSES: usize = 200;

/// The built-in classes that carry a dictionary and nothing else.
const PLAIN: [Known; 3] = [Known::Typeable, Known::KnownNat, Known::KnownSymbol];

/// A predicate and all that it implies.
struct Closure {
    /// The predicate itself comes first.
    preds: Vec<Ty>,
    /// Whether one could guide inference, as an equality or a functional dependency does. An instance may
    /// have it for that alone.
    may_guide: bool,
}

fn closure(cx: &mut Cx<'_>, pred: Ty) -> Closure {
    let mut preds = vec![pred];
    let mut may_guide = false;
    for done in 0..MOST_SUPERCLASSES {
        let Some(&next) = preds.get(done) else { return Closure { preds, may_guide } };
        let Some((class, args)) = cx.store.as_class(next) else {
            may_guide = true;
            continue;
        };
        let class = cx.store[class].clone();
        let is_special =
            class.builtin.is_some() && !cx.known_head(next).is_some_and(|it| PLAIN.contains(&it));
        may_guide |= is_special || !class.fundeps.is_empty();
        for superclass in class.superclasses {
            let implied = cx.store.instantiate(superclass, &args);
            if !preds.contains(&implied) {
                preds.push(implied);
            }
        }
    }
    Closure { preds, may_guide: true }
}

/// The constraints before each `=>` at the start of a signature.
fn contexts<'a>(outline: &Outline<'a>, signature: &Signature) -> Vec<&'a [TypeId]> {
    let mut contexts = Vec::new();
    let mut rest = signature.body;
    loop {
        rest = match &outline.module.types[rest].kind {
            TypeKind::Qualified(context, body) => {
                contexts.push(&context[..]);
                *body
            }
            TypeKind::Forall(_, body) => *body,
            _ => return contexts,
        }
    }
}

/// What a context belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Owner<'g> {
    /// A definition, inside these givens.
    Value(&'g [EvVar]),
    /// Its superclasses may need a constraint that another implies.
    Instance,
}

struct Judge<'j, 'a> {
    outline: &'j Outline<'a>,
    /// Predicates and not variables, since the solver may use another given of the same predicate than GHC.
    used: FxHashSet<Ty>,
}

fn predicate(cx: &mut Cx<'_>, given: EvVar) -> Ty {
    cx.store.zonk(cx.store[given].pred)
}

pub(crate) fn redundant(cx: &mut Cx<'_>, outline: &Outline<'_>, sink: &mut Sink) {
    if !sink.wants(Warning::RedundantConstraints) {
        return;
    }
    let used =
        cx.store.variables_in_holes().into_iter().map(|given| predicate(cx, given)).collect();
    let judge = Judge { outline, used };
    let classes = classes(outline);
    let defaults = classes.iter().flat_map(|(class, _)| &class.default_signatures);
    let defaults = FxHashMap::from_iter(defaults.map(|(def, it)| (Variable::Global(*def), it)));
    for SignatureGivens { variable, outer, own, is_default } in cx.env.notes.signatures.clone() {
        if let Some(signature) = outline.signature_of(variable) {
            judge.report(cx, signature, &own, Owner::Value(&outer), sink);
        } else if is_default && let Some(signature) = defaults.get(&variable) {
            let (class, own) = own.split_at(1);
            judge.report(cx, signature, own, Owner::Value(class), sink);
        }
    }
    for (class, span) in classes {
        implied_in_methods(cx, class, span, sink);
    }
    let instances = outline.module.type_groups.iter().flat_map(|group| &group.instances);
    let signatures = FxHashMap::from_iter(instances.filter_map(|instance| match instance {
        Instance::Class(instance) => Some((instance.span, &instance.signature)),
        Instance::Derived(deriving) => Some((deriving.signature.span, &deriving.signature)),
        _ => None,
    }));
    for (span, givens) in std::mem::take(&mut cx.env.notes.instance_contexts) {
        if let Some(signature) = signatures.get(&span) {
            judge.report(cx, signature, &givens, Owner::Instance, sink);
        }
    }
}

fn classes<'a>(outline: &Outline<'a>) -> Vec<(&'a Class, Span)> {
    let declarations = outline.module.type_groups.iter().flat_map(|group| &group.declarations);
    let classes = declarations.filter_map(|declaration| match &declaration.body {
        Body::Class(class) => Some((class, declaration.span)),
        _ => None,
    });
    classes.collect()
}

/// A constraint in the type of a method or its default that another implies. The class itself is one of them.
fn implied_in_methods(cx: &mut Cx<'_>, class: &Class, span: Span, sink: &mut Sink) {
    // GHC finds these while it checks for ambiguity.
    if cx.module.language.allow_ambiguous_types {
        return;
    }
    let methods = class.methods.iter().map(|&(def, _)| (def, Global::Value(def)));
    let defaults = class.default_signatures.iter().map(|&(def, _)| (def, Global::Default(def)));
    for (def, global) in methods.chain(defaults) {
        let Some(&ty) = cx.env.values.get(&global) else { continue };
        let (_, preds, _) = shapes::open_sigma(cx.store, ty, Level::TOP);
        if preds.len() < 2 {
            continue;
        }
        let closures = Vec::from_iter(preds.iter().map(|&pred| closure(cx, pred)));
        let is_implied = |&(at, pred): &(usize, &Ty)| {
            let is_inherited = closures.iter().any(|closure| closure.preds[1..].contains(pred));
            cx.store.as_equality(*pred).is_none() && (is_inherited || preds[..at].contains(pred))
        };
        if let Some((_, &pred)) = preds.iter().enumerate().find(is_implied) {
            let message = format!(
                "in the type of `{}`, another constraint implies `{}`",
                cx.name(def),
                cx.show(pred)
            );
            sink.warn(Warning::RedundantConstraints, span, message);
        }
    }
}

impl Judge<'_, '_> {
    /// Whether the constraint at each position can go.
    fn verdicts(&self, cx: &mut Cx<'_>, givens: &[EvVar], owner: Owner<'_>) -> Vec<bool> {
        let preds = Vec::from_iter(givens.iter().map(|&given| predicate(cx, given)));
        let closures = Vec::from_iter(preds.iter().map(|&pred| closure(cx, pred)));
        let mut around = Vec::new();
        if let Owner::Value(outer) = owner {
            for &given in outer {
                let pred = predicate(cx, given);
                around.extend(closure(cx, pred).preds);
            }
        }
        let has_equality = preds.iter().any(|&pred| cx.store.as_equality(pred).is_some());
        let inherited = || closures.iter().flat_map(|closure| &closure.preds[1..]);
        let is_redundant = |(at, &pred): (usize, &Ty)| {
            let may_guide = closures[at].may_guide;
            // An inner implicit parameter hides the outer one.
            let is_around = around.contains(&pred) && !is_implicit_parameter(cx, pred);
            let is_implied = preds[..at].contains(&pred) || inherited().any(|&other| other == pred);
            // Under an equality, the solver may have used a superclass of another given.
            let has_rival = has_equality
                && cx.store.as_class(pred).is_some()
                && inherited().any(|&other| cx.store.head(other) == cx.store.head(pred));
            let is_idle = !self.used.contains(&pred) && !has_rival;
            match owner {
                _ if is_type_error(cx, pred) => false,
                Owner::Value(_) => is_around || is_implied || is_idle,
                Owner::Instance => !may_guide && !is_implied && is_idle,
            }
        };
        preds.iter().enumerate().map(is_redundant).collect()
    }

    fn report(
        &self,
        cx: &mut Cx<'_>,
        signature: &Signature,
        givens: &[EvVar],
        owner: Owner<'_>,
        sink: &mut Sink,
    ) {
        let contexts = contexts(self.outline, signature);
        let Some(&last_of_first) = contexts.first().and_then(|context| context.last()) else {
            return;
        };
        let span_of = |ty: TypeId| self.outline.module.types[ty].span;
        // A synonym may hide more constraints after those that are written, and they cannot be removed here.
        let judged = contexts.concat().into_iter().zip(self.verdicts(cx, givens, owner));
        let redundant = judged.filter(|&(_, is_redundant)| is_redundant);
        let names =
            Vec::from_iter(redundant.map(|(constraint, _)| self.outline.text(span_of(constraint))));
        if names.is_empty() {
            return;
        }
        let span = match owner {
            Owner::Instance => signature.span,
            // The context starts at its parenthesis, and the qualified type with it.
            Owner::Value(_) => {
                Span { start: span_of(signature.body).start, ..span_of(last_of_first) }
            }
        };
        let verb = if names.len() == 1 { "is" } else { "are" };
        sink.warn(
            Warning::RedundantConstraints,
            span,
            format!("{} {verb} not needed", listed(names)),
        );
    }
}

fn is_implicit_parameter(cx: &Cx<'_>, pred: Ty) -> bool {
    let builtin = cx.store.as_class(pred).and_then(|(class, _)| cx.store[class].builtin);
    builtin == Some(BuiltinClass::ImplicitParameter)
}

/// `TypeError msg =>` is there to refuse every use.
fn is_type_error(cx: &Cx<'_>, pred: Ty) -> bool {
    matches!(cx.store.get(pred), Type::Call(family, _) if matches!(cx.store[family].sort, FamilySort::Builtin(BuiltinFamily::TypeError)))
}
