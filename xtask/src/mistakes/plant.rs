//! The everyday mistakes, each as the edits that would plant it in a correct module.

use std::ops::Range;

use tyfam_syntax::{Kind, Node};

/// Some bytes, and what to put in their place.
pub(super) type Edit = (Range<usize>, String);

/// A node or a token, with its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    node: Node<'a>,
    parent: Node<'a>,
    /// Whether it is in the right-hand side of a clause, and not in a type.
    is_term: bool,
    /// Whether it is in the left-hand side of a clause.
    is_pattern: bool,
    text: &'a str,
}

/// Gives the edits, in order of position, if the mistake can be made at the site.
pub(super) type Mistake = fn(Site<'_>) -> Option<Vec<Edit>>;

pub(super) const MISTAKES: &[(&str, Mistake)] = &[
    ("argument without parentheses", |site| unwrap(site, site.is_term)),
    ("pattern without parentheses", |site| unwrap(site, site.is_pattern)),
    ("`.` for `$`", |site| respell(site, &[("$", ".")])),
    ("`let` for `<-`", let_for_bind),
    ("`<-` for `let`", bind_for_let),
    ("no `do`", |site| omit(site, site.node.kind() == Kind::DoKw)),
    ("no `pure`", |site| omit_function(site, &["pure", "return"])),
    ("no `lift`", |site| omit_function(site, &["lift", "liftIO"])),
    ("no conversion", |site| omit_function(site, CONVERSIONS)),
    ("missing argument", |site| omit(site, is_argument(site))),
    ("extra argument", extra_argument),
    ("swapped arguments", |site| rearrange(site, |left, right| format!("{right} {left}"))),
    ("tupled arguments", |site| rearrange(site, |left, right| format!("({left}, {right})"))),
    ("sibling function", |site| respell(site, SIBLINGS)),
    ("no extension", |site| pragma(site, false)),
    ("pragma below the header", |site| pragma(site, true)),
    ("no `forall`", no_forall),
    ("open bracket", |site| {
        omit(site, matches!(site.node.kind(), Kind::RParen | Kind::RBracket | Kind::RBrace))
    }),
    ("no comma", |site| omit(site, site.node.kind() == Kind::Comma)),
    ("no `where`", |site| omit(site, site.node.kind() == Kind::WhereKw)),
    ("no `->`", |site| omit(site, site.node.kind() == Kind::Arrow)),
    ("no `then`, `else` or `of`", |site| {
        omit(site, matches!(site.node.kind(), Kind::ThenKw | Kind::ElseKw | Kind::OfKw))
    }),
    ("misaligned line", misalign),
    ("another language's name", |site| {
        respell(site, &[("/=", "!="), ("True", "true"), ("Nothing", "None")])
    }),
    ("misspelt name", misspell),
    ("class not derived", not_derived),
];

const CONVERSIONS: &[&str] = &[
    "pack",
    "unpack",
    "fromIntegral",
    "realToFrac",
    "encodeUtf8",
    "decodeUtf8",
    "toStrict",
    "fromStrict",
    "show",
];

const SIBLINGS: &[(&str, &str)] = &[
    ("<>", "++"),
    ("`div`", "/"),
    ("mapM_", "map"),
    ("mapM", "map"),
    ("fmap", "map"),
    ("forM_", "forM"),
    (":", "++"),
    ("<$>", "$"),
    (">>=", ">>"),
];

pub(super) fn sites(root: Node<'_>) -> Vec<Site<'_>> {
    let mut sites = vec![Site {
        node: root,
        parent: root,
        is_term: false,
        is_pattern: false,
        text: root.text(),
    }];
    let mut next = 0;
    while let Some(&outer) = sites.get(next) {
        for (position, node) in outer.node.children().enumerate() {
            let (is_term, is_pattern) = match outer.node.kind() {
                Kind::Binding => (position > 0, position == 0),
                Kind::Alternative | Kind::Generator => (position > 0, false),
                Kind::Signature | Kind::TypeArg => (false, false),
                Kind::Annotated if position > 0 => (false, false),
                _ => (outer.is_term, outer.is_pattern),
            };
            sites.push(Site { node, parent: outer.node, is_term, is_pattern, ..outer });
        }
        next += 1;
    }
    sites
}

fn bytes(node: Node<'_>) -> Range<usize> {
    node.range().start as usize..node.range().end as usize
}

fn is_argument(site: Site<'_>) -> bool {
    site.is_term
        && site.parent.kind() == Kind::Apply
        && site.parent.range().start < site.node.range().start
}

/// Blanks keep the columns of what follows, so that one mistake does not become two.
fn blank(node: Node<'_>) -> Edit {
    (bytes(node), " ".repeat(node.text().chars().count()))
}

fn omit(site: Site<'_>, fits: bool) -> Option<Vec<Edit>> {
    (fits && !site.node.text().contains('\n')).then(|| vec![blank(site.node)])
}

fn unwrap(site: Site<'_>, fits: bool) -> Option<Vec<Edit>> {
    let Range { start, end } = bytes(site.node);
    let is_wrapped = site.node.kind() == Kind::Paren
        && matches!(site.node.first().kind(), Kind::Apply | Kind::Chain);
    let edits = vec![(start..start + 1, " ".to_owned()), (end.max(1) - 1..end, " ".to_owned())];
    (fits && is_wrapped && site.parent.kind() == Kind::Apply).then_some(edits)
}

fn respell(site: Site<'_>, pairs: &[(&str, &str)]) -> Option<Vec<Edit>> {
    let (_, new) = pairs.iter().find(|&&(old, _)| site.is_term && old == site.node.text())?;
    Some(vec![(bytes(site.node), (*new).to_owned())])
}

/// Whether a node is on one line, so that its columns do not matter.
fn is_short(node: Node<'_>) -> bool {
    !node.text().contains('\n')
}

fn let_for_bind(site: Site<'_>) -> Option<Vec<Edit>> {
    if site.node.kind() != Kind::Generator || site.parent.kind() != Kind::Do || !is_short(site.node)
    {
        return None;
    }
    let (pattern, action) = site.node.pair()?;
    Some(vec![(bytes(site.node), format!("let {} = {}", pattern.text(), action.text()))])
}

fn bind_for_let(site: Site<'_>) -> Option<Vec<Edit>> {
    if site.node.kind() != Kind::LetStatement
        || site.parent.kind() != Kind::Do
        || !is_short(site.node)
    {
        return None;
    }
    let (pattern, side) = site.node.first().first().pair()?;
    let text = format!("{} <- {}", pattern.text(), side.first().text());
    (pattern.kind() != Kind::Apply).then(|| vec![(bytes(site.node), text)])
}

/// `x` for `f x` or `f $ x`.
fn omit_function(site: Site<'_>, names: &[&str]) -> Option<Vec<Edit>> {
    let mut parts = site.node.parts();
    let name = parts.next()?.name()?.base;
    let argument = match (site.node.kind(), parts.next()?, parts.next()) {
        (Kind::Apply, argument, None) => argument,
        (Kind::Chain, dollar, Some(argument)) if dollar.text() == "$" => argument,
        _ => return None,
    };
    let edit = (bytes(site.node).start..bytes(argument).start, String::new());
    (site.is_term && names.contains(&name) && is_short(site.node)).then(|| vec![edit])
}

/// Another name of the same call is passed at its end.
fn extra_argument(site: Site<'_>) -> Option<Vec<Edit>> {
    let end = bytes(site.parent).end;
    let fits = is_argument(site) && site.node.kind() == Kind::VarId && is_short(site.parent);
    fits.then(|| vec![(end..end, format!(" {}", site.node.text()))])
}

/// Rewrites the last two arguments of a call.
fn rearrange(site: Site<'_>, write: fn(&str, &str) -> String) -> Option<Vec<Edit>> {
    if !site.is_term || site.node.kind() != Kind::Apply || !is_short(site.node) {
        return None;
    }
    let [_, .., left, right] = Vec::from_iter(site.node.parts())[..] else { return None };
    let edit = (bytes(left).start..bytes(right).end, write(left.text(), right.text()));
    (left.kind() != Kind::TypeArg && right.kind() != Kind::TypeArg).then(|| vec![edit])
}

/// Takes out one of the pragmas, and may put it below the header. Each token of the header stands for one.
fn pragma(site: Site<'_>, is_moved: bool) -> Option<Vec<Edit>> {
    if site.parent.kind() != Kind::Header && site.parent.kind() != Kind::Import {
        return None;
    }
    let starts = Vec::from_iter(site.text.match_indices("{-# LANGUAGE").map(|(at, _)| at));
    let start = *starts.get(bytes(site.node).start.checked_rem(starts.len())?)?;
    let line = site.text[start..]
        .lines()
        .next()
        .filter(|line| line.ends_with("#-}") && !line.contains("CPP"))?;
    let end = bytes(site.parent).end;
    let mut edits = vec![(start..start + line.len(), String::new())];
    edits.extend(is_moved.then(|| (end..end, format!("\n{line}"))));
    (start < end).then_some(edits)
}

fn no_forall(site: Site<'_>) -> Option<Vec<Edit>> {
    if site.node.kind() != Kind::Forall || site.parent.kind() != Kind::Signature {
        return None;
    }
    let (binders, body) = site.node.pair()?;
    Some(vec![(bytes(binders).start..bytes(body).start, String::new())])
}

/// Moves an item of a block one column to either side.
fn misalign(site: Site<'_>) -> Option<Vec<Edit>> {
    if !matches!(site.parent.kind(), Kind::Do | Kind::Decls | Kind::Case)
        || !site.node.kind().is_part()
    {
        return None;
    }
    let start = bytes(site.node).start;
    let before = site.text[..start].strip_suffix(' ')?;
    let edit = if start.is_multiple_of(2) {
        (start..start, " ".to_owned())
    } else {
        (start - 1..start, String::new())
    };
    before.trim_end_matches(' ').ends_with('\n').then(|| vec![edit])
}

/// Transposes two letters.
fn misspell(site: Site<'_>) -> Option<Vec<Edit>> {
    let name = site.node.text();
    let fits = site.is_term && site.node.kind() == Kind::VarId && name.len() > 4 && name.is_ascii();
    fits.then(|| {
        vec![(bytes(site.node), [&name[..2], &name[3..4], &name[2..3], &name[4..]].concat())]
    })
}

fn not_derived(site: Site<'_>) -> Option<Vec<Edit>> {
    if site.parent.kind() != Kind::Deriving || site.node.kind() != Kind::Tuple {
        return None;
    }
    let mut classes = Vec::from_iter(site.node.parts().map(Node::text));
    let position = bytes(site.node).start.checked_rem(classes.len())?;
    classes.remove(position);
    Some(vec![(bytes(site.node), format!("({})", classes.join(", ")))])
}

#[cfg(test)]
mod tests {
    use tyfam_syntax::{Extensions, Mode, parse};

    use super::{MISTAKES, sites};

    const PROGRAM: &str = "{-# LANGUAGE GADTs #-}\nmodule M where\n\
        data T = T deriving (Eq, Show)\n\
        f :: forall a. Maybe a -> IO ()\n\
        f (Just x) = do\n  line <- lift (g x x)\n  let size = show line\n\
        \x20 pure $ if size /= line then size <> line else lines (h x)\n";

    #[test]
    fn every_mistake_can_be_planted() {
        let tree = parse(PROGRAM, Mode::Module, Extensions::default());
        let sites = sites(tree.root());
        for (name, mistake) in MISTAKES {
            assert!(sites.iter().any(|&site| mistake(site).is_some()), "{name}");
        }
    }
}
