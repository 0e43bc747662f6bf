//! Putting a mismatch between whole structures on the operand that causes it.
//!
//! When the expected type is a family call, nothing flows into the operands of `a :& b :& c`, and the
//! mismatch is found only for the whole.

use tyfam_context::Cx;
use tyfam_diagnostics::{Diagnostic, Span};
use tyfam_hir::{Argument, Constructor, ExprId, ExprKind};
use tyfam_import::shapes;
use tyfam_types::{Store, Ty, TyCon};

use crate::show;
use crate::trial::Trial;

/// The operand to blame.
pub(crate) struct Culprit {
    pub span: Span,
    /// Its type, and the one expected of it.
    pub types: [Ty; 2],
    /// Its place in the chain of one constructor that holds it.
    chain: Option<Chain>,
}

struct Chain {
    tycon: TyCon,
    position: usize,
    /// How many operands there are, and how many are expected.
    lengths: [usize; 2],
    /// An operand that would fit if it changed places with the culprit.
    swapped: Option<(usize, Span)>,
}

/// The type constructor that an expression builds, and its operands, if each has one of that
/// constructor's arguments for a type.
fn operands(cx: &mut Cx<'_>, id: ExprId) -> Option<(TyCon, Vec<ExprId>)> {
    let (con, values): (_, Option<Vec<ExprId>>) = match &cx.module.exprs[id].kind {
        ExprKind::Tuple(parts) => {
            (cx.store.tuple_constructor(parts.len() as u32), parts.iter().copied().collect())
        }
        ExprKind::App(head, arguments) => {
            let ExprKind::Con(Constructor::Def(def)) = cx.module.exprs[*head].kind else {
                return None;
            };
            let value =
                |it: &Argument| if let Argument::Value(value) = *it { Some(value) } else { None };
            (*cx.env.constructors.get(&def)?, arguments.iter().map(value).collect())
        }
        _ => return None,
    };
    let (vars, body) = shapes::open(cx.store, cx.store[con].ty, cx.level);
    let values = values?;
    let fields = shapes::split_parameters(cx.store, body, usize::MAX).0;
    (fields == cx.vars(&vars) && fields.len() == values.len())
        .then_some((cx.store[con].parent, values))
}

/// The leaves of a type that nests one binary constructor to the right.
fn links(store: &Store, tycon: TyCon, mut ty: Ty) -> Vec<Ty> {
    let mut all = Vec::new();
    while let Some((head, args)) = store.as_con_app(ty)
        && let (true, &[first, rest]) = (head == tycon, &args[..])
    {
        all.push(first);
        ty = rest;
    }
    all.push(ty);
    all
}

fn fits(cx: &mut Cx<'_>, actual: Ty, expected: Ty) -> bool {
    let mut trial = Trial::default();
    let [actual, expected] = [actual, expected].map(|ty| trial.copy(cx.store, ty));
    trial.equate(cx.store, actual, expected);
    trial.succeeds(cx, &[])
}

/// The first operand of a constructor's application that does not fit. The types are in normal form.
pub(crate) fn culprit(cx: &mut Cx<'_>, id: ExprId, [actual, expected]: [Ty; 2]) -> Option<Culprit> {
    let (tycon, mut parts) = operands(cx, id)?;
    let mut has = cx.store.as_con_app(actual)?.1.to_vec();
    let mut needs = cx.store.as_con_app(expected).filter(|&(head, _)| head == tycon)?.1.to_vec();
    let is_chain = parts.len() == 2 && !matches!(cx.module.exprs[id].kind, ExprKind::Tuple(_));
    if is_chain {
        while let Some((inner, more)) = operands(cx, parts[parts.len() - 1])
            && inner == tycon
        {
            parts.pop();
            parts.extend(more);
        }
        [has, needs] = [actual, expected].map(|ty| links(cx.store, tycon, ty));
    }
    // A variable at the end may stand for several links. Anything else has only been forced to.
    let has_tail = matches!(cx.module.exprs[*parts.last()?].kind, ExprKind::Var(_));
    let lengths = [if has_tail { has.len() } else { parts.len() }, needs.len()];
    let common = parts.len().min(has.len()).min(needs.len());
    let differing = (0..common).find(|&at| !fits(cx, has[at], needs[at]));
    let position = differing.unwrap_or(common - 1);
    if differing.is_none() && lengths[0] == lengths[1] && parts.len() == has.len() {
        return None;
    }
    let mut types = [has[position], needs[position]];
    if differing.is_none() {
        types = [&has, &needs].map(|all| {
            all[position..]
                .iter()
                .copied()
                .rev()
                .reduce(|rest, first| cx.store.con_apps(tycon, &[first, rest]))
                .unwrap_or(actual)
        });
    } else if let Some(inner) = tyfam_types::deep(|| culprit(cx, parts[position], types)) {
        return Some(inner);
    }
    let mut is_swapped = |&at: &usize| {
        !fits(cx, has[at], needs[at])
            && fits(cx, has[at], needs[position])
            && fits(cx, has[position], needs[at])
    };
    let swapped =
        if lengths[0] == lengths[1] { (position + 1..common).find(&mut is_swapped) } else { None };
    let swapped = swapped.map(|at| (at, cx.module.exprs[parts[at]].span));
    let last = if differing.is_none() { parts.len() - 1 } else { position };
    let span = cx.module.exprs[parts[position]].span.cover(cx.module.exprs[parts[last]].span);
    Some(Culprit {
        span,
        types,
        chain: is_chain.then_some(Chain { tycon, position, lengths, swapped }),
    })
}

impl Culprit {
    /// Says what is wrong with the chain as a whole.
    pub(crate) fn explain(&self, cx: &Cx<'_>, mut diagnostic: Diagnostic) -> Diagnostic {
        let Some(Chain { tycon, position, lengths: [has, needs], swapped }) = self.chain else {
            return diagnostic;
        };
        let name = show::tycon(cx, tycon);
        let number = position + 1;
        if swapped.is_some() || has != needs {
            (diagnostic.hints, diagnostic.notes) = Default::default();
        }
        if let Some((other, span)) = swapped {
            let message = format!(
                "operands {number} and {} of this chain of `{name}` are in each other's places",
                other + 1
            );
            let mismatch = std::mem::replace(&mut diagnostic.message, message);
            return diagnostic
                .with_label(span, "this would fit there")
                .with_note(mismatch)
                .with_hint("swap them");
        }
        if has == needs {
            return diagnostic
                .with_note(format!("it is operand {number} of {has} in this chain of `{name}`"));
        }
        let message = format!(
            "this chain of `{name}` has {}, but its type needs {needs}",
            show::counted(has, "operand")
        );
        let mismatch = std::mem::replace(&mut diagnostic.message, message);
        diagnostic.with_note(format!("operand {number} is the first that does not fit: {mismatch}"))
    }
}
