//! The modules in which GHC runs splices.
//!
//! Each splice's code gets a module of its own, which imports just the names in it. A name that is only
//! quoted needs scope and no type, so a project's declaration is replaced by a stand-in, in a module of the
//! same name. Only the modules whose code a splice calls are compiled as they are.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use rustc_hash::FxHashSet;
use tyfam_diagnostics::Span;
use tyfam_digest::Digest;
use tyfam_hir::{DefId, DefSort, Fixity, Splice, SpliceSort, SpliceUse};
use tyfam_interface::{Export, ExportSort, Exports, ModuleName};
use tyfam_syntax::hygiene::{self, Origin};
use tyfam_syntax::{Extension, Extensions};

use crate::names::{SPLICE_MODULE, is_symbol};
use crate::scene::Scene;
use crate::value::Value;

const STAND_IN_EXTENSIONS: &str = "Haskell2010, NoImplicitPrelude, MagicHash, MultiParamTypeClasses, \
                                   NoStarIsType, TypeFamilies, TypeOperators";

/// A module for GHC to compile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModuleFile {
    /// Its name.
    pub name: String,
    /// Whether it is an `hs-boot` file.
    pub is_boot: bool,
    /// Its text, which needs no preprocessing.
    pub text: String,
}

/// An import of an installed module.
#[derive(Clone, Debug)]
pub struct ImportLine {
    /// What follows `import`, such as `"text" Data.Text`.
    pub written: String,
    /// The module that this means.
    pub module: ModuleName,
}

/// What the project has to offer a splice's code.
pub struct Providers {
    /// The installed imports of the module, and then of the project's modules that it imports.
    pub installed: Vec<ImportLine>,
    /// The modules that the splices [call](called), and all that those import of the project.
    pub compiled: Vec<(ModuleName, ModuleFile)>,
    /// The splices in the code of others, each with its tree, as the runner reads it.
    pub inner: BTreeMap<Span, String>,
}

/// All that GHC needs to run some splices of one module.
#[derive(Debug, Default)]
pub struct Batch {
    /// The modules to load.
    pub modules: Vec<ModuleFile>,
    /// The job of each splice.
    pub jobs: BTreeMap<Span, String>,
}

/// The project's other modules whose code or types a splice uses, and does not just quote.
pub fn called(scene: &Scene<'_>, splice: &Splice) -> Vec<ModuleName> {
    let names = scene.names();
    let unquoted = splice.uses.iter().filter(|used| !used.is_quoted);
    let mut modules =
        Vec::from_iter(unquoted.map(|&SpliceUse { def: DefId(name), .. }| names.module_of(name)));
    modules.retain(|&module| module != scene.project.own && scene.project.has(names, module));
    modules
}

/// The pragma that sets every extension as `extensions` has it. Safety bears on no splice's result.
pub fn pragmas(extensions: Extensions) -> String {
    use Extension::{CPP, Safe, Trustworthy, Unsafe};
    let all = || {
        extensions
            .release()
            .extensions()
            .filter(|one| ![CPP, Safe, Trustworthy, Unsafe].contains(one))
    };
    let on = all().filter(|&one| extensions.has(one)).map(|one| one.name().to_owned());
    // These come last, since one that is on may imply one that is off.
    let off = all().filter(|&one| !extensions.has(one)).map(|one| format!("No{}", one.name()));
    format!("{{-# LANGUAGE {} #-}}\n", Vec::from_iter(on.chain(off)).join(", "))
}

fn prefix(name: &str) -> String {
    if is_symbol(name) { format!("( {name} )") } else { name.to_owned() }
}

/// How an import list names an export.
fn item(exports: &Exports, export: &Export) -> String {
    let label = prefix(&export.label);
    let parent =
        export.parent.and_then(|parent| exports.all().iter().find(|other| other.name == parent));
    match (export.sort, parent) {
        (ExportSort::Type, _) => format!("type {label}"),
        (ExportSort::Variable, _) => label,
        (_, Some(parent)) => format!("type {} ({label})", prefix(&parent.label)),
        (ExportSort::Constructor, None) => format!("pattern {label}"),
        (_, None) => label,
    }
}

fn import(module: &str, qualifier: &str, item: &str) -> String {
    match qualifier {
        "" => format!("import {module} ({item})"),
        _ => format!("import qualified {module} as {qualifier} ({item})"),
    }
}

/// The stand-ins of one module.
#[derive(Default)]
struct StandIns {
    /// Variables and types.
    lone: BTreeSet<String>,
    /// The constructors of each made-up data type, in order, with their fields.
    constructors: BTreeMap<String, Vec<(String, BTreeSet<String>)>>,
    /// The methods and families of each class.
    classes: BTreeMap<String, BTreeSet<String>>,
    has_shared_labels: bool,
}

impl StandIns {
    fn constructor(&mut self, holder: &str, name: &str) -> &mut BTreeSet<String> {
        let all = self.constructors.entry(holder.to_owned()).or_default();
        let position = all.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
            all.push((name.to_owned(), BTreeSet::new()));
            all.len() - 1
        });
        let (_, fields) = &mut all[position];
        fields
    }

    /// Declares a stand-in, and returns how an import list names it.
    fn add(&mut self, scene: &Scene<'_>, def: DefId) -> String {
        let definitions = scene.definitions;
        let definition = &definitions[def];
        let label = prefix(&definition.name);
        if let Some(fixity) = definition.fixity {
            let (keyword, precedence) = match fixity {
                Fixity::Left(precedence) => ("infixl", precedence),
                Fixity::Right(precedence) => ("infixr", precedence),
                Fixity::None(precedence) => ("infix", precedence),
            };
            let ticks = if is_symbol(&definition.name) { "" } else { "`" };
            self.lone.insert(format!("{keyword} {precedence} {ticks}{}{ticks}", definition.name));
        }
        let parent = definition.parent.map(|parent| definitions[parent].name.as_str());
        let holder = format!("Tyfam'{:08x}", Digest::of(parent).0 as u32);
        match (definition.sort, parent) {
            (DefSort::Constructor | DefSort::PatternSynonym, _) => {
                for &field in definitions.fields(def) {
                    self.add(scene, field);
                    self.constructor(&holder, &label).insert(prefix(&definitions[field].name));
                }
                self.constructor(&holder, &label);
                format!("{holder} ({label})")
            }
            (DefSort::Field, _) => {
                // A field's name may hold that of its first constructor, so that one comes first.
                let DefId(name) = def;
                let named = scene
                    .names()
                    .spelling(name)
                    .strip_prefix("$sel:")
                    .and_then(|rest| rest.split_once(':'));
                self.has_shared_labels |= named.is_some();
                let owner = named.map_or(holder.clone(), |(_, constructor)| prefix(constructor));
                self.constructor(&holder, &owner).insert(label.clone());
                format!("{holder} ({label})")
            }
            (DefSort::Method, Some(class)) => {
                self.classes.entry(prefix(class)).or_default().insert(format!("{label} :: ()"));
                label
            }
            (DefSort::TypeFamily | DefSort::DataFamily, Some(class)) => {
                self.classes.entry(prefix(class)).or_default().insert(format!("type {label}"));
                format!("type {label}")
            }
            (DefSort::Class, _) => {
                self.classes.entry(label.clone()).or_default();
                format!("type {label}")
            }
            (DefSort::Value | DefSort::Method, _) => {
                self.lone.insert(format!("{label} = {label}"));
                label
            }
            _ => {
                self.lone.insert(format!("data {label}"));
                format!("type {label}")
            }
        }
    }

    fn text(&self, name: &str) -> String {
        let more = if self.has_shared_labels { ", DuplicateRecordFields" } else { "" };
        let mut text =
            format!("{{-# LANGUAGE {STAND_IN_EXTENSIONS}{more} #-}}\nmodule {name} where\n");
        self.lone.iter().for_each(|declaration| _ = writeln!(text, "{declaration}"));
        for (holder, constructors) in &self.constructors {
            let written = constructors.iter().map(|(name, fields)| {
                format!(
                    "{name} {{{}}}",
                    Vec::from_iter(fields.iter().map(|field| format!("{field} :: ()"))).join(", ")
                )
            });
            let _ = writeln!(text, "data {holder} = {}", Vec::from_iter(written).join(" | "));
        }
        for (class, members) in &self.classes {
            let members = Vec::from_iter(members.iter().map(String::as_str)).join("; ");
            let _ = writeln!(text, "class {class} where {{{members}}}");
        }
        text
    }
}

struct Builder<'a> {
    scene: &'a Scene<'a>,
    providers: &'a Providers,
    stand_ins: BTreeMap<&'a str, StandIns>,
    /// The imports that bring orphan instances into scope.
    for_instances: Vec<String>,
}

impl Batch {
    /// For `splices`, which are of the module of `scene`.
    pub fn new(scene: &Scene<'_>, splices: &[&Splice], providers: &Providers) -> Batch {
        let mut builder =
            Builder { scene, providers, stand_ins: BTreeMap::new(), for_instances: Vec::new() };
        builder.import_instances();
        let mut batch = Batch::default();
        for splice in splices {
            let module = builder.splice_module(splice);
            batch.jobs.insert(splice.span, format!("{}.tyfam'job", module.name));
            if !batch.modules.contains(&module) {
                batch.modules.push(module);
            }
        }
        let stand_ins = builder.stand_ins.iter();
        batch.modules.extend(stand_ins.map(|(&name, all)| ModuleFile {
            name: name.into(),
            is_boot: false,
            text: all.text(name),
        }));
        batch.modules.extend(providers.compiled.iter().map(|(_, file)| file.clone()));
        batch
    }
}

impl Builder<'_> {
    fn import_instances(&mut self) {
        let mut seen = FxHashSet::default();
        for line in &self.providers.installed {
            let count = seen.len();
            self.scene.with_interface(line.module, |interface| {
                seen.extend(interface.sight().orphans.iter())
            });
            if seen.len() > count {
                self.for_instances.push(format!("import {} ()", line.written));
            }
        }
    }

    /// The import that makes a name mean what it does in the splice. Built-in syntax needs none, and nor
    /// does a global name that an inner splice gave.
    fn import(&mut self, used: &SpliceUse) -> Option<String> {
        let scene = self.scene;
        if Origin::of(&used.qualifier).is_some() {
            return None;
        }
        let DefId(name) = used.def;
        let home = scene.names().module_of(name);
        let spelling = scene.names().module_spelling(home);
        let label = &scene.definitions[used.def].name;
        let from = |module: ModuleName, written: &str| {
            let listed = scene.with_interface(module, |interface| {
                let exports = interface.exports();
                let export = exports
                    .named(scene.names().namespace(name), label)
                    .find(|export| export.name == name)?;
                Some(item(exports, export))
            });
            Some(import(written, &used.qualifier, &listed??))
        };
        if !scene.project.has(scene.names(), home) {
            return self
                .providers
                .installed
                .iter()
                .find_map(|line| from(line.module, &line.written));
        }
        if self.providers.compiled.iter().any(|&(module, _)| module == home) {
            return from(home, spelling);
        }
        let listed = self.stand_ins.entry(spelling).or_default().add(scene, used.def);
        Some(import(spelling, &used.qualifier, &listed))
    }

    /// A splice's code. GHC must not run a splice in there, whose questions only tyfam can answer.
    fn code(&self, splice: &Splice) -> String {
        let text = &self.scene.source.text;
        let mut code = String::new();
        let mut copied = splice.code.start;
        let mut inner = Vec::from_iter(&self.providers.inner);
        inner.sort_by_key(|(span, _)| (span.start, u32::MAX - span.end));
        for (span, tree) in inner {
            if span.start >= copied && span.end <= splice.code.end && *span != splice.span {
                code += &text[copied as usize..span.start as usize];
                let _ = write!(code, "($(Tyfam.Runner.given {}))", Value::from(tree.as_str()));
                copied = span.end;
            }
        }
        code + &text[copied as usize..splice.code.end as usize]
    }

    fn splice_module(&mut self, splice: &Splice) -> ModuleFile {
        let scene = self.scene;
        let mut lines =
            BTreeSet::from_iter(splice.uses.iter().filter_map(|used| self.import(used)));
        let mut extensions = scene.module.language.extensions();
        extensions.set(Extension::ImplicitPrelude, false);
        extensions.set(Extension::TemplateHaskell, true);
        extensions.set(Extension::ExplicitNamespaces, true);
        extensions.set(Extension::PackageImports, true);
        if lines.iter().any(|line| line.contains("(pattern ")) {
            extensions.set(Extension::PatternSynonyms, true);
        }
        lines.extend(self.for_instances.iter().cloned());
        lines.insert("import qualified Tyfam.Runner".to_owned());

        let mut body = Vec::from_iter(lines);
        for local in &splice.quoted_locals {
            body.push(format!("{0} = {0}", prefix(hygiene::plain(local))));
        }
        if !splice.quoted_type_vars.is_empty() {
            extensions.set(Extension::ScopedTypeVariables, true);
            extensions.set(Extension::AllowAmbiguousTypes, true);
            let vars =
                Vec::from_iter(splice.quoted_type_vars.iter().map(|var| hygiene::plain(var)));
            body.push(format!("tyfam'job :: forall {}. Tyfam.Runner.Job", vars.join(" ")));
        }
        // Its type may be known only from its place, and must not be guessed.
        if splice.sort == SpliceSort::TypedExpression {
            body.push("default ()".to_owned());
        }
        let function = match (splice.sort, splice.quoted_text.is_some()) {
            (SpliceSort::TypedExpression, _) => "typedExpression",
            (SpliceSort::Expression, false) => "expression",
            (SpliceSort::Pattern, false) => "patternSplice",
            (SpliceSort::Type, false) => "typeSplice",
            (SpliceSort::Declarations, false) => "declarations",
            (SpliceSort::Expression, true) => "quotedExpression",
            (SpliceSort::Pattern, true) => "quotedPattern",
            (SpliceSort::Type, true) => "quotedType",
            (SpliceSort::Declarations, true) => "quotedDeclarations",
        };
        let code = self.code(splice);
        // Layout in the code depends on the column that it starts in.
        let column =
            if code.contains('\n') { scene.source.position(splice.code.start).column } else { 1 };
        let indent = " ".repeat(column as usize - 1);
        body.push(format!("tyfam'job = Tyfam.Runner.{function} (\n{{-# LINE 1 \"<splice>\" #-}}\n{indent}{code}\n)"));

        let pragmas = pragmas(extensions);
        let body = body.join(";\n");
        let name = format!("{SPLICE_MODULE}{:016x}", Digest::of((&pragmas, &body)).0 as u64);
        let text = format!("{pragmas}module {name} (tyfam'job) where {{\n{body}\n}}\n");
        ModuleFile { name, is_boot: false, text }
    }
}
