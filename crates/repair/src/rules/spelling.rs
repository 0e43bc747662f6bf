//! Names in the wrong case, keywords as names, and the quotes and comments of other languages.

use tyfam_syntax::{Kind, Node};

use super::{Scene, bytes};
use crate::candidate::{Candidate, Change, brief};
use crate::codes;
use crate::sites::Role;

/// A shorter type variable is not taken for a type's name.
const SHORTEST_TYPE: usize = 3;

pub(super) fn propose(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    quotes(scene, all);
    comments(scene, all);
    capital_function(scene, all);
    small_type(scene, all);
    keyword_as_name(scene, all);
}

/// `'hello'` for `"hello"`, and a string of one character for that character.
fn quotes(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    for error in scene.errors {
        let start = error.span.start;
        let line = scene.lines.text(start..scene.lines.end(start));
        let is_string = line.starts_with('"');
        let quote = if is_string { '"' } else { '\'' };
        let Some((contents, _)) = line.strip_prefix(quote).and_then(|rest| rest.split_once(quote))
        else {
            continue;
        };
        let literal = start..start + contents.len() as u32 + 2;
        let is_one = contents.chars().count() == 1;
        let (text, message) = match (is_string, is_one) {
            (true, false) => continue,
            (_, true) if !codes::is_mismatch(error.code) => continue,
            (true, true) => (
                format!("'{contents}'"),
                "double quotes make a string, where a character is expected",
            ),
            (false, true) => (
                format!("\"{contents}\""),
                "single quotes make a character, where a string is expected",
            ),
            (false, false) => (
                format!("\"{contents}\""),
                "a string takes double quotes, since single ones hold one character",
            ),
        };
        let hint = format!("write `{}`", brief(&text));
        let candidate = Candidate::new(
            if is_string { 1 } else { -2 },
            hint,
            [Change::replace(literal.clone(), text)],
        )
        .because(literal, message);
        all.push(if is_one { candidate } else { candidate.with_code(codes::SYNTAX).evident() });
    }
}

/// `// note` for `-- note`.
fn comments(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let is_faulty = |token: &&Node<'_>| {
        scene
            .errors
            .iter()
            .any(|error| scene.lines.between(error.span.start, token.range().start) == 0)
    };
    if let Some(token) = scene.tokens.iter().filter(|token| token.text() == "//").find(is_faulty) {
        let candidate = Candidate::new(-1, "write `--`", [Change::replace(token.range(), "--")]);
        all.push(
            candidate
                .because(token.range(), "a comment starts with `--`, and not with `//`")
                .with_code(codes::SYNTAX),
        );
    }
}

fn with_initial(name: &str, is_capital: bool) -> String {
    let mut letters = name.chars();
    let initial = String::from_iter(letters.next());
    (if is_capital { initial.to_uppercase() } else { initial.to_lowercase() }) + letters.as_str()
}

/// Puts `new` in place of each token that is spelt as `old` is.
fn rename<'a>(tokens: impl Iterator<Item = Node<'a>>, old: Node<'_>, new: &str) -> Vec<Change> {
    tokens
        .filter(|token| token.text() == old.text())
        .map(|token| Change::replace(token.range(), new))
        .collect()
}

/// `Greet name = …` for `greet name = …`.
fn capital_function(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let Some(&first) = scene.tokens.first().filter(|first| first.kind() == Kind::ConId) else {
        return;
    };
    let name = with_initial(first.text(), false);
    let candidate = Candidate::new(
        -1,
        format!("call it `{name}`"),
        rename(scene.outline.root.tokens(), first, &name),
    );
    let message = format!(
        "the name of a function must start with a lowercase letter, and `{}` does not",
        first.text()
    );
    all.push(
        candidate
            .because(first.range(), message)
            .with_note("a capital letter starts a constructor or a type"),
    );
}

/// `f :: int` for `f :: Int`, and `data colour` for `data Colour`.
fn small_type(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    let is_declaration = matches!(
        scene.tokens[0].kind(),
        Kind::DataKw | Kind::NewtypeKw | Kind::TypeKw | Kind::ClassKw
    );
    let in_types = scene
        .sites
        .iter()
        .filter(|site| site.role == Role::Type && site.node.kind() == Kind::VarId);
    let in_types = Vec::from_iter(
        in_types
            .filter(|site| !(site.parent.kind() == Kind::Signature && site.is_first()))
            .map(|site| site.node),
    );
    for &variable in in_types.iter().filter(|variable| variable.text().len() >= SHORTEST_TYPE) {
        let is_faulty =
            scene.errors.iter().any(|error| bytes(error).contains(&variable.range().start));
        let name = with_initial(variable.text(), true);
        let (penalty, message) = match is_declaration {
            true if is_faulty => {
                (0, "a type's or a constructor's name must start with a capital letter".to_owned())
            }
            false if scene.has(codes::RIGID_VARIABLE) || scene.has(codes::NO_INSTANCE) => (
                -1,
                format!(
                    "`{}` is a type variable, since it starts with a lowercase letter",
                    variable.text()
                ),
            ),
            _ => continue,
        };
        let is_known = is_declaration
            || scene.module.checker.exports("Prelude", &name)
            || !scene.outline.definers(&name).is_empty();
        if is_known {
            let changes = rename(in_types.iter().copied(), variable, &name);
            all.push(
                Candidate::new(penalty, format!("write `{name}`"), changes)
                    .because(variable.range(), message),
            );
        }
    }
}

/// A variable or a field that is called `type` or `class`.
fn keyword_as_name(scene: &Scene<'_>, all: &mut Vec<Candidate>) {
    use Kind::*;
    let stop = scene.stop();
    if !scene.focus.is_broken() || scene.tokens[0].kind() == PragmaOpen {
        return;
    }
    let Some(&token) = scene.tokens.get(stop) else {
        return;
    };
    if matches!(
        token.kind(),
        TypeKw
            | DataKw
            | ClassKw
            | DefaultKw
            | InstanceKw
            | ModuleKw
            | NewtypeKw
            | ForeignKw
            | InKw
            | OfKw
    ) {
        let name = format!("{}'", token.text());
        let changes = rename(scene.tokens[stop..].iter().copied(), token, &name);
        let candidate = Candidate::new(3, format!("call it `{name}`"), changes);
        all.push(candidate.because(
            token.range(),
            format!("`{}` is a keyword, so it cannot be a name", token.text()),
        ));
    }
}
