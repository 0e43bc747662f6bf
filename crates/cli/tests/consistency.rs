//! A graph of modules is accepted exactly if no module sees two family instances that conflict.
//!
//! The graphs are random, with boot files, orphans and an injective family. The judge is a plain comparison
//! of all pairs, by a unifier of its own.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};
use std::process::Command;

use fastrand::Rng;

const GRAPHS: u64 = 250;
const MODULES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
enum Type {
    /// Each instance has its own variables.
    Var(usize),
    Con(String, Vec<Type>),
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Var(number) => write!(f, "v{number}"),
            Type::Con(name, arguments) => {
                write!(f, "({name}")?;
                arguments.iter().try_for_each(|argument| write!(f, " {argument}"))?;
                write!(f, ")")
            }
        }
    }
}

#[derive(Default)]
struct Unifier(BTreeMap<usize, Type>);

impl Unifier {
    fn apply(&self, ty: &Type) -> Type {
        match ty {
            Type::Var(var) => self.0.get(var).map_or(ty.clone(), |value| self.apply(value)),
            Type::Con(name, arguments) => {
                Type::Con(name.clone(), arguments.iter().map(|it| self.apply(it)).collect())
            }
        }
    }

    /// No variable occurs twice in a side, so there is no need of an occurs check.
    fn unify(&mut self, a: &Type, b: &Type) -> bool {
        match (self.apply(a), self.apply(b)) {
            (Type::Var(var), other) | (other, Type::Var(var)) => {
                self.0.insert(var, other).is_none()
            }
            (Type::Con(f, xs), Type::Con(g, ys)) => {
                f == g && xs.iter().zip(&ys).all(|(x, y)| self.unify(x, y))
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Plain,
    Injective,
    Data,
}

struct Instance {
    family: Family,
    /// The family, applied.
    call: Type,
    result: Type,
}

impl Instance {
    fn conflicts_with(&self, other: &Instance) -> bool {
        let mut unifier = Unifier::default();
        let overlaps = unifier.unify(&self.call, &other.call);
        match self.family {
            _ if self.family != other.family => false,
            Family::Data => overlaps,
            Family::Plain => overlaps && self.result != other.result,
            // Its instances have no variables.
            Family::Injective => overlaps != (self.result == other.result),
        }
    }
}

/// The module `Mi` declares the type `Ti`. It imports earlier modules, and the boot files of later ones.
struct Module {
    imports: Vec<usize>,
    instances: Vec<Instance>,
}

struct Generator {
    rng: Rng,
    variables: usize,
}

impl Generator {
    fn ty(&mut self, scope: &[usize], has_variables: bool) -> Type {
        match self.rng.u8(..9) {
            0..3 if has_variables => {
                self.variables += 1;
                Type::Var(self.variables)
            }
            3 => Type::Con("Maybe".to_owned(), vec![self.ty(scope, has_variables)]),
            4 => Type::Con(format!("Tag {}", self.rng.u8(..2)), Vec::new()),
            5 => Type::Con("Int".to_owned(), Vec::new()),
            _ => Type::Con(format!("T{}", scope[self.rng.usize(..scope.len())]), Vec::new()),
        }
    }

    fn instance(&mut self, family: Family, scope: &[usize]) -> Instance {
        let (name, arity) = match family {
            Family::Plain => ("Plain", 2),
            Family::Injective => ("Injective", 1),
            Family::Data => ("Data", 2),
        };
        let patterns = (0..arity).map(|_| self.ty(scope, family != Family::Injective)).collect();
        Instance {
            family,
            call: Type::Con(name.to_owned(), patterns),
            result: self.ty(scope, false),
        }
    }

    fn graph(&mut self) -> Vec<Module> {
        let family = [Family::Plain, Family::Injective, Family::Data][self.rng.usize(..3)];
        let module = |own: usize| {
            let imports =
                Vec::from_iter((0..MODULES).filter(|&it| it != own && self.rng.u8(..5) < 2));
            let scope = [&imports[..], &[own]].concat();
            Module { instances: vec![self.instance(family, &scope)], imports }
        };
        let mut modules = Vec::from_iter((0..MODULES).map(module));
        let imports = (0..MODULES).filter(|_| self.rng.u8(..4) > 0).collect();
        modules.push(Module { imports, instances: Vec::new() });
        modules
    }
}

/// The modules whose instances one sees. A boot file has none.
fn sight(modules: &[Module], own: usize) -> BTreeSet<usize> {
    let real = modules[own].imports.iter().filter(|&&import| import < own);
    real.flat_map(|&import| sight(modules, import)).chain([own]).collect()
}

fn has_conflict(modules: &[Module]) -> bool {
    (0..modules.len()).any(|own| {
        let seen =
            Vec::from_iter(sight(modules, own).into_iter().flat_map(|it| &modules[it].instances));
        (0..seen.len()).any(|later| seen[..later].iter().any(|it| it.conflicts_with(seen[later])))
    })
}

const FAMILIES: &str = "module Families where
import Data.Kind
import GHC.TypeLits
data Tag (n :: Nat)
type family Plain (a :: Type) (b :: Type) :: Type
type family Injective (a :: Type) = (r :: Type) | r -> a
data family Data (a :: Type) (b :: Type)
";

fn files(modules: &[Module]) -> Vec<(String, String)> {
    let mut files = vec![("Families.hs".to_owned(), FAMILIES.to_owned())];
    for (own, module) in modules.iter().enumerate() {
        let mut text = format!("module M{own} where\nimport Families\n");
        for &import in &module.imports {
            let source = if import > own { "{-# SOURCE #-} " } else { "" };
            writeln!(text, "import {source}M{import}").unwrap();
        }
        writeln!(text, "data T{own}").unwrap();
        for Instance { family, call, result } in &module.instances {
            let call = call.to_string();
            let call = &call[1..call.len() - 1];
            match family {
                Family::Data => writeln!(text, "data instance {call}").unwrap(),
                _ => writeln!(text, "type instance {call} = {result}").unwrap(),
            }
        }
        files.push((format!("M{own}.hs"), text));
        files.push((format!("M{own}.hs-boot"), format!("module M{own} where\ndata T{own}\n")));
    }
    files
}

#[test]
fn a_graph_is_accepted_exactly_if_no_module_sees_a_conflict() {
    let mut refused = 0;
    for seed in 0..GRAPHS {
        let modules = Generator { rng: Rng::with_seed(seed), variables: 0 }.graph();
        let files = files(&modules);
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in &files {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let mut command = Command::new(env!("CARGO_BIN_EXE_tyfam"));
        command.env("PATH", "").env("XDG_CACHE_HOME", folder.path().join(".cache"));
        let output = command
            .args(["check", "--format", "short", "."])
            .current_dir(&folder)
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        let expected = i32::from(has_conflict(&modules));
        assert_eq!(output.status.code(), Some(expected), "seed {seed}: {said}\n{files:#?}");
        let is_of_conflict =
            |line: &str| line.contains("[conflicting-equations]") || line.contains("injectiv");
        assert!(
            said.lines().filter(|line| line.contains("error[")).all(is_of_conflict),
            "seed {seed}: {said}"
        );
        refused += expected as u64;
    }
    assert!((GRAPHS / 5..GRAPHS * 4 / 5).contains(&refused), "one-sided: {refused} are refused");
}
