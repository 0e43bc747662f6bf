//! Shortening two large types to the path that leads to where they differ.

use crate::show::Show;
use tyfam_context::Cx;
use tyfam_types::{Args, Printer, Store, Ty, TyConDecl, TyConSort, Type};

/// Types that print in this many bytes are shown whole.
const LONGEST_WHOLE: usize = 120;
/// So are arguments beside the path that print in this many.
const LONGEST_BESIDE: usize = 30;
/// How many constructors are kept at each end of the path.
const KEPT: usize = 2;

/// Both types, with `…` for what lies far from `parts`, if either is long.
pub(crate) fn elide(cx: &mut Cx<'_>, wholes: [Ty; 2], parts: [Ty; 2]) -> [Ty; 2] {
    let wholes = wholes.map(|ty| cx.store.zonk(ty));
    if wholes.iter().all(|&ty| cx.printer().limit(LONGEST_WHOLE).print(ty).len() <= LONGEST_WHOLE) {
        return wholes;
    }
    let store = &mut *cx.store;
    let mut path = Vec::new();
    let mut innermost = wholes;
    while let Some((position, inner)) = step(store, innermost, parts) {
        path.push((innermost, position));
        innermost = inner;
    }
    let name = store.symbol("…");
    let dots = store.declare_tycon(TyConDecl::new(name, Store::TYPE, TyConSort::Data));
    let dots = store.con(dots);
    let skipped = KEPT..path.len().saturating_sub(KEPT);
    [0, 1].map(|side| {
        path.iter().enumerate().rev().fold(innermost[side], |inner, (depth, (pair, position))| {
            if skipped.contains(&depth) {
                return if depth == skipped.start { store.app(dots, inner) } else { inner };
            }
            let (head, args) = store.spine(pair[side]);
            let short = |(at, &arg): (usize, &Ty)| match at == *position {
                true => inner,
                false if is_within(store, arg, LONGEST_BESIDE) => arg,
                false => dots,
            };
            let args: Args = args.iter().enumerate().map(short).collect();
            store.apps(head, &args)
        })
    })
}

fn is_within(store: &Store, ty: Ty, bytes: usize) -> bool {
    Printer::new(store).limit(bytes).print(ty).len() <= bytes
}

/// The arguments to descend to, and their position, if the two have one constructor.
fn step(store: &Store, pair: [Ty; 2], parts: [Ty; 2]) -> Option<(usize, [Ty; 2])> {
    let [(head, xs), (other, ys)] = pair.map(|ty| store.spine(ty));
    if head != other || xs.len() != ys.len() || !matches!(store.get(head), Type::Con(_)) {
        return None;
    }
    let pairs = xs.into_iter().zip(ys).map(|(x, y)| [x, y]).enumerate();
    let differing: Vec<_> = pairs.filter(|(_, [x, y])| x != y).collect();
    let (last, others) = differing.split_last()?;
    let holds =
        |pair: &[Ty; 2]| parts.iter().all(|&part| pair.iter().any(|&it| store.contains(it, part)));
    Some(*others.iter().find(|(_, pair)| holds(pair)).unwrap_or(last))
}
