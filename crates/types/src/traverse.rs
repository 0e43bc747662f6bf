//! Searching the parts of types. Each part is visited once, however often it occurs.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{Flags, Store, Ty, TyVar, Type};

/// The parts visited. A scan is quicker than a table for the usual few.
#[derive(Default)]
struct Seen {
    few: SmallVec<[Ty; 32]>,
    many: FxHashSet<Ty>,
    /// A bit for each of `few`, by the low bits of its id, which spares most scans.
    filter: u64,
}

impl Seen {
    /// Whether `ty` is new.
    #[inline]
    fn insert(&mut self, ty: Ty) -> bool {
        let bit = 1 << (ty.index() % 64);
        if self.filter & bit != 0 && self.few.contains(&ty) {
            return false;
        }
        if self.few.len() < self.few.inline_size() {
            self.few.push(ty);
            self.filter |= bit;
            return true;
        }
        if self.many.is_empty() {
            self.many.reserve(100);
        }
        self.many.insert(ty)
    }
}

impl Store {
    /// Gives a node's immediate parts from right to left, which is the order to stack them in.
    #[inline]
    fn stack_children(&self, ty: Ty, mut push: impl FnMut(Ty)) {
        match self.get(ty) {
            Type::App(a, b) | Type::Forall(_, a, b) | Type::Qualified(a, b) => {
                push(b);
                push(a);
            }
            Type::Call(_, args) => self[args].iter().rev().copied().for_each(push),
            _ => {}
        }
    }

    /// Calls `visit` once on each distinct part of `roots`, outermost and leftmost first. It goes
    /// inside a part only if `visit` returns `true`.
    pub fn walk(&self, roots: &[Ty], mut visit: impl FnMut(Ty) -> bool) {
        let mut stack = SmallVec::<[Ty; 16]>::new();
        let mut seen = Seen::default();
        let mut roots = roots.iter().copied();
        while let Some(ty) = stack.pop().or_else(|| roots.next()) {
            let ty = self.resolve(ty);
            if seen.insert(ty) && visit(ty) {
                self.stack_children(ty, |child| stack.push(child));
            }
        }
    }

    /// Whether `part` occurs in `ty`. Both are zonked, and `part` is a variable or a call.
    pub fn contains(&self, ty: Ty, part: Ty) -> bool {
        self.occurs(ty, part, true)
    }

    /// Whether `part` occurs in `ty` outside every call, where no reduction can remove it.
    pub fn contains_rigidly(&self, ty: Ty, part: Ty) -> bool {
        self.occurs(ty, part, false)
    }

    fn occurs(&self, ty: Ty, part: Ty, under_calls: bool) -> bool {
        let mut found = false;
        self.walk(&[ty], |ty| {
            found |= ty == part;
            !found
                && self.flags(ty).intersects(self.flags(part))
                && (under_calls || !matches!(self.get(ty), Type::Call(..)))
        });
        found
    }

    /// The rigid variables that knowing `roots` reveals: those outside every call, and likewise in
    /// their kinds. Every variable of an instance's right side must be among those of its head.
    pub fn determined_variables(&self, roots: &[Ty]) -> Vec<TyVar> {
        let mut found = Vec::new();
        let mut seen = Seen::default();
        let mut stack = SmallVec::<[Ty; 16]>::from_slice(roots);
        while let Some(ty) = stack.pop() {
            let ty = self.resolve(ty);
            match self.get(ty) {
                _ if !self.flags(ty).intersects(Flags::META | Flags::VAR) || !seen.insert(ty) => {}
                Type::Var(var) => {
                    found.push(var);
                    stack.push(self[var].kind);
                }
                Type::Call(..) => {}
                _ => self.stack_children(ty, |child| stack.push(child)),
            }
        }
        found
    }

    /// The rigid and unsolved variables of `roots`, left to right, each after those of its kind.
    pub fn free_variables(&self, roots: &[Ty]) -> Vec<Ty> {
        let mut found = Vec::new();
        let mut seen = Seen::default();
        let mut stack = SmallVec::<[(Ty, bool); 16]>::new();
        let mut roots = roots.iter().map(|&ty| (ty, false));
        while let Some((ty, kind_is_done)) = stack.pop().or_else(|| roots.next()) {
            if kind_is_done {
                found.push(ty);
                continue;
            }
            let ty = self.resolve(ty);
            if !self.flags(ty).intersects(Flags::META | Flags::VAR) || !seen.insert(ty) {
                continue;
            }
            let kind = match self.get(ty) {
                Type::Var(var) => self[var].kind,
                Type::Meta(meta) => self[meta].kind,
                _ => {
                    self.stack_children(ty, |child| stack.push((child, false)));
                    continue;
                }
            };
            stack.push((ty, true));
            stack.push((kind, false));
        }
        found
    }
}
