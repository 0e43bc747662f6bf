//! Whether a unification variable may take a value.

use smallvec::SmallVec;
use tyfam_types::{Args, Flags, Meta, MetaSort, Store, Ty, Type};

use crate::Reason;

/// Kinds of rigid variables are searched only in types with fewer parts than this. A larger type
/// without unification variables is judged by the level that it caches.
const SMALL: usize = 24;

/// Checks `meta := value`, for a zonked value. It gives the deeper variables in the value, which
/// must move out to the level of `meta`.
pub(crate) fn check(
    store: &mut Store,
    meta: Meta,
    value: Ty,
) -> Result<SmallVec<[Meta; 4]>, Reason> {
    let level = store[meta].level;
    if store.flags(value).intersects(Flags::POLY) {
        return Err(Reason::Polytype);
    }
    if store[meta].sort == MetaSort::Variable {
        match store.get(value) {
            Type::Var(_) => {}
            Type::Meta(other) if store[other].sort == MetaSort::Variable => {}
            Type::Call(..) => return Err(Reason::Stuck(value)),
            _ => return Err(Reason::Rigid),
        }
    }
    let mut deeper = SmallVec::new();
    if !store.flags(value).intersects(Flags::META | Flags::VAR) {
        return Ok(deeper);
    }
    let (mut roots, mut seen_kinds) = (Args::from_slice(&[value]), Args::new());
    let (mut occurs, mut escape, mut visited) = (false, None, 0);
    while !roots.is_empty() && !occurs {
        let mut kinds = Args::new();
        store.walk(&roots, |ty| {
            visited += 1;
            let kind = match store.get(ty) {
                Type::Meta(other) => {
                    occurs |= other == meta;
                    deeper.extend((store[other].level > level).then_some(other));
                    store[other].kind
                }
                Type::Var(var) => {
                    escape = escape.or((store[var].level > level).then_some(var));
                    store[var].kind
                }
                _ => {
                    let flags = store.flags(ty);
                    return flags.intersects(Flags::META)
                        || store.rigid_level(ty) > level
                        || (visited < SMALL && flags.intersects(Flags::VAR));
                }
            };
            if store.flags(kind).intersects(Flags::META | Flags::VAR) && !seen_kinds.contains(&kind)
            {
                seen_kinds.push(kind);
                kinds.push(kind);
            }
            false
        });
        roots = kinds;
    }
    if occurs {
        let own = store.intern(Type::Meta(meta));
        return Err(match call_holding(store, value, own) {
            Some(call) if !store.contains_rigidly(value, own) => Reason::Stuck(call),
            _ => Reason::Occurs,
        });
    }
    escape.map_or(Ok(deeper), |var| Err(Reason::Escape(var)))
}

/// The first outermost call in `ty` that holds `part`.
fn call_holding(store: &Store, ty: Ty, part: Ty) -> Option<Ty> {
    let mut found = None;
    store.walk(&[ty], |ty| {
        let is_call = matches!(store.get(ty), Type::Call(..));
        found = found.or((is_call && store.contains(ty, part)).then_some(ty));
        !is_call && store.flags(ty).intersects(Flags::CALL)
    });
    found
}
