//! Running a job for each vertex of a graph, as soon as those that it needs have published.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Dropping a deep term recurses. The memory is only reserved until it is used.
pub(crate) const STACK_SIZE: usize = 256 << 20;

/// How many threads a run may use. The variable is the one that Rust programs have made customary.
pub(crate) fn most_threads() -> usize {
    let chosen =
        std::env::var("RAYON_NUM_THREADS").ok().and_then(|it| it.parse().ok()).filter(|&it| it > 0);
    chosen.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
}

/// A vertex of a graph without cycles.
pub(crate) struct Vertex {
    /// The jobs that must publish first.
    pub(crate) needs: Vec<usize>,
    /// Roughly how long it takes.
    pub(crate) cost: u64,
}

/// How many threads are worth starting, if each must get `least_share` of the cost, and there is other
/// work for `least_helpers` of them.
pub(crate) fn threads_for(jobs: &[Vertex], least_share: u64, least_helpers: u64) -> usize {
    let costs = jobs.iter().map(|it| it.cost);
    match ((costs.clone().sum::<u64>() - costs.max().unwrap_or(0)) / least_share).max(least_helpers)
    {
        0 => 1,
        helpers => most_threads().min(1 + helpers as usize),
    }
}

struct Queue {
    /// The jobs that may start, by the cost of the longest path from each.
    ready: BinaryHeap<(u64, Reverse<usize>)>,
    /// How many of its needs each job still waits for.
    waiting: Vec<usize>,
    unstarted: usize,
    running: usize,
}

struct Board {
    dependents: Vec<Vec<usize>>,
    priorities: Vec<u64>,
    queue: Mutex<Queue>,
    changed: Condvar,
}

/// Dropping it lets the jobs that need one start. So a job that ends, or panics, has published.
pub(crate) struct Ticket<'a> {
    board: &'a Board,
    job: usize,
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        let mut queue = self.board.queue();
        for &dependent in &self.board.dependents[self.job] {
            queue.waiting[dependent] -= 1;
            if queue.waiting[dependent] == 0 {
                queue.ready.push((self.board.priorities[dependent], Reverse(dependent)));
                self.board.changed.notify_one();
            }
        }
    }
}

impl Board {
    fn new(jobs: &[Vertex], order: &[usize]) -> Board {
        let (mut dependents, mut priorities) = (vec![Vec::new(); jobs.len()], vec![0; jobs.len()]);
        for &job in order.iter().rev() {
            priorities[job] += jobs[job].cost;
            for &need in &jobs[job].needs {
                dependents[need].push(job);
                priorities[need] = priorities[need].max(priorities[job]);
            }
        }
        let free = order.iter().filter(|&&job| jobs[job].needs.is_empty());
        let queue = Queue {
            ready: free.map(|&job| (priorities[job], Reverse(job))).collect(),
            waiting: jobs.iter().map(|job| job.needs.len()).collect(),
            unstarted: order.len(),
            running: 0,
        };
        Board { dependents, priorities, queue: Mutex::new(queue), changed: Condvar::new() }
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next(&self, chore: &impl Fn() -> bool) -> Option<Ticket<'_>> {
        let has_time = |queue: MutexGuard<'_, Queue>| queue.ready.is_empty() && queue.running > 0;
        while has_time(self.queue()) && chore() {}
        let is_idle = |queue: &mut Queue| queue.ready.is_empty() && queue.unstarted > 0;
        let mut queue =
            self.changed.wait_while(self.queue(), is_idle).unwrap_or_else(PoisonError::into_inner);
        let (_, Reverse(job)) = queue.ready.pop()?;
        queue.unstarted -= 1;
        queue.running += 1;
        if queue.unstarted == 0 {
            self.changed.notify_all();
        }
        Some(Ticket { board: self, job })
    }
}

/// Runs each job once, longest path first, on this thread and `threads - 1` others. `order` has
/// every job after those that it needs. The results are by job, whatever the threads did.
/// A thread that waits for others calls `chore` meanwhile, until that says that it has nothing left.
pub(crate) fn run<R: Send>(
    jobs: &[Vertex],
    order: &[usize],
    threads: usize,
    chore: impl Fn() -> bool + Sync,
    work: impl Fn(usize, Ticket<'_>) -> R + Sync,
) -> Vec<R> {
    let board = Board::new(jobs, order);
    let turn = |ticket: Ticket<'_>| {
        let result = (ticket.job, work(ticket.job, ticket));
        board.queue().running -= 1;
        result
    };
    let worker = || Vec::from_iter(std::iter::from_fn(|| board.next(&chore)).map(turn));
    let mut results = std::thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let start =
            |_| std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (1..threads).filter_map(start).collect();
        let mut results = worker();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|it| it.0);
    results.into_iter().map(|it| it.1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_path_goes_first_and_needs_are_respected() {
        let jobs =
            [(vec![], 5), (vec![], 1), (vec![1], 9)].map(|(needs, cost)| Vertex { needs, cost });
        let started = Mutex::new(Vec::new());
        let results = run(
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
    fn a_job_starts_while_the_one_that_it_needs_is_still_running() {
        let jobs = [vec![], vec![0]].map(|needs| Vertex { needs, cost: 1 });
        let both = std::sync::Barrier::new(2);
        let results = run(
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
