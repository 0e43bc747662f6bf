//! Where the verdict on each module that runs code comes from.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use tyfam_diagnostics::Diagnostic;
use tyfam_digest::Digest;
use tyfam_engine::{Delegation, Delegations, Machine, ModuleSet, NodeId, Text};
use tyfam_interface::Interface;
use tyfam_packages::Stamp;

use super::compile::{Compilation, Verdict};
use super::current::{Inspector, Outputs};
use super::last_build::last_build;
use super::members::{Member, Members};
use crate::codes;
use crate::plan::LOOSE;
use crate::planned::Planned;
use crate::read::Buffers;

struct Delegator<'a> {
    members: &'a Members<'a>,
    decided: Delegations,
    /// The files that splices read.
    declared: Vec<PathBuf>,
}

/// A delegation for each of `wanted`.
pub(crate) fn delegate(
    planned: &Planned,
    buffers: &Buffers,
    machine: &dyn Machine,
    modules: &ModuleSet,
    wanted: &[NodeId],
    may_start: bool,
) -> Delegations {
    let members = &Members::new(planned, buffers, machine, modules, wanted);
    let mut delegator =
        Delegator { members, decided: Delegations::default(), declared: Vec::new() };
    let homes =
        BTreeSet::from_iter(members.below(wanted).into_iter().map(|id| members[id].node.home));
    let built = homes.into_iter().filter_map(|home| Some((home, last_build(planned, home)?)));
    // No build had the extensions of the command line.
    let outputs = if planned.homes.options.extensions.is_empty() {
        built.collect()
    } else {
        Outputs::default()
    };
    let stale = delegator.adopt(wanted, &outputs);
    // GHC takes each home at once, but loose files are programs of their own.
    let mut groups = BTreeMap::<_, Vec<NodeId>>::new();
    for &id in wanted {
        let home = members[id].node.home;
        let program = if home == LOOSE { Some(id) } else { None };
        groups.entry((home, program)).or_default().push(id);
    }
    for group in groups.values() {
        if may_start && group.iter().any(|id| stale.contains(id)) {
            delegator.compile(group);
        }
    }
    planned.consult(delegator.declared);
    delegator.decided
}

/// An interface that GHC wrote. Its file's stamp stands for its contents, so that they need no decoding.
fn open(member: &Member<'_>, path: &Path) -> (Arc<Interface>, Digest) {
    let fingerprint = Digest::of((path, Stamp::before_reading(path)));
    let interface = tyfam_installed::open(member.node.names(), member.node.identity, path);
    (interface.into(), fingerprint)
}

impl Delegator<'_> {
    /// Takes the interfaces of `modules` from a build, and returns those that are not up to date there.
    fn adopt(&mut self, modules: &[NodeId], outputs: &Outputs) -> Vec<NodeId> {
        let mut inspector = Inspector::new(self.members, outputs);
        let current = inspector.current(&self.members.below(modules));
        let mut stale = Vec::new();
        for &id in modules {
            let member = &self.members[id];
            let built = inspector.usable(member);
            let delegation = self.decided.entry(id).or_default();
            if let Some(path) = built.as_ref().filter(|_| current.contains(&id)) {
                *delegation =
                    Delegation { interface: Some(open(member, path)), ..Delegation::default() };
                continue;
            }
            stale.push(id);
            let site = self.members.planned.homes[member.node.home].site();
            let tool = site.map(|site| site.layout.tool());
            delegation.obstacle = Some(not_run(member.text, tool, built.is_some()));
        }
        self.declared.append(&mut inspector.declared);
        stale
    }

    /// Takes the interfaces of some modules of one home from the cache, after running GHC if need be.
    fn compile(&mut self, modules: &[NodeId]) {
        let options = &self.members.planned.homes.options;
        if !options.run_code {
            return;
        }
        let compilation = match Compilation::new(self.members, modules) {
            Ok(compilation) => compilation,
            Err(why) => return modules.iter().for_each(|&id| self.refuse(id, &why, false)),
        };
        let stale = self.adopt(modules, &compilation.outputs());
        let Some(&first) = stale.first() else { return };
        let activity = format!("GHC on {}", self.members[first].text.name());
        options.announce(&activity, modules.len() - stale.len(), modules.len());
        let verdict = match compilation.run() {
            Ok(verdict) => verdict,
            Err(why) => return stale.iter().for_each(|&id| self.refuse(id, &why, false)),
        };
        let mut outputs = compilation.outputs();
        if verdict.errors.iter().any(|(module, _)| module.is_some()) {
            // GHC has gone on to every module that imports no module with an error.
            outputs.values_mut().for_each(|output| output.finished = Some(SystemTime::now()));
        }
        let still_stale = self.adopt(&stale, &outputs);
        stale.into_iter().for_each(|id| self.explain(id, &verdict, !still_stale.contains(&id)));
    }

    fn explain(&mut self, id: NodeId, verdict: &Verdict, is_current: bool) {
        let below = self.members.graph.below(&[id]);
        let own = verdict.errors.iter().filter(|(module, _)| *module == Some(id));
        let errors =
            Vec::from_iter(own.map(|(_, complaint)| complaint.diagnostic(&self.members[id])));
        let other = verdict
            .errors
            .iter()
            .find(|(module, _)| module.is_none_or(|other| below.contains(&other)));
        match other {
            _ if !errors.is_empty() => {
                let delegation = self.decided.entry(id).or_default();
                delegation.errors = errors;
                delegation.obstacle = None;
            }
            Some((Some(imported), complaint)) => {
                let path = self.members[*imported].input().path().display();
                self.refuse(id, &format!("it rejects {path}: {}", complaint.text), true)
            }
            Some((None, complaint)) => self.refuse(id, &complaint.text, false),
            None if is_current => {}
            None if verdict.output.has_succeeded => {
                self.refuse(id, "a file changed while it ran", false)
            }
            None => self.refuse(id, verdict.output.text.trim(), false),
        }
    }

    fn refuse(&mut self, id: NodeId, why: &str, is_below: bool) {
        let text = self.members[id].text;
        let message = format!("`{}` runs code, and GHC could not check it", text.name());
        let delegation = self.decided.entry(id).or_default();
        delegation.obstacle = Some(unsupported(text, message).with_note(why));
        delegation.is_obstacle_below = is_below;
    }
}

fn unsupported(text: &Text, message: String) -> Diagnostic {
    Diagnostic::unsupported(
        codes::UNSUPPORTED_FEATURE,
        text.runs_code().unwrap_or_default(),
        message,
    )
}

/// `tool` builds the module's project, if it has one.
fn not_run(text: &Text, tool: Option<&str>, is_outdated: bool) -> Diagnostic {
    let name = text.name();
    let has_plugin = text.reading.settings.plugin.is_some();
    let message = if has_plugin {
        format!("`{name}` runs a plugin, so only GHC can check it")
    } else {
        format!("this splice has not been run, so `{name}` has no verdict")
    };
    let mut fault = unsupported(text, message);
    if is_outdated {
        fault = fault.with_note("the last build's interface is outdated");
    }
    if let Some(tool) = tool {
        fault = fault
            .with_hint(format!("run `{tool} build`, and tyfam uses the interface that it leaves"));
    }
    fault.with_hint(if has_plugin {
        "with `--run-code`, tyfam hands it to GHC, which runs that code"
    } else {
        "with `--run-code`, tyfam has GHC run the splice, and keeps what it gives"
    })
}
