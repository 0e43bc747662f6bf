//! Checking a module again with some changes, within a budget.

use tyfam_diagnostics::{Code, Diagnostic, FileId, Severity};
use tyfam_syntax::{Extensions, Kind, Mode, Parse, ProblemKind, parse};

use crate::candidate::Change;
use crate::codes;
use crate::excerpt::{Assembled, Excerpt};
use crate::focus::Focus;
use crate::lines::Lines;
use crate::outline::Outline;

/// What the search for one declaration may spend besides half the size of the module, in bytes checked. The
/// module's own check has paid about as much to start, and to read each import.
const ALLOWANCE: usize = 7000;
const ALLOWANCE_PER_IMPORT: usize = 900;
/// What a check costs, however short its text.
const OVERHEAD: usize = 500;
/// How many bytes can be parsed for the cost of checking one.
const PARSES_PER_CHECK: usize = 16;
/// How often one declaration's search may check the whole module.
const MOST_WHOLE_CHECKS: usize = 2;

/// How much a check must say of each error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Roughly where it is. That takes about half the time.
    Place,
    /// Its code and its span, as the user would see them.
    Full,
}

/// The type checker, set up for the imports of one module.
pub trait Checker {
    /// What is wrong with a changed text of the module, unless its types cannot be checked.
    fn check(&self, tree: &Parse, detail: Detail) -> Option<Vec<Diagnostic>>;

    /// Whether a module that it imports exports a value.
    fn exports(&self, module: &str, name: &str) -> bool;
}

/// A module with errors.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    /// Its file.
    pub file: FileId,
    /// Its tree.
    pub tree: &'a Parse,
    /// The extensions that are on before its own pragmas.
    pub defaults: Extensions,
    /// What checks it again.
    pub checker: &'a dyn Checker,
}

/// What makes an error of a changed text the same as one of the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fault {
    pub(crate) at: u32,
    code: Code,
}

impl Fault {
    /// There is none for a warning or a hole.
    pub(crate) fn of(error: &Diagnostic) -> Option<Fault> {
        let counts = error.severity == Severity::Error && !codes::is_question(error.code);
        counts.then_some(Fault { at: error.span.start, code: error.code })
    }
}

/// The trials for one declaration. A check gives `None` if it cannot tell, or the budget is spent.
pub(crate) struct Trials<'a> {
    module: Module<'a>,
    outline: &'a Outline<'a>,
    focus: &'a Focus<'a>,
    bare: Excerpt<'a>,
    excerpt: Excerpt<'a>,
    budget: usize,
    whole_checks: usize,
}

impl<'a> Trials<'a> {
    pub(crate) fn new(
        module: Module<'a>,
        outline: &'a Outline<'a>,
        focus: &'a Focus<'a>,
    ) -> Trials<'a> {
        let imports = outline.root.parts().of_kind(Kind::Import).count();
        Trials {
            module,
            outline,
            focus,
            bare: Excerpt::bare(outline, focus),
            excerpt: Excerpt::around(outline, focus, &[]),
            budget: outline.root.text().len() / 2 + ALLOWANCE + ALLOWANCE_PER_IMPORT * imports,
            whole_checks: 0,
        }
    }

    /// Gives the excerpt one more import, in place of the last such.
    pub(crate) fn set_import(&mut self, import: &str) {
        self.excerpt.import = format!("{import}\n");
    }

    /// The errors in the focus as it is. This is not paid for, since a cure may take all of the budget.
    pub(crate) fn unchanged(&self, detail: Detail) -> Option<Vec<Fault>> {
        self.focus_faults(&self.excerpt.assemble(&[]), detail)
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.budget == 0
    }

    fn spend(&mut self, cost: usize) -> Option<()> {
        let left = self.budget.checked_sub(cost);
        self.budget = left.unwrap_or(0);
        left.map(drop)
    }

    /// Whether the changed focus parses.
    pub(crate) fn parses(&mut self, changes: &[Change]) -> Option<bool> {
        let text = self.bare.assemble(changes).text;
        self.spend(1 + text.len() / PARSES_PER_CHECK)?;
        let tree = parse(&text, Mode::Module, self.module.tree.extensions());
        let is_broken = tree.problems().iter().any(|problem| problem.kind == ProblemKind::Syntax);
        Some(!is_broken)
    }

    /// The errors in the changed focus.
    pub(crate) fn in_focus(&mut self, changes: &[Change], detail: Detail) -> Option<Vec<Fault>> {
        let is_break = |c: char| c.is_whitespace() || "()[],`".contains(c);
        let words = changes.iter().flat_map(|change| change.text.split(is_break));
        let further = Vec::from_iter(words.filter(|word| !self.outline.definers(word).is_empty()));
        let assembled = match further[..] {
            [] => self.excerpt.assemble(changes),
            _ => Excerpt::around(self.outline, self.focus, &further).assemble(changes),
        };
        self.spend(assembled.text.len() + OVERHEAD)?;
        self.focus_faults(&assembled, detail)
    }

    fn focus_faults(&self, assembled: &Assembled, detail: Detail) -> Option<Vec<Fault>> {
        let tree = parse(&assembled.text, Mode::Module, self.module.tree.extensions());
        let mut faults = self.faults(&tree, detail, |at| assembled.original(at))?;
        faults.retain(|fault| self.focus.contains(fault.at));
        Some(faults)
    }

    /// The errors in the whole changed module.
    pub(crate) fn in_module(&mut self, changes: &[Change]) -> Option<Vec<Fault>> {
        self.whole_checks += 1;
        if self.whole_checks > MOST_WHOLE_CHECKS {
            self.budget = 0;
            return None;
        }
        let assembled = Excerpt::whole(Lines(self.module.tree.root().text())).assemble(changes);
        self.budget = self.budget.saturating_sub(assembled.text.len());
        let tree = parse(&assembled.text, Mode::Module, self.module.defaults);
        self.faults(&tree, Detail::Full, |at| assembled.original(at))
    }

    fn faults(
        &self,
        tree: &Parse,
        detail: Detail,
        original: impl Fn(u32) -> Option<u32>,
    ) -> Option<Vec<Fault>> {
        let errors = self.module.checker.check(tree, detail)?;
        let own = errors.iter().filter(|error| error.span.file == self.module.file);
        let placed = |fault: Fault| Some(Fault { at: original(fault.at)?, ..fault });
        Some(own.filter_map(Fault::of).filter_map(placed).collect())
    }
}
