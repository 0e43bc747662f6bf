//! Keeps a project checked as its files change: the module graph, kept results and the scheduler.
//!
//! - It touches no disk, clock, process or environment but through its [`Host`].
//! - It is told which files changed, and a change costs what it affects. An edit that leaves a module's
//!   fingerprint as it was checks that module alone.
//! - Its answers are those of a fresh check, whatever came before and on any number of threads.
//!
//! ```
//! use tyfam_engine::{Cancellation, Config, Engine, Goal, MemoryHost};
//!
//! let mut host = MemoryHost::default();
//! let base = host.write("Base.hs", "module Base where\nanswer = 'a'\n");
//! host.write("Use.hs", "module Use where\nimport Base\ntwice = [answer, 'b']\n");
//! let mut engine = Engine::new(host, Config { is_lasting: true, ..Config::default() });
//! engine.check(Goal::Project, &Cancellation::default());
//! assert_eq!(engine.take_work().checked, 2);
//!
//! engine.host_mut().write("Base.hs", "module Base where\nanswer = 'c'\n");
//! engine.file_changed(base);
//! engine.check(Goal::Project, &Cancellation::default());
//! assert_eq!(engine.take_work().checked, 1);
//! assert!(engine.findings(Goal::Project).diagnostics.is_empty());
//! ```

// Each module uses only those above it.
mod codes;
mod config;
mod defer;
mod findings;
mod library;
mod machine;
mod published;
mod summary;
mod text;
mod warn;
mod work;

mod graph;
mod indexes;
mod outcome;
mod schedule;

mod environment;
mod modules;
mod prefetch;
mod staleness;

mod host;
mod world;

mod gather;
mod job;
mod link;
mod memo;
mod memory;
mod publish;

mod splices;

mod draft;

mod inspection;
mod record;
mod repair;

mod shelves;
mod snapshot;
mod suggest;

mod read;
mod round;
mod views;

mod engine;

#[doc(hidden)]
pub use {
    config::{Answer, Config, Inquiry},
    draft::Draft,
    engine::{Ending, Engine, Goal},
    environment::{Access, Component, Documentation, Environment, Importable, Sought},
    findings::Findings,
    graph::{Graph, HomeId, Node, NodeId, Provider},
    host::{
        Delegation, Delegations, Demand, Host, Installed, Locator, Plan, Role, Root, ShelfId,
        SpliceHost, SplicePlace, Supply,
    },
    inspection::Inspection,
    job::CheckedModule,
    library::{BundledLibrary, Library},
    machine::{Cancellation, Core, Machine, lock},
    memory::MemoryHost,
    modules::ModuleSet,
    schedule::STACK_SIZE,
    snapshot::{SharedInspection, Snapshot},
    summary::{Body, Summary},
    text::{Header, Import, Reading, Text},
    tyfam_warnings::IMPLEMENTED as IMPLEMENTED_WARNINGS,
    warn::apply as apply_warning_flags,
    work::Work,
};
