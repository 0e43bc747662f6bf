//! Patterns for the values that fit some models.

use tyfam_types::{DataCon, Store};

use crate::model::{Head, Model, ValueId};
use crate::oracle::{Complete, Oracle};
use crate::typing::{def_of, head_of};

/// How many models the search may try. Joint choices of constructors can be exponential.
const MOST_STEPS: usize = 20_000;

/// How deep a pattern is shown.
const DEEPEST: u32 = 12;

/// How many of the literals that a value is not are named.
const MOST_LITERALS: usize = 4;

/// Some values that match no clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// As a message shows them. It is empty where there are only guards.
    pub shown: String,
    /// A pattern for each value that is matched, as the module could write it, without outer parentheses.
    pub patterns: Vec<String>,
    /// Whether those match more, since a `_` stands for what no pattern can say.
    pub is_wider: bool,
}

/// What a pattern is for, and what it has had to leave out.
enum Purpose {
    /// With what each of its variables is not.
    Message(Vec<String>),
    Code {
        is_wider: bool,
    },
}

impl Purpose {
    fn widen(&mut self) -> String {
        *self = Purpose::Code { is_wider: true };
        "_".to_owned()
    }
}

struct Search<'o, 'c, 'a> {
    oracle: &'o mut Oracle<'c, 'a>,
    roots: &'o [ValueId],
    found: Vec<Example>,
    most: usize,
    steps: usize,
}

/// Up to `most` rows of patterns for `roots`. With `splits_roots`, a root that no pattern has looked at is
/// shown by its constructors too.
pub(crate) fn examples(
    oracle: &mut Oracle<'_, '_>,
    models: &[Model],
    roots: &[ValueId],
    splits_roots: bool,
    most: usize,
) -> Vec<Example> {
    let mut search = Search { oracle, roots, found: Vec::new(), most, steps: 0 };
    for model in models {
        search.refine(model, roots.iter().rev().map(|&root| (root, splits_roots)).collect());
    }
    search.found
}

impl Search<'_, '_, '_> {
    /// Chooses a constructor for each value of `pending`, the last first.
    fn refine(&mut self, model: &Model, mut pending: Vec<(ValueId, bool)>) {
        while let Some((value, must_split)) = pending.pop() {
            self.steps += 1;
            if self.found.len() >= self.most || self.steps > MOST_STEPS {
                return;
            }
            let facts = self.oracle.facts(model, value);
            if let Some(con) = facts.matches.iter().find_map(Head::constructor) {
                let contents = self.oracle.values.contents(self.oracle.cx, value, con);
                pending.extend(contents.fields.iter().rev().map(|&field| (field, false)));
                continue;
            }
            let is_narrowed = facts.fails.first().is_some_and(|head| head.constructor().is_some());
            if !facts.matches.is_empty() || !is_narrowed && !must_split {
                continue;
            }
            let Some(set) = self.smallest_set(model, value) else { continue };
            for &con in set.iter() {
                let head = head_of(self.oracle.cx, con);
                if self.found.len() < self.most
                    && let Some(chosen) = self.oracle.matching(model, value, &head, 0)
                {
                    crate::deep(|| self.refine(&chosen, pending.clone()));
                }
            }
            return;
        }
        let row = self.row(model);
        if !self.found.contains(&row) {
            self.found.push(row);
        }
    }

    /// The complete set that the value has failed to match all but the fewest of.
    fn smallest_set(&mut self, model: &Model, value: ValueId) -> Option<Complete> {
        let facts = model.of(value);
        let pragmas = self.oracle.pragma_sets(&facts);
        let sets = pragmas.into_iter().chain(self.oracle.data_constructors(model, value));
        let cx = &*self.oracle.cx;
        sets.min_by_key(|set| {
            set.iter().filter(|&&con| !facts.fails.contains(&head_of(cx, con))).count()
        })
    }

    fn row(&mut self, model: &Model) -> Example {
        let mut message = Purpose::Message(Vec::new());
        let is_atomic = self.roots.len() > 1;
        let shown =
            self.roots.iter().map(|&root| self.show(model, root, is_atomic, 0, &mut message));
        let mut shown = Vec::from_iter(shown).join(" ");
        if let Purpose::Message(exceptions) = message
            && !exceptions.is_empty()
        {
            shown = format!("{shown} where {}", exceptions.join(", and "));
        }
        let mut code = Purpose::Code { is_wider: false };
        let patterns =
            self.roots.iter().map(|&root| self.show(model, root, false, 0, &mut code)).collect();
        Example { shown, patterns, is_wider: matches!(code, Purpose::Code { is_wider: true }) }
    }

    /// A constructor's name in the module, unless it is not in scope.
    fn written_name(&self, con: DataCon) -> Option<String> {
        let cx = &*self.oracle.cx;
        let name = self.name(con);
        let is_syntax = con == Store::CONS || name.starts_with(['(', '[']);
        if is_syntax { Some(name) } else { cx.written_name(def_of(cx, con)?) }
    }

    fn name(&self, con: DataCon) -> String {
        let cx = &*self.oracle.cx;
        def_of(cx, con).map_or(&cx.store[cx.store[con].name], |def| cx.name(def)).to_owned()
    }

    fn show(
        &mut self,
        model: &Model,
        value: ValueId,
        is_atomic: bool,
        depth: u32,
        purpose: &mut Purpose,
    ) -> String {
        let facts = self.oracle.facts(model, value);
        let con = match facts.matches.first() {
            Some(Head::Literal(constant)) => return constant.text.to_string(),
            Some(&(Head::Data(con) | Head::Synonym(con))) if depth < DEEPEST => con,
            Some(_) => return "_".to_owned(),
            None if facts.fails.is_empty() => return "_".to_owned(),
            None => {
                let Purpose::Message(exceptions) = purpose else { return purpose.widen() };
                let name = format!("p{}", exceptions.len() + 1);
                let excluded = facts.fails.iter().take(MOST_LITERALS).map(|head| match head {
                    Head::Literal(constant) => constant.text.to_string(),
                    &(Head::Data(con) | Head::Synonym(con)) => self.name(con),
                });
                let more = if facts.fails.size() > MOST_LITERALS { ", …" } else { "" };
                exceptions.push(format!(
                    "{name} is none of {}{more}",
                    Vec::from_iter(excluded).join(", ")
                ));
                return name;
            }
        };
        let contents = self.oracle.values.contents(self.oracle.cx, value, con);
        let arity = contents.fields.len();
        let is_operator = self.name(con).starts_with(':');
        let name = match purpose {
            Purpose::Message(_) => Some(self.name(con)),
            Purpose::Code { .. } => self.written_name(con),
        };
        let Some(name) = name else { return purpose.widen() };
        let is_tuple = arity > 1 && name.starts_with("(,");
        let fields = contents
            .fields
            .iter()
            .map(|&field| self.show(model, field, !is_tuple, depth + 1, purpose));
        let fields = Vec::from_iter(fields);
        let text = match &fields[..] {
            _ if is_tuple => return format!("({})", fields.join(", ")),
            [] if is_operator => return format!("({name})"),
            [] => return name,
            [only, rest] if con == Store::CONS && rest == "[]" => return format!("[{only}]"),
            [left, right] if is_operator => format!("{left} {name} {right}"),
            _ if is_operator => format!("({name}) {}", fields.join(" ")),
            _ => format!("{name} {}", fields.join(" ")),
        };
        if is_atomic { format!("({text})") } else { text }
    }
}
