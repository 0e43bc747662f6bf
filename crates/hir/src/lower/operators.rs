//! Groups a flat chain of operators by their fixities, for expressions, patterns and types alike.

use smallvec::SmallVec;
use tyfam_syntax::{Kind, Node};

use super::state::Lower;
use crate::Fixity;
use crate::problem::Misuse;

pub(super) const DEFAULT_FIXITY: Fixity = Fixity::Left(9);
const NEGATION: Fixity = Fixity::Left(6);

/// What a chain builds, in the stage `L`.
pub(super) trait Operand<'a, L>: Copy {
    type Operator: Copy;

    /// Whether a leading `-` is part of the literal after it, as against an operator.
    const SIGNED_LITERALS: bool = false;

    fn lower(lower: &mut L, node: Node<'a>) -> Self;
    /// The fixity is `None` if the operator could not be resolved.
    fn operator(lower: &mut L, node: Node<'a>) -> (Self::Operator, Option<Fixity>);
    fn apply(lower: &mut L, operator: Self::Operator, left: Self, right: Self) -> Self;

    /// `-operand`. Types have no negation.
    fn negate(_: &mut L, _minus: Node<'a>, operand: Self) -> Self {
        operand
    }
}

/// An operator as written, with its fixity.
pub(super) type Written<'a> = (Node<'a>, Fixity);

/// Which side of an operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

fn precedence(fixity: Fixity) -> u8 {
    let (Fixity::Left(level) | Fixity::Right(level) | Fixity::None(level)) = fixity;
    level
}

/// Which of two neighbouring operators takes the operand between them.
fn winner(left: Fixity, right: Fixity) -> Option<Side> {
    match (left, right) {
        _ if precedence(left) > precedence(right) => Some(Side::Left),
        _ if precedence(left) < precedence(right) => Some(Side::Right),
        (Fixity::Left(_), Fixity::Left(_)) => Some(Side::Left),
        (Fixity::Right(_), Fixity::Right(_)) => Some(Side::Right),
        _ => None,
    }
}

fn describe((node, fixity): Written<'_>) -> String {
    let keyword = match fixity {
        Fixity::Left(_) => "infixl",
        Fixity::Right(_) => "infixr",
        Fixity::None(_) => "infix",
    };
    format!("`{}` ({keyword} {})", node.text().trim_matches('`'), precedence(fixity))
}

/// An operator that waits for its right operand. Negation has no left one.
struct Pending<'a, T, Operator> {
    written: Written<'a>,
    left: Option<(T, Operator)>,
}

impl<'a, Names, Types, Terms> Lower<'a, Names, Types, Terms> {
    /// Lowers a chain, which must not be empty. Also returns its outermost operator.
    pub(super) fn chain<T: Operand<'a, Self>>(
        &mut self,
        parts: impl Iterator<Item = Node<'a>>,
    ) -> (T, Option<Written<'a>>) {
        self.chain_from(None, parts)
    }

    /// Likewise. If the first operand is `lowered`, `parts` has one node that stands for it.
    pub(super) fn chain_from<T: Operand<'a, Self>>(
        &mut self,
        mut lowered: Option<T>,
        mut parts: impl Iterator<Item = Node<'a>>,
    ) -> (T, Option<Written<'a>>) {
        let mut pending = SmallVec::<[Pending<T, _>; 4]>::new();
        loop {
            let mut next = || parts.next().expect("the parser ends a chain with an operand");
            let first = next();
            let mut operand = match first.kind() {
                Kind::Minus if T::SIGNED_LITERALS => {
                    let literal = T::lower(self, next());
                    T::negate(self, first, literal)
                }
                Kind::Minus => {
                    let written = (first, NEGATION);
                    if let Some(before) = pending.last().filter(|it| precedence(it.written.1) >= 6)
                    {
                        self.cannot_mix(before.written, written);
                    }
                    pending.push(Pending { written, left: None });
                    T::lower(self, next())
                }
                _ => lowered.take().unwrap_or_else(|| T::lower(self, first)),
            };
            let Some(node) = parts.next() else {
                let outermost = pending.first().map(|it| it.written);
                return (
                    pending.into_iter().rfold(operand, |right, it| self.reduce(it, right)),
                    outermost,
                );
            };
            let (operator, fixity) = T::operator(self, node);
            let Some(fixity) = fixity else {
                let earlier = pending.into_iter().filter_map(|it| Some(it.left?.0));
                return (self.ungrouped(operator, earlier.chain([operand]).collect(), parts), None);
            };
            while let Some(before) = pending.pop() {
                match winner(before.written.1, fixity) {
                    Some(Side::Left) => {}
                    Some(Side::Right) => {
                        pending.push(before);
                        break;
                    }
                    None => self.cannot_mix(before.written, (node, fixity)),
                }
                operand = self.reduce(before, operand);
            }
            pending.push(Pending { written: (node, fixity), left: Some((operand, operator)) });
        }
    }

    /// Any grouping around an `unresolved` operator could give false errors, so it takes the place
    /// of every operator that is still open, and each operand is checked alone.
    fn ungrouped<T: Operand<'a, Self>>(
        &mut self,
        unresolved: T::Operator,
        mut operands: Vec<T>,
        mut rest: impl Iterator<Item = Node<'a>>,
    ) -> T {
        while let Some(operand) = rest.find(|node| node.kind() != Kind::Minus) {
            operands.push(T::lower(self, operand));
            if let Some(operator) = rest.next() {
                T::operator(self, operator);
            }
        }
        let apply = |left, &right| T::apply(self, unresolved, left, right);
        operands[1..].iter().fold(operands[0], apply)
    }

    fn reduce<T: Operand<'a, Self>>(
        &mut self,
        pending: Pending<'a, T, T::Operator>,
        right: T,
    ) -> T {
        match pending.left {
            Some((left, operator)) => T::apply(self, operator, left, right),
            None => T::negate(self, pending.written.0, right),
        }
    }

    fn cannot_mix(&mut self, left: Written<'a>, right: Written<'a>) {
        let problem = Misuse::MixedOperators { left: describe(left), right: describe(right) };
        self.report(right.0, problem);
        self.completeness = crate::Completeness::Incomplete;
    }

    /// In a section or an infix definition, the operand on `side` must group before `outer` does.
    pub(super) fn check_operand(
        &mut self,
        outer: Written<'a>,
        side: Side,
        inner: Option<Written<'a>>,
    ) {
        let Some(inner) = inner else { return };
        let (left, right) = if side == Side::Left { (inner, outer) } else { (outer, inner) };
        if winner(left.1, right.1) != Some(side) {
            let problem = Misuse::LooseSection { inner: describe(inner), outer: describe(outer) };
            self.report(inner.0, problem);
        }
    }
}
