//! Lexical scopes as one table with an undo log.

use rustc_hash::FxHashMap;
use tyfam_syntax::hygiene;

/// The innermost binding of each name.
pub(crate) struct Nested<'a, T> {
    bindings: FxHashMap<&'a str, T>,
    /// Each name bound, with what it shadows.
    log: Vec<(&'a str, Option<T>)>,
}

impl<T> Default for Nested<'_, T> {
    fn default() -> Self {
        Nested { bindings: FxHashMap::default(), log: Vec::new() }
    }
}

impl<'a, T: Copy> Nested<'a, T> {
    pub(crate) fn get(&self, name: &str) -> Option<T> {
        self.bindings.get(name).or_else(|| self.bindings.get(hygiene::as_outer(name)?)).copied()
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'a str> {
        self.bindings.keys().copied()
    }

    /// Binds `name` until [`Nested::leave`], and returns what it shadows.
    pub(crate) fn bind(&mut self, name: &'a str, value: T) -> Option<T> {
        if let Some((plain, _)) = hygiene::split(name) {
            self.bind_exactly(plain, value);
        }
        self.bind_exactly(name, value)
    }

    /// Likewise, but a fresh name does not capture its plain spelling.
    pub(crate) fn bind_exactly(&mut self, name: &'a str, value: T) -> Option<T> {
        let shadowed = self.bindings.insert(name, value);
        self.log.push((name, shadowed));
        shadowed
    }

    /// Goes back to the scope that had this depth, until [`Nested::leave`].
    pub(crate) fn suspend(&mut self, depth: usize) {
        for at in (depth..self.log.len()).rev() {
            match self.log[at] {
                (name, Some(shadowed)) => _ = self.bind_exactly(name, shadowed),
                (name, None) => self.hide(name),
            }
        }
    }

    /// Takes `name` out of scope until [`Nested::leave`].
    pub(crate) fn hide(&mut self, name: &'a str) {
        if let Some(hidden) = self.bindings.remove(name) {
            self.log.push((name, Some(hidden)));
        }
    }

    /// Binds a name that is not in scope, in an enclosing scope that must [`Nested::adopt`] it.
    pub(crate) fn bind_outside(&mut self, name: &'a str, value: T) {
        self.bindings.insert(name, value);
    }

    pub(crate) fn adopt(&mut self, name: &'a str) {
        self.log.push((name, None));
    }

    pub(crate) fn depth(&self) -> usize {
        self.log.len()
    }

    /// The names bound since [`Nested::depth`] was `depth`.
    pub(crate) fn since(&self, depth: usize) -> impl Iterator<Item = &'a str> {
        let bound = &self.log[depth..];
        let is_captured = move |position: usize, name: &str| {
            let next = bound.get(position + 1).and_then(|&(next, _)| hygiene::split(next));
            next.is_some_and(|(plain, _)| plain == name)
        };
        let names = bound.iter().map(|&(name, _)| name).enumerate();
        names.filter(move |&(position, name)| !is_captured(position, name)).map(|(_, name)| name)
    }

    /// Undoes the bindings made since [`Nested::depth`] was `depth`.
    pub(crate) fn leave(&mut self, depth: usize) {
        for (name, shadowed) in self.log.drain(depth..).rev() {
            match shadowed {
                Some(value) => self.bindings.insert(name, value),
                None => self.bindings.remove(name),
            };
        }
    }
}
