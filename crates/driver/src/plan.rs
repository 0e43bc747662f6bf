//! `tyfam plan`: what was decided about files and projects, as JSON or as an outline of the same.

use serde_json::Value;
use tyfam_host::{Input, Options, Task, Workspace};

use crate::render::printable;
use crate::report::Report;

/// The lists of a component, each with its key and its label.
const LISTS: [(&str, &str); 8] = [
    ("source_folders", "source folders"),
    ("exposed_modules", "exposed modules"),
    ("other_modules", "other modules"),
    ("main", "main"),
    ("extensions", "language"),
    ("ghc_options", "GHC options"),
    ("cpp_options", "CPP options"),
    ("include_folders", "include folders"),
];

/// The words for each origin.
const ORIGINS: [(&str, &str); 18] = [
    ("absent", "not installed"),
    ("bundled", "the bundled library"),
    ("command-line", "from the command line"),
    ("default", "the package's default"),
    ("dependencies", "flipped to meet a dependency"),
    ("environment", "from the environment"),
    ("ghc", "GHC's own"),
    ("imported", "the component imports it"),
    ("last-build", "from the last build"),
    ("listed", "the component lists it"),
    ("local", "built with the project"),
    ("loose", "no package claims it"),
    ("newest", "the newest installed that fits"),
    ("path", "found on PATH"),
    ("project", "from the project's files"),
    ("script", "it has a `cabal:` block"),
    ("source-folder", "it is in a source folder"),
    ("unusable", "cannot be used"),
];

pub(crate) fn plan(inputs: &[Input], options: &Options) -> Report {
    // The plan is the one that a check would make.
    let workspace = Workspace::once(&Task::Check, inputs, options.clone());
    let (decisions, mut findings, sources) = workspace.decisions();
    workspace.close();
    findings.output = if options.json { format!("{decisions}\n") } else { outline(&decisions) };
    Report { sources, findings, most_shown: options.max_diagnostics, ..Report::default() }
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// A string, or a list of them with spaces between.
fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => printable(text).replace('\n', "\\n"),
        Value::Array(all) => Vec::from_iter(all.iter().map(text)).join(" "),
        other => other.to_string(),
    }
}

/// The values of `keys` in `decision`, and then its origin.
fn explained(decision: &Value, keys: &[&str]) -> String {
    let values = keys.iter().map(|&key| text(&decision[key])).filter(|it| !it.is_empty());
    let origin = ORIGINS.iter().find(|&&(name, _)| decision["origin"] == name);
    format!("{} ({})", Vec::from_iter(values).join(" "), origin.map_or("", |&(_, words)| words))
}

#[derive(Default)]
struct Outline(String);

impl Outline {
    fn heading(&mut self, depth: usize, heading: &str) {
        self.0.extend([&*"  ".repeat(depth), heading, "\n"]);
    }

    /// A line with a label, unless `value` is empty.
    fn row(&mut self, depth: usize, label: &str, value: &str) {
        if !value.is_empty() {
            self.heading(depth, &format!("{label:width$}{value}", width = 21 - 2 * depth));
        }
    }

    fn toolchain(&mut self, owner: &Value) {
        self.row(1, "GHC", &explained(&owner["ghc"], &["version", "program"]));
        self.row(1, "no GHC", &text(&owner["ghc"]["problem"]));
        for database in items(&owner["databases"]) {
            self.row(1, "database", &explained(database, &["path"]));
        }
    }

    fn component(&mut self, component: &Value) {
        let [package, target] = ["package", "target"].map(|key| text(&component[key]));
        let remark = if component["checked"] == true { "" } else { " (not asked for)" };
        self.heading(1, &format!("{package}:{target}{remark}"));
        for flag in items(&component["flags"]) {
            self.row(2, "flag", &explained(flag, &["name", "value"]));
        }
        for (key, label) in LISTS {
            self.row(2, label, &text(&component[key]));
        }
        for dependency in items(&component["dependencies"]) {
            self.row(2, "dependency", &explained(dependency, &["name", "unit"]));
        }
    }

    fn project(&mut self, project: &Value) {
        self.heading(0, &format!("project {}", text(&project["file"])));
        self.row(1, "tool", &text(&project["tool"]));
        self.row(1, "project files", &text(&project["project_files"]));
        self.row(1, "package files", &text(&project["package_files"]));
        self.row(
            1,
            "last build",
            project["last_build"].as_str().map_or("none".into(), |it| text(&it.into())).as_str(),
        );
        self.toolchain(project);
        items(&project["components"]).iter().for_each(|it| self.component(it));
    }
}

fn outline(decisions: &Value) -> String {
    let mut outline = Outline::default();
    items(&decisions["projects"]).iter().for_each(|it| outline.project(it));
    if !decisions["loose"].is_null() {
        outline.heading(0, "outside any package");
        outline.toolchain(&decisions["loose"]);
    }
    for file in items(&decisions["files"]) {
        let [path, package, target] = ["path", "package", "target"].map(|key| text(&file[key]));
        let component =
            if target.is_empty() { "loose".to_owned() } else { format!("{package}:{target}") };
        outline.heading(0, &format!("file {path}: {component}{}", explained(file, &[])));
    }
    outline.0
}
