//! What is kept while a `proc` is lowered.

/// The methods of the arrow classes that the translation of a command calls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Arr,
    Compose,
    First,
    App,
    Choice,
    Loop,
}

/// The `proc` that is being lowered.
#[derive(Default)]
pub(crate) struct Notation {
    /// The depth of the scope outside it.
    pub(super) outside: usize,
    /// What the current command calls, beyond the methods of `Arrow`.
    pub(super) methods: Vec<Method>,
}
