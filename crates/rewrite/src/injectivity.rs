//! Whether equations keep the promise of an injectivity annotation.

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_types::{Args, Axiom, BuiltinFamily, FamilySort, Store, Ty, Type};

use crate::{Clause, Opened, Unifier, Violation};

/// If two equations could give one result for different injective arguments, the arguments of each
/// at which they do.
pub(crate) fn collision(store: &mut Store, a: Axiom, b: Axiom) -> Option<[Args; 2]> {
    let injective = store[store[a].family].injective.clone();
    let x = Opened::new(store, a);
    let y = Opened::new(store, b);
    let mut unifier = Unifier::new(&|_, _| true).by_injectivity();
    if !unifier.unify(store, x.rhs, y.rhs) {
        return None;
    }
    let mut pairs = x.patterns.iter().zip(&y.patterns).zip(injective);
    if pairs.all(|((&p, &q), injective)| !injective || unifier.equates(store, p, q)) {
        return None;
    }
    let mut apply = |p| unifier.apply(store, p).unwrap_or(p);
    Some([x, y].map(|side| side.patterns.into_iter().map(&mut apply).collect()))
}

/// Checks one equation, and one of a closed family against those before it.
pub(crate) fn check(store: &mut Store, axiom: Axiom, undecidable: bool) -> Result<(), Violation> {
    let family = store[axiom].family;
    let rhs = store[axiom].rhs;
    let injective = store[family].injective.clone();
    if !injective.contains(&true) {
        return Ok(());
    }
    let equations = match &store[family].sort {
        FamilySort::Closed(equations) => equations.clone(),
        _ => Vec::new(),
    };
    let earlier = &equations[..equations.iter().position(|&e| e == axiom).unwrap_or(0)];
    let refuse = |clause, subterm| Err(Violation { clause, subterm });
    let patterns = Args::from_slice(&store[store[axiom].patterns]);
    match store.get(rhs) {
        Type::Call(called, _)
            if store[called].sort == FamilySort::Builtin(BuiltinFamily::TypeError) =>
        {
            return Ok(());
        }
        Type::Call(..) => return refuse(Clause::InjectiveCall, rhs),
        Type::Bound(_) => {
            if let Some(&pattern) =
                patterns.iter().find(|&&p| !matches!(store.get(p), Type::Bound(_)))
            {
                return refuse(Clause::InjectiveVariable, pattern);
            }
        }
        _ => {}
    }
    let opened = Opened::new(store, axiom);
    let determined = determined_by(store, opened.rhs, undecidable);
    let needed: Args = opened
        .patterns
        .iter()
        .zip(injective)
        .filter(|&(_, is_injective)| is_injective)
        .map(|(pattern, _)| *pattern)
        .collect();
    let lost = store.free_variables(&needed).into_iter().find(|var| !determined.contains(var));
    if let Some(position) = opened.vars.iter().rev().position(|&var| Some(var) == lost) {
        return refuse(Clause::Undetermined, store.intern(Type::Bound(position as u32)));
    }
    // An equation that an earlier one always takes the place of collides with none.
    if earlier.iter().any(|&shadow| covers(store, shadow, &opened.patterns)) {
        return Ok(());
    }
    for &other in earlier {
        // A collision at arguments that an earlier equation takes first never happens.
        if let Some([theirs, args]) = collision(store, other, axiom)
            && !earlier.iter().any(|&shadow| shadow != other && covers(store, shadow, &args))
            && !generalises(store, &theirs, &args)
        {
            return refuse(Clause::Collision, rhs);
        }
    }
    Ok(())
}

/// Whether `args` is an instance of `patterns`, with which it may share variables.
fn generalises(store: &Store, patterns: &[Ty], args: &[Ty]) -> bool {
    let mut values = FxHashMap::default();
    let mut stack: Vec<(Ty, Ty)> = patterns.iter().copied().zip(args.iter().copied()).collect();
    while let Some((pattern, arg)) = stack.pop() {
        match (values.insert(pattern, arg), store.get(pattern), store.as_apps(pattern, arg)) {
            (Some(earlier), ..) if earlier != arg => return false,
            (Some(_), ..) | (_, Type::Var(_), _) => {}
            (.., Some(parts)) => stack.extend(parts),
            _ if pattern != arg => return false,
            _ => {}
        }
    }
    true
}

fn covers(store: &mut Store, axiom: Axiom, args: &[Ty]) -> bool {
    let opened = Opened::new(store, axiom);
    Unifier::new(&|_, ty| opened.vars.contains(&ty)).unify_all(store, &opened.patterns, args)
}

/// The parts of a type that knowing the whole would reveal.
fn determined_by(store: &Store, ty: Ty, under_families: bool) -> FxHashSet<Ty> {
    let mut found = FxHashSet::default();
    let mut stack = vec![ty];
    while let Some(ty) = stack.pop() {
        match store.view(ty) {
            _ if !found.insert(ty) => {}
            Type::Var(var) => stack.push(store[var].kind),
            Type::Call(family, args) => {
                let args = store[args].iter().zip(&store[family].injective);
                stack.extend(args.filter(|arg| under_families && *arg.1).map(|arg| *arg.0));
            }
            _ => stack.extend(store.children(store.resolve(ty))),
        }
    }
    found
}
