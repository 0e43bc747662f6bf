//! Running a job for each vertex of a graph, as soon as those that it needs have published.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::machine::{Core, Machine, lock};

/// How long one idle thread watches for work before it sleeps. Waking it costs its waker too.
const WATCH: Duration = Duration::from_millis(10);

/// The stack that a check needs: dropping a deep term recurses. The memory is only reserved until it is used.
pub const STACK_SIZE: usize = 256 << 20;

/// A vertex of a graph without cycles.
pub(crate) struct Vertex {
    /// The jobs that must publish first.
    pub(crate) needs: Vec<usize>,
    /// Roughly how long it takes.
    pub(crate) cost: u64,
}

/// How many threads are worth starting, if each must get `least_share` of the cost, and there is other
/// work for `least_helpers` of them.
pub(crate) fn threads_for(
    machine: &dyn Machine,
    jobs: &[Vertex],
    least_share: u64,
    least_helpers: u64,
) -> usize {
    let costs = jobs.iter().map(|job| job.cost);
    let shared = costs.clone().sum::<u64>() - costs.max().unwrap_or(0);
    match (shared / least_share).max(least_helpers) {
        0 => 1,
        helpers => machine.threads().min(1 + helpers as usize),
    }
}

#[derive(Default)]
struct Queue {
    /// The jobs that may start, by the cost of the longest path from each.
    ready: BinaryHeap<(u64, Reverse<usize>)>,
    /// How many of its needs each job still waits for.
    waiting: Vec<usize>,
    unfinished: usize,
    /// Whether an idle thread is awake.
    is_watched: bool,
    sleeping: usize,
    /// Where the thread that last woke another was.
    waker: Core,
}

struct Board<'m> {
    machine: &'m dyn Machine,
    dependents: Vec<Vec<usize>>,
    priorities: Vec<u64>,
    queue: Mutex<Queue>,
    /// Counts the changes to the queue, so that a thread can watch it without the lock.
    changes: AtomicU64,
    changed: Condvar,
}

/// Dropping it lets the jobs that need one start. So a job that ends, or panics, has published.
pub(crate) struct Ticket<'a> {
    board: &'a Board<'a>,
    job: usize,
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        let mut queue = self.board.queue();
        for &dependent in &self.board.dependents[self.job] {
            queue.waiting[dependent] -= 1;
            if queue.waiting[dependent] == 0 {
                queue.ready.push((self.board.priorities[dependent], Reverse(dependent)));
            }
        }
        self.board.announce(queue);
    }
}

/// Dropping it says that a job has ended, even in a panic.
struct Running<'a>(&'a Board<'a>);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        let mut queue = self.0.queue();
        queue.unfinished -= 1;
        self.0.announce(queue);
    }
}

impl<'m> Board<'m> {
    fn new(machine: &'m dyn Machine, jobs: &[Vertex], order: &[usize]) -> Board<'m> {
        let mut dependents = vec![Vec::new(); jobs.len()];
        let mut priorities = vec![0; jobs.len()];
        for &job in order.iter().rev() {
            priorities[job] += jobs[job].cost;
            for &need in &jobs[job].needs {
                dependents[need].push(job);
                priorities[need] = priorities[need].max(priorities[job]);
            }
        }
        let free = order.iter().filter(|&&job| jobs[job].needs.is_empty());
        let queue = Mutex::new(Queue {
            ready: free.map(|&job| (priorities[job], Reverse(job))).collect(),
            waiting: jobs.iter().map(|job| job.needs.len()).collect(),
            unfinished: order.len(),
            ..Queue::default()
        });
        Board {
            machine,
            dependents,
            priorities,
            queue,
            changes: AtomicU64::new(0),
            changed: Condvar::new(),
        }
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        lock(&self.queue)
    }

    /// Tells the idle threads of a change, if there is something for them to do.
    fn announce(&self, mut queue: MutexGuard<'_, Queue>) {
        let wanted = if queue.unfinished == 0 { usize::MAX } else { queue.ready.len() };
        if wanted == 0 {
            return;
        }
        let woken = (wanted - usize::from(queue.is_watched)).min(queue.sleeping);
        queue.waker = self.machine.core();
        drop(queue);
        self.changes.fetch_add(1, Ordering::Relaxed);
        for _ in 0..woken {
            self.changed.notify_one();
            std::thread::yield_now();
        }
    }

    /// Waits until the queue may have changed.
    fn wait<'a>(&'a self, mut queue: MutexGuard<'a, Queue>) {
        if !std::mem::replace(&mut queue.is_watched, true) {
            let seen = self.changes.load(Ordering::Relaxed);
            let end = self.machine.now() + WATCH;
            drop(queue);
            while self.changes.load(Ordering::Relaxed) == seen && self.machine.now() < end {
                std::thread::yield_now();
            }
            queue = self.queue();
            queue.is_watched = false;
            if self.machine.now() < end || queue.unfinished == 0 || !queue.ready.is_empty() {
                return;
            }
        }
        queue.sleeping += 1;
        queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
        queue.sleeping -= 1;
        let waker = queue.waker;
        drop(queue);
        self.machine.vacate(waker);
    }

    fn next(&self, chore: &impl Fn() -> bool) -> Option<Ticket<'_>> {
        let mut has_chores = true;
        loop {
            let mut queue = self.queue();
            if let Some((_, Reverse(job))) = queue.ready.pop() {
                return Some(Ticket { board: self, job });
            } else if queue.unfinished == 0 {
                return None;
            } else if has_chores {
                drop(queue);
                has_chores = chore();
            } else {
                self.wait(queue);
            }
        }
    }
}

/// Runs each job once, longest path first, on this thread and `threads - 1` others. `order` has
/// every job after those that it needs. The results are by job, whatever the threads did.
/// A thread that waits for others calls `chore` meanwhile, until that says that it has nothing left.
pub(crate) fn run<R: Send>(
    machine: &dyn Machine,
    jobs: &[Vertex],
    order: &[usize],
    threads: usize,
    chore: impl Fn() -> bool + Sync,
    work: impl Fn(usize, Ticket<'_>) -> R + Sync,
) -> Vec<R> {
    let board = Board::new(machine, jobs, order);
    let results = Mutex::new(Vec::new());
    let worker = || {
        while let Some(ticket) = board.next(&chore) {
            let _running = Running(&board);
            let result = (ticket.job, work(ticket.job, ticket));
            lock(&results).push(result);
        }
    };
    std::thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        for _ in 1..threads {
            start(machine, scope, worker);
        }
        worker();
    });
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_unstable_by_key(|&(job, _)| job);
    results.into_iter().map(|(_, result)| result).collect()
}

/// As [`run`], but each job has a first step, which waits only for the first steps of those that it needs.
/// It comes just before the rest of its job, unless a thread has nothing more urgent to do.
pub(crate) fn run_prepared<R: Send>(
    machine: &dyn Machine,
    jobs: &[Vertex],
    order: &[usize],
    threads: usize,
    chore: impl Fn() -> bool + Sync,
    prepare: impl Fn(usize) + Sync,
    work: impl Fn(usize, Ticket<'_>) -> R + Sync,
) -> Vec<R> {
    // Job `n` is the steps `2n` and `2n + 1`. The first costs nothing, so both are equally urgent.
    let steps = jobs.iter().enumerate().flat_map(|(job, Vertex { needs, cost })| {
        let first = Vertex { needs: needs.iter().map(|it| 2 * it).collect(), cost: 0 };
        let needs = needs.iter().map(|it| 2 * it + 1).chain([2 * job]).collect();
        [first, Vertex { needs, cost: *cost }]
    });
    let order = Vec::from_iter(order.iter().flat_map(|job| [2 * job, 2 * job + 1]));
    let take = |step: usize, ticket: Ticket<'_>| {
        if step.is_multiple_of(2) {
            prepare(step / 2);
            return None;
        }
        Some(work(step / 2, ticket))
    };
    run(machine, &Vec::from_iter(steps), &order, threads, chore, take)
        .into_iter()
        .flatten()
        .collect()
}

/// Starts a thread on another core, if the system lets it.
fn start<'s>(
    machine: &'s dyn Machine,
    scope: &'s std::thread::Scope<'s, '_>,
    work: impl FnOnce() + Send + 's,
) {
    let parent = machine.core();
    let _ = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || {
        machine.vacate(parent);
        work();
    });
    std::thread::yield_now();
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Plain;

    impl Machine for Plain {}

    #[test]
    fn the_longest_path_goes_first_and_needs_are_respected() {
        let jobs =
            [(vec![], 5), (vec![], 1), (vec![1], 9)].map(|(needs, cost)| Vertex { needs, cost });
        let started = Mutex::new(Vec::new());
        let results = run(
            &Plain,
            &jobs,
            &[0, 1, 2],
            1,
            || false,
            |job, _| {
                started.lock().unwrap().push(job);
                job * 10
            },
        );
        assert_eq!((results, started.into_inner().unwrap()), (vec![0, 10, 20], vec![1, 2, 0]));
    }

    #[test]
    fn a_job_is_prepared_while_the_one_that_it_needs_has_not_published() {
        let jobs = [vec![], vec![0]].map(|needs| Vertex { needs, cost: 1 });
        let both = std::sync::Barrier::new(2);
        let events = Mutex::new(Vec::new());
        let note = |event: (&'static str, usize)| {
            if [("prepare", 1), ("work", 0)].contains(&event) {
                both.wait();
            } else {
                events.lock().unwrap().push(event);
            }
        };
        let prepare = |job| note(("prepare", job));
        let work = |job, _: Ticket| note(("work", job));
        run_prepared(&Plain, &jobs, &[0, 1], 2, || false, prepare, work);
        assert_eq!(events.into_inner().unwrap(), [("prepare", 0), ("work", 1)]);
    }

    #[test]
    fn a_job_starts_while_the_one_that_it_needs_is_still_running() {
        let jobs = [vec![], vec![0]].map(|needs| Vertex { needs, cost: 1 });
        let both = std::sync::Barrier::new(2);
        let results = run(
            &Plain,
            &jobs,
            &[0, 1],
            2,
            || false,
            |_, ticket| {
                drop(ticket);
                both.wait().is_leader()
            },
        );
        assert_ne!(results[0], results[1]);
    }
}
