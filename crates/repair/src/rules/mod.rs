//! The edits that are worth trying. Each rule undoes one kind of everyday mistake, and need not be sure
//! of it: the trial decides.

mod applications;
mod brackets;
mod conversions;
mod extensions;
mod layout;
mod operators;
mod signatures;
mod spelling;
mod statements;
mod tokens;

use tyfam_diagnostics::{Code, Diagnostic, Shape, Subject};
use tyfam_syntax::{Kind, Node};

use crate::candidate::{Bytes, Candidate, Penalty};
use crate::codes;
use crate::focus::Focus;
use crate::lines::Lines;
use crate::outline::Outline;
use crate::sites::{Site, sites};
use crate::trial::Module;

/// A node that is further from every error is not edited.
const MOST_DISTANCE: Penalty = 3;

/// A term of any type.
const ANYTHING: &str = "(let x = x in x)";

/// What the rules look at.
pub(crate) struct Scene<'a> {
    module: Module<'a>,
    outline: &'a Outline<'a>,
    focus: &'a Focus<'a>,
    /// Those of the focus. There is at least one.
    errors: &'a [Diagnostic],
    lines: Lines<'a>,
    tokens: Vec<Node<'a>>,
    sites: Vec<Site<'a>>,
}

impl<'a> Scene<'a> {
    pub(crate) fn new(
        module: Module<'a>,
        outline: &'a Outline<'a>,
        focus: &'a Focus<'a>,
        errors: &'a [Diagnostic],
    ) -> Scene<'a> {
        let mut places = Vec::from_iter(errors.iter().map(bytes));
        // Of two clauses that disagree, either may be wrong.
        if errors.iter().any(|error| error.code == codes::CLAUSE_ARITY) {
            let clauses = focus.nodes.iter().filter(|node| node.kind() == Kind::Binding);
            places.extend(clauses.map(|clause| clause.first().range()));
        }
        let lines = Lines(outline.root.text());
        let tokens = focus.tokens().collect();
        Scene { module, outline, focus, errors, lines, tokens, sites: sites(focus, &places) }
    }

    fn has(&self, code: Code) -> bool {
        self.errors.iter().any(|error| error.code == code)
    }

    /// The position in `tokens` of the first error, which may be their end.
    fn stop(&self) -> usize {
        self.tokens.partition_point(|token| token.range().start < self.errors[0].span.start)
    }

    fn near(&self) -> impl Iterator<Item = &Site<'a>> {
        self.sites.iter().filter(|site| site.distance <= MOST_DISTANCE)
    }

    /// The type that a node has and the one that it should have, if an error says so.
    fn mismatch(&self, node: Node<'_>) -> Option<(&'a Shape, &'a Shape)> {
        let places = [node.range(), node.without_parens().range()];
        self.errors.iter().find_map(|error| {
            let mismatch = error.mismatch.as_ref()?;
            places.contains(&bytes(error)).then_some((&mismatch.found, &mismatch.expected))
        })
    }

    /// Whether an instance of one of these classes is missing.
    fn lacks_instance(&self, classes: &[&str]) -> bool {
        self.errors.iter().any(|error| match &error.subject {
            Some(Subject::MissingInstance(heads)) => {
                heads.iter().any(|it| classes.contains(&it.as_str()))
            }
            _ => false,
        })
    }
}

fn bytes(error: &Diagnostic) -> Bytes {
    error.span.start..error.span.end
}

/// The bytes from the start of one node to the end of another.
fn stretch(first: Node<'_>, last: Node<'_>) -> Bytes {
    first.range().start..last.range().end
}

/// Whether a node could be a function or a constructor by name.
fn is_name(node: Node<'_>) -> bool {
    use Kind::*;
    matches!(node.kind(), VarId | QVarId | ConId | QConId | ParenName)
}

/// Whether a node can be an argument as it stands.
fn is_atom(node: Node<'_>) -> bool {
    use Kind::*;
    node.is_token()
        || matches!(node.kind(), Paren | ParenName | Tuple | List | Range | Comprehension)
        || matches!(node.kind(), LeftSection | RightSection | Record | Selection)
}

pub(crate) fn candidates(scene: &Scene<'_>) -> Vec<Candidate> {
    let mut all = Vec::new();
    if !scene.errors.iter().any(|error| codes::may_be_slip(error.code)) {
        signatures::scope_variables(scene, &mut all);
        return all;
    }
    extensions::propose(scene, &mut all);
    spelling::propose(scene, &mut all);
    layout::propose(scene, &mut all);
    if scene.focus.is_broken() {
        brackets::propose(scene, &mut all);
        tokens::propose(scene, &mut all);
        return all;
    }
    signatures::propose(scene, &mut all);
    // No regrouping brings a name into scope, unless it is a pattern's.
    let is_about_form = |error: &Diagnostic| {
        ![codes::NOT_IN_SCOPE, codes::NEEDS_EXTENSION, codes::CANNOT_DERIVE].contains(&error.code)
    };
    if scene.errors.iter().any(is_about_form) {
        applications::propose(scene, &mut all);
        operators::propose(scene, &mut all);
        statements::propose(scene, &mut all);
        // A conversion mends one place, so it is a poor guess where there are more errors.
        let first = all.len();
        conversions::propose(scene, &mut all);
        all[first..]
            .iter_mut()
            .for_each(|candidate| candidate.penalty += scene.errors.len() as Penalty - 1);
    }
    all
}
