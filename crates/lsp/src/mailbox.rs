//! What the checking thread has yet to attend to. Its arrival stops any work that it makes useless.

use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use tyfam_engine::lock;
use tyfam_host::{Change, Interrupt, Options};

/// A save or a checkout is several changes in a row, so a check waits for a pause as long as this.
const PAUSE: Duration = Duration::from_millis(30);
/// How long it waits in all, for files that never rest.
const LONGEST_DELAY: Duration = Duration::from_secs(2);

/// Counts the changes that the client has reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Revision(pub(crate) u64);

/// What a file holds that has been opened, edited or closed.
pub(crate) enum Contents {
    Unsaved(String),
    /// What is on disk. It is asked about, though the client does not have it open.
    Saved,
    Closed,
}

/// Paths are real paths.
pub(crate) enum Order {
    /// The client's folders.
    Folders(Vec<PathBuf>),
    Buffer(PathBuf, Contents),
    /// All starts afresh under these options. The buffers follow.
    Options(Box<Options>),
    /// A request is about every project in the client's folders.
    TakeInFolders,
    /// A request needs the components too that are not being checked.
    TakeInAllTargets,
    Disk(Change),
    /// A request waits for this file.
    Attend(PathBuf),
    Stop,
}

#[derive(Default)]
struct State {
    orders: Vec<Order>,
    revision: Revision,
    /// What stops the work in hand.
    interrupt: Interrupt,
}

/// The orders that were waiting.
pub(crate) struct Delivery {
    pub(crate) orders: Vec<Order>,
    /// The revision that they bring the project to.
    pub(crate) revision: Revision,
    /// What stops the work that follows.
    pub(crate) interrupt: Interrupt,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    arrived: Condvar,
}

/// Clones share their orders.
#[derive(Clone, Default)]
pub(crate) struct Mailbox(Arc<Shared>);

impl Mailbox {
    /// Adds an order, and lets the work in hand go on.
    pub(crate) fn send(&self, order: Order) {
        lock(&self.0.state).orders.push(order);
        self.0.arrived.notify_one();
    }

    /// Adds an order that begins a new revision, and returns that.
    pub(crate) fn revise(&self, order: Order) -> Revision {
        let mut state = lock(&self.0.state);
        if let Order::Buffer(..) | Order::Options(_) = order {
            state.interrupt.raise();
        }
        state.orders.push(order);
        state.revision.0 += 1;
        self.0.arrived.notify_one();
        state.revision
    }

    /// Adds an order, and stops the work in hand.
    pub(crate) fn send_urgently(&self, order: Order) {
        let mut state = lock(&self.0.state);
        state.interrupt.raise();
        state.orders.push(order);
        self.0.arrived.notify_one();
    }

    /// Takes the orders, after waiting at most `patience` for the first.
    pub(crate) fn receive(&self, patience: Duration) -> Delivery {
        let wait = |state, patience, count: usize| {
            let is_quiet = |state: &mut State| state.orders.len() == count;
            let waited = self.0.arrived.wait_timeout_while(state, patience, is_quiet);
            let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
            state
        };
        let mut state = wait(lock(&self.0.state), patience, 0);
        let start = Instant::now();
        let mut seen = 0;
        while seen < state.orders.len()
            && state.orders[seen..].iter().all(|order| matches!(order, Order::Disk(_)))
            && start.elapsed() < LONGEST_DELAY
        {
            seen = state.orders.len();
            state = wait(state, PAUSE, seen);
        }
        state.interrupt = Interrupt::default();
        let orders = std::mem::take(&mut state.orders);
        Delivery { orders, revision: state.revision, interrupt: state.interrupt.clone() }
    }
}
