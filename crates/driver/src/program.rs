//! The lowered modules of a run, in order of dependency.

use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};
use tyfam_diagnostics::{Diagnostic, FileId, Severity};
use tyfam_hir::{Completeness, Definitions, Interface, Module, Resolver, Source, module_name};
use tyfam_syntax::{Extension, Mode, Parse, parse};

use crate::discover::Walk;
use crate::load::{Graph, load};
use crate::missing::Missing;
use crate::{Input, Options, Report, Task, codes, sources};

/// For a file of this many bytes, reusing its tree's memory is quicker than mapping more.
const WORTH_FREEING: usize = 100_000;

/// A module that is fit to be type-checked.
pub(crate) struct Unit {
    pub(crate) module: Module,
    /// Whether the user asked for it, as against its being imported.
    pub(crate) is_root: bool,
    /// Its file, if it has `ImpredicativeTypes` on.
    impredicative: Option<FileId>,
}

/// What the type checker is given.
pub(crate) struct Program {
    pub(crate) definitions: Definitions,
    /// The slice of the bundled library.
    pub(crate) library: Module,
    /// Each after those that it imports. A module that cannot be type-checked is left out, with
    /// all that import it, and the report says why.
    pub(crate) units: Vec<Unit>,
}

impl Program {
    pub(crate) fn build(
        task: &Task,
        inputs: &[Input],
        options: &Options,
        report: &mut Report,
    ) -> Program {
        let start = Instant::now();
        let roots = Walk::new(options, report).map_or(Vec::new(), |mut walk| {
            inputs.iter().for_each(|it| {
                if *task == Task::Check { walk.any(it) } else { walk.file(it.clone()) }
            });
            walk.targets
        });
        let graph = load(
            roots,
            if *task == Task::Entail { Mode::Entailment } else { Mode::Module },
            report,
        );
        let query = match (task, graph.files.first().and_then(|root| root.parse.as_ref())) {
            (Task::Reduce(text), Some(module)) => {
                let file = report.sources.add(sources::Source::new("<type>".into(), text.clone()));
                Some((file, parse(text, Mode::Type, module.extensions())))
            }
            _ => None,
        };
        let root = graph.files.first().and_then(|root| Some((root.file, root.parse.as_ref()?)));
        if let (Task::Entail, Some((file, parse))) = (task, root)
            && parse.root().parts().next().is_none()
        {
            let path = report.sources[file].path.display();
            report.failures.push(format!("there is no entailment problem in {path}"));
        }
        report.time("parse", start);

        let start = Instant::now();
        let mut resolver = Resolver::default();
        let units = lower(&graph, query.as_ref(), &mut resolver, report);
        (report.modules, report.unchecked) = (graph.files.len(), graph.files.len() - units.len());
        if graph.files.iter().any(|it| report.sources[it.file].text.len() >= WORTH_FREEING) {
            drop(graph);
        } else {
            options.discard(graph);
        }
        report.time("resolve", start);

        let start = Instant::now();
        let (definitions, library) = resolver.finish();
        report.time("slice the library", start);
        Program { definitions, library, units }
    }

    /// `ImpredicativeTypes` only permits more, so a module that checks without it is accepted. But
    /// a type error in it may be for want of the extension, and is no verdict.
    pub(crate) fn excuse_impredicativity(&self, type_errors: &mut [Diagnostic]) {
        let files: FxHashSet<FileId> =
            self.units.iter().filter_map(|unit| unit.impredicative).collect();
        for error in type_errors
            .iter_mut()
            .filter(|it| it.severity == Severity::Error && files.contains(&it.span.file))
        {
            let message = "ImpredicativeTypes is not supported, and this may need it";
            *error = Diagnostic::unsupported(codes::UNSUPPORTED_FEATURE, error.span, message)
                .with_note(format!("without it: {}", error.message));
        }
    }
}

fn lower(
    graph: &Graph,
    query: Option<&(FileId, Parse)>,
    resolver: &mut Resolver,
    report: &mut Report,
) -> Vec<Unit> {
    let mut interfaces: Vec<Option<Interface>> = vec![None; graph.files.len()];
    let mut units = Vec::new();
    let mut missing = Missing::default();
    for index in dependency_order(graph, report) {
        let loaded = &graph.files[index];
        let imports = loaded.imports.iter().map(|&(imported, span)| {
            let name = &report.sources[span.file].text[span.start as usize..span.end as usize];
            Some((name, interfaces[imported].clone()?))
        });
        let (Some(parse), Some(imports)) =
            (&loaded.parse, imports.collect::<Option<FxHashMap<_, _>>>())
        else {
            continue;
        };
        let mut source = Source::new(loaded.file, parse);
        source.query = query.filter(|_| index == 0).map(|(file, parse)| (*file, parse));
        let mut lowered = resolver.lower(source, &|name| imports.get(name).cloned());
        let text = &report.sources[loaded.file].text;
        lowered.diagnostics.retain(|it| missing.is_news(it, text, &loaded.settings));
        report.diagnostics.append(&mut lowered.diagnostics);
        if lowered.completeness == Completeness::Checkable {
            interfaces[index] = Some(lowered.interface);
            let impredicative =
                parse.extensions().has(Extension::ImpredicativeTypes).then_some(loaded.file);
            units.push(Unit {
                module: lowered.module,
                is_root: index < graph.roots,
                impredicative,
            });
        }
    }
    report.diagnostics.extend(missing.packages());
    units
}

/// Each file after those that it imports, but for an import that closes a cycle, which is reported.
fn dependency_order(graph: &Graph, report: &mut Report) -> Vec<usize> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let mut states = vec![State::New; graph.files.len()];
    let mut order = Vec::new();
    for root in 0..graph.files.len() {
        let mut path = Vec::from_iter((states[root] == State::New).then_some((root, 0)));
        while let Some((index, followed)) = path.pop() {
            let Some(&(next, span)) = graph.files[index].imports.get(followed) else {
                states[index] = State::Done;
                order.push(index);
                continue;
            };
            states[index] = State::Open;
            path.push((index, followed + 1));
            match states[next] {
                State::New => path.push((next, 0)),
                State::Open => {
                    let cycle =
                        path.iter().map(|it| it.0).skip_while(|&it| it != next).chain([next]);
                    let names: Vec<&str> = cycle
                        .filter_map(|it| graph.files[it].parse.as_ref())
                        .map(module_name)
                        .collect();
                    let message = format!("these imports form a cycle: {}", names.join(" → "));
                    report.diagnostics.push(Diagnostic::error(codes::IMPORT_CYCLE, span, message));
                }
                State::Done => {}
            }
        }
    }
    order
}
