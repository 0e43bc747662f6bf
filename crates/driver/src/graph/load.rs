//! Reads and parses modules and all that they import, in parallel.

use std::cell::LazyCell;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use tyfam_bundled::Library;
use tyfam_diagnostics::Diagnostic;
use tyfam_interface::Names;
use tyfam_syntax::Mode;

use super::identity::{check_names, identify};
use super::missing::Missing;
use super::node::{Graph, Import, Node, Provider};
use super::order::order;
use super::read::{Reader, Wanted};
use super::targets::{Targets, implied_root};
use crate::codes;
use crate::options::Input;
use crate::plan::{Found, HomeId, Homes, Refusal, Target};
use crate::report::Report;
use crate::schedule::{self, Ticket, Vertex};

/// Starting a thread pays only if it gets this many bytes to parse.
const LEAST_SHARE: u64 = 16_000;

struct Loader<'a> {
    reader: &'a Reader<'a>,
    report: &'a mut Report,
    files: Targets,
    nodes: Vec<Node>,
    /// What each name, with its package, means in a component.
    located: FxHashMap<(HomeId, String, Option<String>), Result<Provider, Refusal>>,
    /// Each file that has a boot file, with that.
    boots: Vec<(usize, usize)>,
    /// The imports of loose files that no source has: the file, and the place in its header.
    deferred: Vec<(usize, usize)>,
    missing: Missing,
}

pub(crate) fn load(
    roots: Vec<Target>,
    mode: Mode,
    reader: &Reader<'_>,
    report: &mut Report,
) -> Graph {
    let (files, nodes, located, boots, deferred, missing) = Default::default();
    let mut loader = Loader { reader, report, files, nodes, located, boots, deferred, missing };
    roots.into_iter().for_each(|target| _ = loader.files.add(target));
    let roots = loader.files.all.len();
    while loader.nodes.len() < loader.files.all.len() {
        let wave = loader.nodes.len()..loader.files.all.len();
        loader.read_rest(if wave.start == 0 { mode } else { Mode::Module });
        if wave.start == 0 {
            loader.files.name_roots(&loader.nodes);
        }
        wave.for_each(|index| loader.follow_imports(index));
    }
    loader.find_installed();
    let Loader { mut nodes, missing, report, files, boots, .. } = loader;
    let units = identify(&mut nodes, &boots, reader.homes);
    check_names(&nodes, &files.all, &mut report.diagnostics);
    report.diagnostics.extend(missing.finish());
    let order = order(&mut nodes, &mut report.diagnostics);
    Graph { nodes, roots, units, order }
}

impl Loader<'_> {
    /// Makes a node of each target that has none yet.
    fn read_rest(&mut self, mode: Mode) {
        let (reader, homes, report) = (self.reader, self.reader.homes, &mut *self.report);
        let wave = self.files.all[self.nodes.len()..].iter();
        let wave: Vec<_> = wave
            .map(|it| (it, report.sources.id(it.input.path(), &homes[it.home].unit())))
            .collect();
        let vertices = Vec::from_iter(
            wave.iter().map(|it| Vertex { needs: Vec::new(), cost: reader.cost(it.0, it.1) }),
        );
        let (threads, order) =
            (reader.threads.for_jobs(&vertices, LEAST_SHARE, 0), Vec::from_iter(0..wave.len()));
        let read = |index: usize, _: Ticket<'_>| reader.read(wave[index].0, wave[index].1, mode);
        let results = schedule::run(&vertices, &order, threads, || false, read);
        for ((text, tree), (target, file)) in results.into_iter().zip(wave) {
            let home = &homes[target.home];
            report.sources.set(file, text.source.clone());
            report.diagnostics.extend(text.diagnostics.iter().chain(&home.problems).cloned());
            report.failures.extend(text.failure.clone());
            report.consulted.extend(text.includes.iter().map(|it| it.0.clone()));
            let name = text.header.as_ref().map_or("Main", |it| &it.name);
            let toolchain = match home.site() {
                Some(site) => site.toolchain.clone(),
                None => homes.toolchains.bundled(home.settings.release()),
            };
            self.nodes.push(Node {
                file,
                input: target.input.clone(),
                is_made_up: home.is_made_up(&target.input),
                home: target.home,
                tree: Mutex::new(tree),
                identity: toolchain.names.module(&home.unit(), name),
                toolchain,
                imports: Vec::new(),
                boot: None,
                completions: Vec::new(),
                is_boot: text.is_boot(),
                is_blocked: text.header.is_none() || !home.problems.is_empty(),
                text,
            });
        }
    }

    fn follow_imports(&mut self, index: usize) {
        let (text, home) = (self.nodes[index].text.clone(), self.nodes[index].home);
        let Some(header) = &text.header else { return };
        let root = LazyCell::new(|| implied_root(&text.source.path, &header.name));
        for (position, wanted) in header.imports.iter().enumerate() {
            if home != HomeId::LOOSE {
                let mut found = self.in_component(home, wanted);
                // A file that `--package` lends its settings to may have neighbours.
                if let (Err(_), None, Some(_)) =
                    (&found, &wanted.package, &self.reader.homes.options.package)
                {
                    found = self
                        .files
                        .probe(home, &root, &wanted.module)
                        .map(Provider::Source)
                        .ok_or(())
                        .or(found);
                }
                self.record(index, wanted, found);
            } else if let Some(file) = self.files.among_files(wanted, &text.settings, &root) {
                self.record(index, wanted, Ok(Provider::Source(file)));
            } else {
                self.deferred.push((index, position));
            }
        }
    }

    fn provider(&mut self, found: Found, names: &Names) -> Provider {
        match found {
            Found::File(target) => Provider::Source(self.files.add(target)),
            Found::Installed(unit, module) => Provider::Installed(names.module(&unit, &module)),
        }
    }

    fn in_component(&mut self, home: HomeId, wanted: &Wanted) -> Result<Provider, Refusal> {
        let (homes, key) =
            (self.reader.homes, (home, wanted.module.clone(), wanted.package.clone()));
        if let Some(known) = self.located.get(&key) {
            return known.clone();
        }
        let found = homes.locate(&homes[home], &wanted.module, wanted.package.as_deref());
        let names = homes.toolchains.bundled(homes[home].settings.release()).names.clone();
        let provider = found.map(|it| self.provider(it, &names));
        self.located.insert(key, provider.clone());
        provider
    }

    fn record(&mut self, index: usize, wanted: &Wanted, found: Result<Provider, Refusal>) {
        let provider = match found {
            Ok(provider) if wanted.is_source => self.boot_file(provider, wanted),
            Ok(provider) => Some(provider),
            // Lowering says what to do without a Prelude.
            Err(Refusal::Unknown | Refusal::Unlisted(_)) if wanted.span.end == 0 => return,
            Err(refusal) => {
                let node = &self.nodes[index];
                let beside = implied_root(node.input.path(), node.name())
                    .join(wanted.module.replace('.', "/"));
                self.report.consulted.extend(
                    self.reader.homes[node.home].candidates(&wanted.module).chain([beside]),
                );
                self.missing.refuse(
                    refusal,
                    wanted,
                    &self.reader.homes[node.home],
                    &node.toolchain,
                );
                None
            }
        };
        let node = &mut self.nodes[index];
        node.is_blocked |= provider.is_none();
        node.imports.extend(provider.map(|provider| Import { span: wanted.span, provider }));
    }

    fn boot_file(&mut self, provider: Provider, wanted: &Wanted) -> Option<Provider> {
        if let Provider::Source(real) = provider {
            let Target { input, home, .. } = &self.files.all[real];
            let paths = ["hs-boot", "lhs-boot"].map(|it| input.path().with_extension(it));
            if let Some(path) = paths.into_iter().find(|it| it.is_file()) {
                let boot =
                    self.files.add(Target { input: Input::Path(path), home: *home, role: None });
                self.boots.push((real, boot));
                return Some(Provider::Source(boot));
            }
        }
        let message = format!("the module `{}` has no `hs-boot` file here", wanted.module);
        let error = Diagnostic::error(codes::UNKNOWN_MODULE, wanted.span, message);
        self.report
            .diagnostics
            .push(error.with_hint("write one beside it, or remove `{-# SOURCE #-}`"));
        None
    }

    /// GHC is looked for only if the user names packages, or the bundled library lacks a module.
    fn find_installed(&mut self) {
        let (homes, deferred) = (self.reader.homes, std::mem::take(&mut self.deferred));
        let texts: Vec<_> = deferred.iter().map(|it| self.nodes[it.0].text.clone()).collect();
        let headers = texts.iter().filter_map(|it| it.header.as_ref());
        let wanted = deferred.iter().zip(headers).map(|(it, header)| (it.0, &header.imports[it.1]));
        let library = Library::of(homes[HomeId::LOOSE].settings.release());
        let is_bundled = |it: &Wanted| library.locate(&it.module, it.package.as_deref()).is_some();
        let is_needed = homes.options.with_ghc.is_some()
            || !homes.options.package_databases.is_empty()
            || homes.options.run_code && self.nodes.iter().any(Node::runs_code)
            || !wanted.clone().all(|it| is_bundled(it.1));
        let mut loose: Vec<_> =
            self.nodes.iter_mut().filter(|it| it.home == HomeId::LOOSE).collect();
        if is_needed && !loose.is_empty() {
            match homes.installed() {
                Ok(toolchain) => {
                    self.report
                        .consulted
                        .extend(toolchain.databases.iter().map(|it| it.join("package.cache")));
                    loose.iter_mut().for_each(|it| it.toolchain = toolchain.clone());
                }
                Err(problem) => {
                    self.report.add_problem(&problem);
                    return loose.iter_mut().for_each(|it| it.is_blocked = true);
                }
            }
        }
        let mut known = FxHashMap::default();
        for (index, wanted) in wanted {
            let (toolchain, package) =
                (Arc::clone(&self.nodes[index].toolchain), wanted.package.as_deref());
            let find = || Homes::locate_installed(&toolchain, &wanted.module, package);
            let found = known.entry((&wanted.module, package)).or_insert_with(find).clone();
            let provider = found.map(|it| self.provider(it, &toolchain.names));
            self.record(index, wanted, provider);
        }
        self.nodes.iter_mut().for_each(|it| it.imports.sort_by_key(|it| it.span.start));
    }
}
