//! Compares the interfaces that tyfam infers or bundles with those that GHC has installed.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use tyfam_driver::{Format, Input, Status, Workspace};
use tyfam_interface::{Interface, Modules};

use super::facts::{Facts, facts};
use crate::ghc::Ghc;
use crate::shelf::Shelf;

/// Prints the differences for a package's folder, or for the word `bundled`, and counts them.
pub(super) fn compare(subject: &Path, ghc: &Ghc) -> Result<usize> {
    let mut workspace = Workspace::new(ghc.options());
    let package = super::package::name(subject);
    if package.is_some() {
        let report = workspace.check(&[Input::Path(subject.to_owned())]);
        ensure!(report.status() == Status::Accepted, "{}", report.render(Format::Short));
    }
    ensure!(
        package.is_some() || subject == "bundled",
        "there is no package at {}",
        subject.display()
    );
    let (names, mut inferred) = workspace.interfaces(ghc.release()?);
    let names = &names;
    // A module has more in it than its boot file.
    inferred
        .sort_by_key(|it| (it.module(), Reverse(it.defined().len() + it.instance_keys().count())));
    inferred.dedup_by_key(|it| it.module());
    let packages = ghc.packages(names)?;
    let unit = package.as_ref().map(|name| {
        let installed = packages.iter().find(|it| it.name == *name);
        installed.map(|it| it.unit.clone()).with_context(|| format!("`{name}` is not installed"))
    });
    let unit = unit.transpose()?;
    let theirs = Shelf::new(names, packages.into_iter().flat_map(|it| it.interfaces).map(Arc::new));
    let (ours, mut subjects) = match unit {
        Some(_) => {
            (Shelf::new(names, theirs.all().into_iter().chain(&inferred).cloned()), inferred)
        }
        None => (Shelf::bundled(names), Shelf::bundled(names).all().into_iter().cloned().collect()),
    };
    subjects.sort_by_key(|it| names.module_spelling(it.module()));
    let mut modules = 0;
    let mut compared = 0;
    let mut differences = 0;
    for interface in subjects {
        let name = names.module_spelling(interface.module());
        let twin = unit.as_ref().map_or(interface.module(), |unit| names.module(unit, name));
        // A module of an executable or of another library of the package has none.
        let Some(installed) = theirs.interface(twin) else { continue };
        let left = facts(&*ours, &interface);
        let right = facts(&*theirs, &installed);
        let found = differing(&left, &right, &exported(&*ours, &interface));
        found.iter().for_each(|it| println!("{name}: {it}"));
        modules += 1;
        compared += left.values().map(Vec::len).sum::<usize>();
        differences += found.len();
    }
    ensure!(modules > 0, "none of its modules is installed");
    println!(
        "{}: {modules} modules, {compared} facts, {differences} differences",
        subject.display()
    );
    Ok(differences)
}

/// The subjects of the declarations that a module exports.
fn exported(modules: &dyn Modules, interface: &Interface) -> HashSet<String> {
    let all = interface.exports().all().iter();
    let all = all.filter(|it| modules.names().module_of(it.name) == interface.module());
    all.map(|it| super::facts::declaration_subject(modules.names(), it.name)).collect()
}

/// The optimiser drops and rewrites what is not exported, so only types are compared among that.
fn differing<'a>(ours: &'a Facts, theirs: &'a Facts, exported: &HashSet<String>) -> Vec<String> {
    let subjects = ours.keys().chain(theirs.keys().filter(|it| !ours.contains_key(*it)));
    let found = subjects.filter_map(|subject| {
        let [left, right] = [ours, theirs].map(|it| it.get(subject).map_or(&[][..], Vec::as_slice));
        let is_private = subject.starts_with("declaration") && !exported.contains(subject);
        let is_dropped =
            subject.starts_with("declaration Value") || left.is_empty() || right.is_empty();
        if left == right || is_private && is_dropped {
            return None;
        }
        let only =
            |these: &'a [String], those: &[String]| these.iter().find(|it| !those.contains(it));
        let [left, right] = abridged(
            [only(left, right), only(right, left)].map(|it| it.map_or("", String::as_str)),
        );
        Some(format!("{subject}\n    tyfam: {left}\n    GHC:   {right}"))
    });
    found.collect()
}

/// Two texts, from a little before where they first differ.
fn abridged(texts: [&str; 2]) -> [String; 2] {
    let shared = texts[0].chars().zip(texts[1].chars()).take_while(|(a, b)| a == b).count();
    texts.map(|it| it.chars().skip(shared.saturating_sub(60)).take(200).collect())
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use tyfam_driver::{Input, Options, Workspace};

    use super::{Shelf, differing, exported, facts};

    /// The subjects on which two versions of a module differ.
    fn subjects(versions: [&str; 2]) -> Vec<String> {
        let [(left, public), (right, _)] = versions.map(|text| {
            let mut workspace = Workspace::new(Options::default());
            let bytes = format!("module M where\n{text}").into_bytes();
            workspace.check(&[Input::Bytes { name: "M.hs".into(), bytes }]);
            let (names, own) = workspace.interfaces(Default::default());
            let names = &names;
            let all = Shelf::bundled(names)
                .all()
                .into_iter()
                .chain(&own)
                .map(Arc::clone)
                .collect::<Vec<_>>();
            let shelf = Shelf::new(names, all);
            (facts(&*shelf, &own[0]), exported(&*shelf, &own[0]))
        });
        let found = differing(&left, &right, &public);
        found.iter().filter_map(|it| it.lines().next()).map(str::to_owned).collect()
    }

    #[test]
    fn only_differences_that_a_program_could_see_count() {
        let same = [
            "f :: (Eq a, Show a) => a -> String; f = show",
            "f :: (Show b, Eq b) => b -> [Char]; f = show",
        ];
        assert_eq!(subjects(same), [""; 0]);
        let different = ["data T a = T; instance Eq (T a); f = 'x'", "data T a = T; f = True"];
        assert_eq!(subjects(different), ["declaration Value f", "instances of GHC.Classes.Eq"]);
    }
}
