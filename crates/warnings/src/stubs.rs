//! The edits that add the cases, methods or fields that are missing, each with a body still to be written.

use tyfam_context::Cx;
use tyfam_coverage::{Example, MOST_EXAMPLES};
use tyfam_diagnostics::{Edit, Span};
use tyfam_interface::Namespace;
use tyfam_syntax::{Kind, Node};

use crate::edits::line_before;
use crate::outline::Outline;
use crate::sink::{is_operator, prefix_form};

/// What stands for a body: `undefined`, so that the module is still accepted, or else a hole.
pub(crate) fn placeholder(cx: &Cx<'_>) -> &'static str {
    const UNDEFINED: &str = "undefined";
    let mut unqualified = cx.module.import_scopes.iter().filter(|import| !import.is_qualified);
    if unqualified.any(|import| import.get(Namespace::Value, UNDEFINED).is_some()) {
        UNDEFINED
    } else {
        "_"
    }
}

/// White space as wide as what comes before a node on its line.
fn margin(outline: &Outline<'_>, node: Node<'_>) -> String {
    line_before(outline, outline.span(node))
        .chars()
        .map(|c| if c == '\t' { c } else { ' ' })
        .collect()
}

/// Inserts `text` after a node, and after a comment that ends its line.
fn after_line(outline: &Outline<'_>, node: Node<'_>, text: String) -> Edit {
    let span = outline.span(node);
    let rest = outline.root.text()[span.end as usize..].lines().next().unwrap_or_default();
    let comment = if rest.trim_start().starts_with("--") { rest.len() } else { 0 };
    Edit::after(Span { end: span.end + comment as u32, ..span }, text)
}

/// Adds items to a block, after `last`. If the block is empty, they go on lines that start with `fresh`.
fn extend(
    outline: &Outline<'_>,
    block: Node<'_>,
    last: Option<Node<'_>>,
    fresh: &str,
    items: &[String],
) -> Edit {
    let each = |before: &str| String::from_iter(items.iter().map(|item| format!("{before}{item}")));
    match (last, block.child(Kind::LBrace)) {
        (Some(last), Some(_)) => Edit::after(outline.span(last), each("; ")),
        (None, Some(brace)) => Edit::after(outline.span(brace), format!(" {} ", items.join("; "))),
        (Some(last), None) => {
            after_line(outline, last, each(&format!("\n{}", margin(outline, last))))
        }
        (None, None) => after_line(outline, block, each(&format!("\n{fresh}"))),
    }
}

/// A pattern as an argument.
fn atomic(pattern: &str) -> String {
    let mut depth = 0;
    let is_compound = pattern.chars().any(|c| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth == 0 && (c == ' ' || c == '-')
    });
    if is_compound { format!("({pattern})") } else { pattern.to_owned() }
}

/// The patterns of each new clause. A row that matches more than is missing comes last, so that it hides none.
fn rows(missing: &[Example]) -> Vec<Vec<String>> {
    let mut examples = Vec::from_iter(missing);
    examples.sort_by_key(|example| {
        let wildcards = example.patterns.iter().filter(|pattern| *pattern == "_").count();
        example.is_wider.then_some(wildcards)
    });
    let mut rows = Vec::new();
    let anything =
        missing.get(MOST_EXAMPLES - 1).map(|last| vec!["_".to_owned(); last.patterns.len()]);
    for row in examples.into_iter().map(|example| example.patterns.clone()).chain(anything) {
        if !rows.contains(&row) {
            rows.push(row);
        }
    }
    rows
}

/// Adds clauses to the function whose clauses are at `span`.
pub(crate) fn clauses(
    outline: &Outline<'_>,
    span: Span,
    name: &str,
    missing: &[Example],
    body: &str,
) -> Option<Edit> {
    let last_in = |block| {
        Node::parts(block)
            .of_kind(Kind::Binding)
            .find(|clause| clause.range().end == span.end && clause.range().start >= span.start)
    };
    let mut blocks = [outline.root].into_iter().chain(outline.nodes(Kind::Decls));
    let (block, last) = blocks.find_map(|block| Some((block, last_in(block)?)))?;
    let clause =
        |row: Vec<String>| match &Vec::from_iter(row.iter().map(|pattern| atomic(pattern)))[..] {
            [] => None,
            [left, right] if is_operator(name) => Some(format!("{left} {name} {right} = {body}")),
            arguments => Some(format!("{} {} = {body}", prefix_form(name), arguments.join(" "))),
        };
    let clauses = rows(missing).into_iter().map(clause).collect::<Option<Vec<_>>>()?;
    (!last.is_generated()).then(|| extend(outline, block, Some(last), "", &clauses))
}

/// Adds alternatives to the `case`, `\case` or `\cases` at `span`.
pub(crate) fn alternatives(
    outline: &Outline<'_>,
    span: Span,
    missing: &[Example],
    body: &str,
) -> Option<Edit> {
    let mut all = outline.nodes(Kind::Case).chain(outline.nodes(Kind::LambdaCase));
    let case = all.find(|&node| outline.span(node) == span && !node.is_generated())?;
    let alternative = |row: Vec<String>| {
        let patterns = if case.has(Kind::CasesKw) {
            row.iter().map(|pattern| atomic(pattern)).collect()
        } else {
            row
        };
        format!("{} -> {body}", patterns.join(" "))
    };
    let before = line_before(outline, span);
    // A block that starts on the same line is indented further than that line.
    let opens_block = before
        .split(|c: char| !c.is_alphabetic())
        .any(|word| ["do", "let", "of", "where"].contains(&word));
    let own = if opens_block {
        margin(outline, case)
    } else {
        before[..before.len() - before.trim_start().len()].to_owned()
    };
    let last = case.parts().of_kind(Kind::Alternative).last();
    Some(extend(
        outline,
        case,
        last,
        &(own + "  "),
        &Vec::from_iter(rows(missing).into_iter().map(alternative)),
    ))
}

/// Adds methods, given by their left sides, to the instance at `span`.
pub(crate) fn methods(
    outline: &Outline<'_>,
    span: Span,
    heads: &[String],
    body: &str,
) -> Option<Edit> {
    let instance = outline
        .nodes(Kind::Instance)
        .find(|node| node.range().contains(&span.start) && !node.is_generated())?;
    let methods = Vec::from_iter(heads.iter().map(|head| format!("{head} = {body}")));
    let fresh = margin(outline, instance) + "  ";
    match instance.child(Kind::Decls) {
        _ if methods.is_empty() => None,
        Some(block) => Some(extend(outline, block, block.parts().last(), &fresh, &methods)),
        None => {
            let lines =
                String::from_iter(methods.iter().map(|method| format!("\n{fresh}{method}")));
            Some(Edit::after(outline.span(instance), format!(" where{lines}")))
        }
    }
}

/// Adds fields to the construction at `span`.
pub(crate) fn fields(
    outline: &Outline<'_>,
    span: Span,
    names: &[String],
    body: &str,
) -> Option<Edit> {
    let record = outline
        .nodes(Kind::Record)
        .find(|&node| outline.span(node) == span && !node.is_generated())?;
    let fields = Vec::from_iter(names.iter().map(|name| format!("{name} = {body}")));
    let each =
        |before: &str| String::from_iter(fields.iter().map(|field| format!("{before}{field}")));
    if fields.is_empty() {
        return None;
    }
    if let Some(dots) = record.child(Kind::DotDot) {
        return Some(Edit::before(outline.span(dots), fields.join(", ") + ", "));
    }
    let Some(last) = record.parts().of_kind(Kind::Field).last() else {
        return Some(Edit::after(outline.span(record.child(Kind::LBrace)?), fields.join(", ")));
    };
    let before = line_before(outline, outline.span(last));
    let closes_later = outline.text(Span { start: last.range().end, ..span }).contains('\n');
    Some(match before.trim() {
        "," | "{" if closes_later => {
            after_line(outline, last, each(&format!("\n{}", before.replace('{', ","))))
        }
        "" => Edit::after(outline.span(last), each(&format!(",\n{before}"))),
        _ => Edit::after(outline.span(last), each(", ")),
    })
}
