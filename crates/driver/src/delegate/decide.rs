//! Where the verdict on each module that runs code comes from.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::SystemTime;

use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, Span};

use super::compile::{Compilation, Verdict};
use super::current::{Inspector, Outputs};
use super::last_build::last_build;
use crate::codes;
use crate::graph::{Graph, Node, Reader};
use crate::plan::HomeId;
use crate::report::Report;

/// What GHC makes of a module.
#[derive(Debug, Default)]
pub(crate) struct Delegation {
    /// Its interface. Unless it is accepted, this is outdated, and serves only to find errors above.
    pub(crate) interface: Option<PathBuf>,
    /// GHC's errors in it.
    pub(crate) errors: Vec<Diagnostic>,
    /// Why GHC has given no verdict.
    pub(crate) obstacle: Option<Diagnostic>,
    /// Whether that is something below the module, which tyfam may have reported itself.
    pub(crate) is_obstacle_below: bool,
}

struct Delegator<'a> {
    graph: &'a Graph,
    reader: &'a Reader<'a>,
    decided: FxHashMap<usize, Delegation>,
    /// The files that splices read.
    declared: Vec<PathBuf>,
}

fn reason(node: &Node) -> Option<Span> {
    node.text.header.as_ref()?.runs_code
}

/// A delegation for each module that runs code and whose imports were all found, by place in the graph.
pub(crate) fn delegate(
    graph: &Graph,
    reader: &Reader<'_>,
    report: &mut Report,
) -> FxHashMap<usize, Delegation> {
    let mut is_blocked = vec![false; graph.nodes.len()];
    let mut wanted = Vec::new();
    for &index in &graph.order {
        let node = &graph.nodes[index];
        is_blocked[index] = node.is_blocked || node.needs().any(|it| is_blocked[it]);
        wanted.extend(
            (reason(node).is_some() && !is_blocked[index] && !node.is_boot).then_some(index),
        );
    }
    let mut delegator =
        Delegator { graph, reader, decided: FxHashMap::default(), declared: Vec::new() };
    if !wanted.is_empty() {
        let built =
            graph.units.keys().filter_map(|&it| Some((it, last_build(reader.homes, it, report)?)));
        let outputs = if reader.homes.options.extensions.is_empty() {
            built.collect()
        } else {
            Outputs::default()
        };
        let stale = delegator.adopt(&wanted, &outputs);
        // GHC takes each home at once, but loose files are programs of their own.
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        for index in wanted {
            let home = graph.nodes[index].home;
            groups.entry((home, (home == HomeId::LOOSE).then_some(index))).or_default().push(index);
        }
        groups
            .values()
            .filter(|it| it.iter().any(|it| stale.contains(it)))
            .for_each(|it| delegator.compile(it));
    }
    report.consulted.append(&mut delegator.declared);
    delegator.decided
}

impl Delegator<'_> {
    /// Marks `tops` and all that is below them.
    fn closure(&self, tops: &[usize]) -> Vec<bool> {
        let mut is_wanted = vec![false; self.graph.nodes.len()];
        let mut open = tops.to_vec();
        while let Some(index) = open.pop() {
            if !std::mem::replace(&mut is_wanted[index], true) {
                open.extend(self.graph.nodes[index].needs());
            }
        }
        is_wanted
    }

    /// Takes the interfaces of `modules` from a build, and returns those that are not up to date there.
    fn adopt(&mut self, modules: &[usize], outputs: &Outputs) -> Vec<usize> {
        let mut inspector = Inspector::new(self.graph, self.reader, outputs);
        let is_current = inspector.currency(&self.closure(modules));
        let mut stale = Vec::new();
        for &index in modules {
            let node = &self.graph.nodes[index];
            let (interface, delegation) =
                (inspector.usable(node), self.decided.entry(index).or_default());
            if is_current[index] {
                *delegation = Delegation { interface, ..Delegation::default() };
                continue;
            }
            stale.push(index);
            delegation.interface = interface.or(delegation.interface.take());
            let tool = self.reader.homes[node.home].site().map(|it| it.layout.tool());
            delegation.obstacle = Some(not_run(node, tool, delegation.interface.is_some()));
        }
        self.declared.append(&mut inspector.declared);
        stale
    }

    /// Takes the interfaces of some modules of one home from the cache, after running GHC if need be.
    fn compile(&mut self, modules: &[usize]) {
        let (options, top) = (self.reader.homes.options, &self.graph.nodes[modules[0]]);
        if !options.run_code {
            return;
        }
        let compilation =
            match Compilation::new(self.graph, self.reader, top, &self.closure(modules)) {
                Ok(compilation) => compilation,
                Err(why) => return modules.iter().for_each(|&it| self.refuse(it, &why, false)),
            };
        let stale = self.adopt(modules, &compilation.outputs());
        if stale.is_empty() {
            return;
        }
        let first = self.graph.nodes[stale[0]].name();
        options.announce(&format!("GHC on {first}"), modules.len() - stale.len(), modules.len());
        let verdict = match compilation.run() {
            Ok(verdict) => verdict,
            Err(why) => return stale.iter().for_each(|&it| self.refuse(it, &why, false)),
        };
        let mut outputs = compilation.outputs();
        if verdict.errors.iter().any(|it| it.0.is_some()) {
            // GHC has gone on to every module that is not above an error.
            outputs.values_mut().for_each(|it| it.finished = Some(SystemTime::now()));
        }
        let still_stale = self.adopt(&stale, &outputs);
        stale.into_iter().for_each(|it| self.explain(it, &verdict, !still_stale.contains(&it)));
    }

    fn explain(&mut self, index: usize, verdict: &Verdict, is_current: bool) {
        let (node, is_below) = (&self.graph.nodes[index], self.closure(&[index]));
        let own = verdict.errors.iter().filter(|it| it.0 == Some(index));
        let errors: Vec<Diagnostic> = own.map(|it| it.1.diagnostic(node)).collect();
        let other = verdict.errors.iter().find(|it| it.0.is_none_or(|it| is_below[it]));
        match other {
            _ if !errors.is_empty() => {
                let delegation = self.decided.entry(index).or_default();
                (delegation.errors, delegation.obstacle) = (errors, None);
            }
            Some((Some(below), complaint)) => {
                let path = self.graph.nodes[*below].input.path().display();
                self.refuse(index, &format!("it rejects {path}: {}", complaint.text), true)
            }
            Some((None, complaint)) => self.refuse(index, &complaint.text, false),
            None if is_current => {}
            None if verdict.said.has_succeeded => {
                self.refuse(index, "a file changed while it ran", false)
            }
            None => self.refuse(index, verdict.said.text.trim(), false),
        }
    }

    fn refuse(&mut self, index: usize, why: &str, is_below: bool) {
        let node = &self.graph.nodes[index];
        let message = format!("`{}` runs code, and GHC could not check it", node.name());
        let fault = Diagnostic::unsupported(
            codes::UNSUPPORTED_FEATURE,
            reason(node).unwrap_or_default(),
            message,
        );
        let delegation = self.decided.entry(index).or_default();
        (delegation.obstacle, delegation.is_obstacle_below) =
            (Some(fault.with_note(why)), is_below);
    }
}

/// `tool` builds the module's project, if it has one.
fn not_run(node: &Node, tool: Option<&str>, is_outdated: bool) -> Diagnostic {
    let what = if node.text.settings.plugin.is_some() { "a plugin" } else { "a splice" };
    let message = format!("`{}` runs {what}, so only GHC can check it", node.name());
    let mut fault = Diagnostic::unsupported(
        codes::UNSUPPORTED_FEATURE,
        reason(node).unwrap_or_default(),
        message,
    );
    if is_outdated {
        fault.notes.push(
            "the last build's interface is outdated, so it serves only to find errors above"
                .to_owned(),
        );
    }
    fault.hints.extend(
        tool.map(|it| format!("run `{it} build`, and tyfam uses the interface that it leaves")),
    );
    fault.with_hint("with `--run-code`, tyfam hands it to GHC, which runs that code")
}
