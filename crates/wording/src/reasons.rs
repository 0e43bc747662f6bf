//! What is particular to each reason for which an equality fails, and the next step.

use tyfam_context::Cx;
use tyfam_context::origin::Why;
use tyfam_context::problem::Failure;
use tyfam_diagnostics::{Code, Diagnostic};
use tyfam_import::shapes;
use tyfam_solve::{Origin, Reason};
use tyfam_types::{Printer, Role, Ty, TyVar, Type};

use crate::setting::Settings;
use crate::survey::Survey;
use crate::{codes, fixes, sources, stuck};

/// The parts of an equality that differ, and what prints them.
struct Parts<'a, 'p> {
    cx: &'a Cx<'a>,
    settings: &'a Settings<'a>,
    printer: &'a mut Printer<'p>,
    failure: &'a Failure,
    sides: [Ty; 2],
}

fn recoded(mut diagnostic: Diagnostic, code: Code) -> Diagnostic {
    if diagnostic.code != codes::KIND_MISMATCH {
        diagnostic.code = code;
    }
    diagnostic
}

pub(crate) fn explain(
    cx: &Cx<'_>,
    settings: &Settings<'_>,
    printer: &mut Printer<'_>,
    diagnostic: Diagnostic,
    failure: &Failure,
    (lhs, rhs): (Ty, Ty),
    stuck: Option<&Survey>,
) -> Diagnostic {
    let [left, right] = [lhs, rhs].map(|ty| printer.print(ty));
    let mut parts = Parts { cx, settings, printer, failure, sides: [lhs, rhs] };
    if let Some(class) = parts.improving_class() {
        let note = format!(
            "two `{class}` constraints, or one and an instance, agree on the arguments that \
             determine these"
        );
        return recoded(diagnostic, codes::DEPENDENCY).with_note(note);
    }
    let diagnostic = match failure.source.predicate.and_then(|pred| cx.store.as_equality(pred)) {
        Some((Role::Representational, ..)) => recoded(diagnostic, codes::NOT_COERCIBLE).with_note(
            "these are arguments with a nominal role, so they must be equal, not just coercible",
        ),
        _ => diagnostic,
    };
    match failure.wanted.reason {
        Reason::Kinds(a, b) => {
            let [a, b] = [a, b].map(|kind| parts.printer.print(kind));
            recoded(diagnostic, codes::KIND_MISMATCH)
                .with_note(format!("`{left}` has kind `{a}`, but `{right}` has kind `{b}`"))
        }
        Reason::Occurs => {
            let note = format!("`{left} ~ {right}` would make a type contain itself");
            match parts.sides.iter().any(|&side| matches!(cx.store.get(side), Type::Call(..))) {
                true => diagnostic.with_note(note),
                false => recoded(diagnostic, codes::INFINITE_TYPE)
                    .with_note(note)
                    .with_hint("look for a missing or a surplus argument"),
            }
        }
        Reason::Rigid => parts.rigid(diagnostic),
        Reason::Escape(var) => parts.escape(diagnostic, var),
        Reason::Untouchable { given, .. } => {
            let open = if shapes::as_meta(cx.store, lhs).is_some() { lhs } else { rhs };
            parts.untouchable(diagnostic, open, given)
        }
        Reason::Polytype => recoded(diagnostic, codes::POLYTYPE)
            .with_note("an inferred type cannot have a `forall` or a context inside it")
            .with_hint(
                "add a signature, apply the function to its arguments, or wrap the type in a \
                 `newtype`",
            ),
        Reason::Dependency(a, b) => {
            let [a, b] = [a, b].map(|ty| parts.printer.print(ty));
            recoded(diagnostic, codes::DEPENDENCY)
                .with_note(format!("that would force `{a}` to be `{b}`"))
        }
        Reason::Stuck(_) => parts.stuck(diagnostic, stuck),
        Reason::Mismatch
            if parts.sides.iter().any(|&side| shapes::is_polymorphic(cx.store, side)) =>
        {
            diagnostic
                .with_note("a `forall` inside a type is not moved or instantiated")
                .with_hint("wrap the function in a lambda, or turn on `DeepSubsumption`")
        }
        Reason::Contradicts => diagnostic
            .with_note("that cannot hold together with the other equalities that are needed here"),
        _ => diagnostic,
    }
}

impl Parts<'_, '_> {
    fn binder(&self, ty: Ty) -> Option<Why> {
        Some(self.cx.origins.binder(shapes::as_var(self.cx.store, ty)?)?.why)
    }

    /// The class whose functional dependency is the only thing that can have led to the equality.
    fn improving_class(&self) -> Option<&str> {
        let store = &*self.cx.store;
        let (class, _) = store.as_class(self.failure.source.predicate?)?;
        let is_direct = self.cx.solver.instance_chain(&self.failure.wanted).is_empty();
        (is_direct && !store[class].fundeps.is_empty())
            .then(|| &store[store[store[class].tycon].name])
    }

    fn rigid(&mut self, diagnostic: Diagnostic) -> Diagnostic {
        let cx = self.cx;
        let [lhs, rhs] = self.sides;
        if let Some(diagnostic) = [(lhs, rhs), (rhs, lhs)]
            .into_iter()
            .find_map(|(var, other)| self.generalised(&diagnostic, var, other))
        {
            return diagnostic;
        }
        let vars: Vec<Ty> =
            self.sides.into_iter().filter(|&ty| shapes::as_var(cx.store, ty).is_some()).collect();
        let [var, other] = if vars.first() == Some(&rhs) { [rhs, lhs] } else { [lhs, rhs] }
            .map(|ty| self.printer.print(ty));
        let diagnostic = sources::label_binders(
            cx,
            self.printer,
            recoded(diagnostic, codes::RIGID_VARIABLE),
            &vars,
        )
        .with_note(format!("`{var}` may be any type, so it cannot be assumed to be `{other}`"));
        if let [Some(a), Some(b)] = self.sides.map(|ty| shapes::as_var(cx.store, ty))
            && cx.store[a].name == cx.store[b].name
            && self.sides.iter().all(|&ty| matches!(self.binder(ty), Some(Why::Signature(_))))
        {
            let name = &cx.store[cx.store[a].name];
            return diagnostic.with_hint(format!(
                "if both are meant to be one `{name}`, start the outer signature with a `forall` \
                 that binds it"
            ));
        }
        match self.family_equating_sides() {
            Some(name) => recoded(diagnostic, codes::NOT_INJECTIVE)
                .with_note(format!(
                    "equal calls of `{name}` do not show that their arguments are equal"
                ))
                .with_hint(format!("assume `{var} ~ {other}` instead")),
            None => diagnostic,
        }
    }

    /// A variable of an inferred type is rigid only because it could not be solved in time.
    fn generalised(&mut self, diagnostic: &Diagnostic, var: Ty, other: Ty) -> Option<Diagnostic> {
        let store = &*self.cx.store;
        let Some(Why::Inferred(_)) = self.binder(var) else {
            return None;
        };
        let level = store.rigid_level(var);
        if let Some(inner) =
            shapes::rigid_vars(store, &[other]).into_iter().find(|&var| store[var].level > level)
        {
            return Some(self.escape(diagnostic.clone(), inner));
        }
        let given = self
            .failure
            .givens
            .iter()
            .rfind(|given| store.as_equality(given.predicate).is_some())?;
        Some(self.untouchable(diagnostic.clone(), var, given.origin))
    }

    /// A family of which a given equates two calls, one on each side.
    fn family_equating_sides(&self) -> Option<&str> {
        let store = &*self.cx.store;
        self.failure.givens.iter().find_map(|given| {
            let (_, a, b) = store.as_equality(given.predicate)?;
            let (Type::Call(f, xs), Type::Call(g, ys)) = (store.get(a), store.get(b)) else {
                return None;
            };
            let mut pairs = store[xs].iter().zip(&store[ys]);
            (f == g && pairs.any(|(&x, &y)| self.sides == [x, y] || self.sides == [y, x]))
                .then(|| &store[store[f].name])
        })
    }

    fn escape(&mut self, diagnostic: Diagnostic, var: TyVar) -> Diagnostic {
        let cx = self.cx;
        let ty = cx
            .store
            .free_variables(&self.sides)
            .into_iter()
            .find(|&ty| shapes::as_var(cx.store, ty) == Some(var));
        let name =
            ty.map_or_else(|| cx.store[cx.store[var].name].to_owned(), |ty| self.printer.print(ty));
        let diagnostic = recoded(diagnostic, codes::SKOLEM_ESCAPE)
            .with_note(format!("`{name}` would escape its scope"));
        let Some(source) = cx.origins.binder(var) else { return diagnostic };
        let label = format!("`{name}` exists only within {}", sources::binder(cx, source.why));
        diagnostic.with_label(source.span, label).with_hint(match source.why {
            Why::Match(_) => {
                "use the value inside the match, and return something whose type does not mention \
                 it"
            }
            _ => "give the enclosing binding, or the variable used here, a polymorphic signature",
        })
    }

    fn untouchable(&mut self, diagnostic: Diagnostic, open: Ty, given: Origin) -> Diagnostic {
        let open = self.printer.print(open);
        let source = self.cx.origins.get(given);
        let scope = sources::binder(self.cx, source.why);
        recoded(diagnostic, codes::UNTOUCHABLE)
            .with_note(format!(
                "`{open}` comes from outside {scope}, under whose equalities it has no single \
                 best value"
            ))
            .with_hint("give the enclosing function or `case` a type signature")
    }

    fn stuck(&mut self, diagnostic: Diagnostic, stuck: Option<&Survey>) -> Diagnostic {
        let cx = self.cx;
        let [lhs, rhs] = self.sides;
        let is_known = shapes::metas(cx.store, &self.sides).is_empty();
        if let (Type::Call(f, _), Type::Call(g, _), false) =
            (cx.store.get(lhs), cx.store.get(rhs), is_known)
            && f == g
        {
            let name = &cx.store[cx.store[f].name];
            return recoded(diagnostic, codes::NOT_INJECTIVE)
                .with_note(format!(
                    "`{name}` may give one result for different arguments, so this does not \
                     determine them"
                ))
                .with_hint("fix the argument with a type application or an annotation");
        }
        let [call, other] =
            if let Type::Call(..) = cx.store.get(lhs) { [lhs, rhs] } else { [rhs, lhs] };
        let [call_text, other_text] = [call, other].map(|ty| self.printer.print(ty));
        let mut diagnostic = recoded(diagnostic, codes::STUCK_FAMILY);
        let bound = cx.store.free_variables(&[call]);
        let is_bound = cx.store.free_variables(&[other]).iter().all(|var| bound.contains(var));
        if let Some(stuck) = stuck {
            diagnostic = stuck::explain(
                cx,
                self.printer,
                diagnostic,
                stuck,
                (stuck.stuck.call == call && is_bound).then_some(&other_text[..]),
            );
        }
        let vars = cx.store.free_variables(&self.sides);
        if is_known && vars.iter().any(|&var| matches!(self.binder(var), Some(Why::Match(_)))) {
            diagnostic = diagnostic.with_hint(format!(
                "if that always holds, prove `{call_text} :~: {other_text}` with a function, and \
                 match on its result here"
            ));
        } else if is_known
            && let Some(hint) = fixes::assumption(
                cx,
                self.settings,
                self.printer,
                self.failure,
                &format!("{call_text} ~ {other_text}"),
            )
        {
            diagnostic = hint.add_to(diagnostic);
        }
        diagnostic
    }
}
