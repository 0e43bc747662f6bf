//! Which variables are in scope, and for how long a remembered answer holds.
//!
//! Each binder opens a frame. An answer is remembered with the innermost frame that it relied on,
//! and holds while that frame is open. So a shared node is checked once, yet never accepted outside
//! the scope of its variables.

use tyfam_types::{EvVar, Table, TyVar};

/// Frames are numbered as they open, so of two open ones the inner is the greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Frame(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    Type(TyVar),
    Evidence(EvVar),
}

#[derive(Debug)]
pub(crate) struct Scope {
    is_open: Vec<bool>,
    /// The open frames, each with the number of givens outside it.
    stack: Vec<(Frame, usize)>,
    type_binders: Table<Option<Frame>>,
    evidence_binders: Table<Option<Frame>>,
    /// The evidence by which kinds may be converted.
    pub(crate) givens: Vec<EvVar>,
    /// The innermost frame that the check in progress has relied on.
    relied_on: Frame,
}

impl Scope {
    pub(crate) fn new() -> Scope {
        Scope {
            is_open: vec![true],
            stack: Default::default(),
            type_binders: Default::default(),
            evidence_binders: Default::default(),
            givens: Default::default(),
            relied_on: Default::default(),
        }
    }

    pub(crate) fn innermost(&self) -> Frame {
        self.stack.last().map_or(Frame(0), |open| open.0)
    }

    pub(crate) fn open(&mut self) {
        self.stack.push((Frame(self.is_open.len() as u32), self.givens.len()));
        self.is_open.push(true);
    }

    pub(crate) fn close(&mut self) {
        if let Some((frame, givens)) = self.stack.pop() {
            self.is_open[frame.0 as usize] = false;
            self.givens.truncate(givens);
            self.relied_on = self.relied_on.min(self.innermost());
        }
    }

    /// The frame in which a variable was last bound.
    fn binder(&mut self, variable: Variable) -> &mut Option<Frame> {
        match variable {
            Variable::Type(var) => self.type_binders.slot(var.index()),
            Variable::Evidence(var) => self.evidence_binders.slot(var.index()),
        }
    }

    /// Binds a variable in the innermost frame. It refuses one that is in scope already.
    pub(crate) fn bind(&mut self, variable: Variable) -> bool {
        let innermost = self.innermost();
        let old = self.binder(variable).replace(innermost);
        old.is_none_or(|frame| !self.is_open[frame.0 as usize])
    }

    /// Whether a variable is in scope. The check in progress then relies on its frame.
    pub(crate) fn mention(&mut self, variable: Variable) -> bool {
        (*self.binder(variable)).is_some_and(|frame| self.rely_on(frame))
    }

    /// Whether a frame is open. The check in progress then relies on it.
    #[inline]
    pub(crate) fn rely_on(&mut self, frame: Frame) -> bool {
        let is_open = self.is_open[frame.0 as usize];
        if is_open {
            self.relied_on = self.relied_on.max(frame);
        }
        is_open
    }

    /// Starts a check whose answer will be remembered. Pass the result to [`Scope::end`].
    #[inline]
    pub(crate) fn begin(&mut self) -> Frame {
        std::mem::take(&mut self.relied_on)
    }

    /// Ends a check, and gives the frame that it relied on.
    #[inline]
    pub(crate) fn end(&mut self, outer: Frame) -> Frame {
        let own = self.relied_on;
        self.relied_on = own.max(outer);
        own
    }
}

/// Answers by node.
#[derive(Debug)]
pub(crate) struct Memo<T>(Table<Option<(T, Frame)>>);

impl<T: Copy> Memo<T> {
    pub(crate) fn new() -> Self {
        Memo(Table::default())
    }

    #[inline]
    pub(crate) fn get(&self, index: usize, scope: &mut Scope) -> Option<T> {
        let (answer, frame) = self.0.get(index)?;
        scope.rely_on(frame).then_some(answer)
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, answer: T, frame: Frame) {
        *self.0.slot(index) = Some((answer, frame));
    }
}
