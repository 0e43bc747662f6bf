//! Parsing text that is half typed, as if its author had finished it.
//!
//! In `f x = g (x + `, the parser is given `_` and `)` where it stops. Those tokens have no width in the
//! tree, so every position is that of the text as it is.

use std::ops::Range;

use crate::{Extensions, Kind, Mode, Node, Parse, parse};

/// What may be missing, the likeliest first.
const SUPPLEMENTS: [&str; 16] = [
    "`", ")", "]", "}", " #)", " |]", " then", " else", " of", " in", " where", " ->", " =", " _",
    " = _", " x = _",
];
/// The most that is added to one declaration.
const MOST_SUPPLEMENTS: usize = 12;
/// A text with more broken declarations is left as it is after these.
const MOST_DECLARATIONS: usize = 8;

/// Text that is parsed as if it stood at an offset.
#[derive(Clone, Copy)]
struct Supplement {
    at: u32,
    text: &'static str,
}

/// `supplements` are in order of position.
fn supplemented(text: &str, supplements: &[Supplement]) -> String {
    let mut whole = String::with_capacity(text.len() + 8 * supplements.len());
    let mut copied = 0;
    for supplement in supplements {
        whole += &text[copied..supplement.at as usize];
        whole += supplement.text;
        copied = supplement.at as usize;
    }
    whole + &text[copied..]
}

/// Where an offset of the supplemented text is in the text itself.
fn original(offset: u32, supplements: &[Supplement]) -> u32 {
    let mut added = 0;
    for supplement in supplements {
        if offset <= supplement.at + added {
            break;
        }
        added += supplement.text.len() as u32;
        if offset <= supplement.at + added {
            return supplement.at;
        }
    }
    offset - added
}

/// Puts spaces in place of a part of `text`. Its lines stay.
pub fn blank(text: &mut String, range: Range<u32>) {
    let range = range.start as usize..range.end as usize;
    let space = |byte: u8| if byte == b'\n' { '\n' } else { ' ' };
    let spaces = String::from_iter(text[range.clone()].bytes().map(space));
    text.replace_range(range, &spaces);
}

/// The first part of a top-level declaration that does not parse.
fn broken(declaration: Node<'_>) -> Option<Node<'_>> {
    match declaration.kind() {
        Kind::Error => Some(declaration),
        Kind::Class | Kind::Instance => declaration.child(Kind::Decls)?.child(Kind::Error),
        _ => None,
    }
}

/// Where the parser gives up.
#[derive(Clone, Copy)]
struct Stop {
    /// The end of the last token that it took.
    taken: u32,
    /// The end of the token that it refused, if there is one.
    refused: Option<u32>,
}

/// One top-level declaration, with the white space before it on its line.
struct Mender {
    text: String,
    supplements: Vec<Supplement>,
    mode: Mode,
    extensions: Extensions,
}

impl Mender {
    /// Where parsing stops, in the supplemented text.
    fn stop(&self, supplements: &[Supplement]) -> Option<Stop> {
        let tree = parse(&supplemented(&self.text, supplements), self.mode, self.extensions);
        let error = tree.root().parts().find_map(broken)?;
        let problems = tree.beside_splices.as_ref().unwrap_or(&tree.problems);
        let starts = problems.iter().map(|problem| problem.range.start);
        let at = starts.filter(|&start| start >= error.range().start).min();
        let at = at.unwrap_or(error.range().end);
        let taken = error.tokens().take_while(|token| token.range().end <= at).last();
        let refused = error.tokens().find(|token| token.range().end > at);
        Some(Stop {
            taken: taken.map_or(error.range().start, |token| token.range().end),
            refused: refused.map(|token| token.range().end),
        })
    }

    /// Adds the first supplement that the parser takes at `stop`, and says whether there is one.
    fn supplement(&mut self, stop: Stop) -> bool {
        let at = original(stop.taken, &self.supplements);
        let place = self.supplements.partition_point(|earlier| earlier.at <= at);
        let earlier = &self.supplements[..place];
        let start = at + earlier.iter().map(|earlier| earlier.text.len() as u32).sum::<u32>();
        // Any number of holes would pass for arguments.
        let follows_hole = earlier.last().is_some_and(|last| last.at == at && last.text == " _");
        // An item that is being typed in the middle of a list lacks only its comma.
        if let Some(refused) = stop.refused {
            let mut tried = self.supplements.clone();
            tried.insert(place, Supplement { at, text: "," });
            let starts_line = self.text[at as usize..].trim_start_matches(' ').starts_with('\n');
            if starts_line && self.stop(&tried).is_none_or(|next| next.taken > refused) {
                self.supplements = tried;
                return true;
            }
        }
        // A backtick would be taken after any operand, so it may only close another.
        let line = self.text[..at as usize].rsplit('\n').next().unwrap_or_default();
        let is_quoting = line.matches('`').count() % 2 == 1
            && !earlier.iter().any(|earlier| earlier.text == "`");
        for text in SUPPLEMENTS.into_iter().filter(|&text| is_quoting || text != "`") {
            let mut tried = self.supplements.clone();
            tried.insert(place, Supplement { at, text });
            let is_taken = |next: Stop| next.taken >= start + text.len() as u32;
            if !(follows_hole && text == " _") && self.stop(&tried).is_none_or(is_taken) {
                self.supplements = tried;
                return true;
            }
        }
        false
    }

    /// Says whether it has made the declaration parse.
    fn supplement_all(&mut self) -> bool {
        for _ in 0..MOST_SUPPLEMENTS {
            let Some(stop) = self.stop(&self.supplements) else { return true };
            if !self.supplement(stop) {
                return false;
            }
        }
        false
    }

    /// Where nothing can be added, it drops the rest of the line from the token that is refused.
    fn mend(&mut self) -> bool {
        let given = self.supplements.clone();
        for _ in 0..MOST_DECLARATIONS {
            if self.supplement_all() {
                return true;
            }
            self.supplements.clone_from(&given);
            let Some(Stop { taken, refused }) = self.stop(&given) else { return true };
            let start = original(taken, &given);
            let Some(refused) = refused.map(|end| original(end, &given) as usize) else { break };
            let end = self.text[refused..].find('\n').map_or(self.text.len(), |at| refused + at);
            blank(&mut self.text, start..end as u32);
        }
        false
    }
}

/// Whether a guess at the rest of a declaration does no harm. One at a type's could invent a constructor.
fn may_be_mended(declaration: Node<'_>) -> bool {
    let first = declaration.tokens().next().map_or(Kind::Error, Node::kind);
    first.is_part()
        || matches!(first, Kind::LParen | Kind::ModuleKw | Kind::ImportKw)
        || declaration.kind() != Kind::Error
}

/// Where the author meant a declaration to end. An open `{` turns layout off, so the parser may have taken more.
fn intended_end(declaration: Node<'_>, text: &str) -> u32 {
    let starts_line = |token: Node<'_>| text[..token.range().start as usize].ends_with('\n');
    let starts_another = |token: Node<'_>| {
        starts_line(token) && !matches!(token.kind(), Kind::RBrace | Kind::Comma | Kind::Semicolon)
    };
    let tokens =
        Vec::from_iter(declaration.tokens().skip_while(|token| token.kind() != Kind::LBrace));
    let last = tokens.windows(2).find(|pair| starts_another(pair[1])).map(|pair| pair[0]);
    last.unwrap_or(declaration).range().end
}

/// Parses `text`, and finishes the values, imports and header that do not parse. An import or a header that
/// cannot be finished is dropped. If there is a `hole`, a `_` stands in place of those bytes.
pub fn parse_mended(
    text: &str,
    mode: Mode,
    extensions: Extensions,
    hole: Option<Range<u32>>,
) -> Parse {
    let mut text = text.to_owned();
    let mut supplements = Vec::new();
    if let Some(hole) = hole {
        let follows_token = text[..hole.start as usize].ends_with(|c: char| !c.is_whitespace());
        supplements
            .push(Supplement { at: hole.start, text: if follows_token { " _ " } else { "_ " } });
        blank(&mut text, hole);
    }
    let mut tree = parse(&supplemented(&text, &supplements), mode, extensions);
    let given = std::mem::take(&mut supplements);
    let unfinished =
        tree.root().parts().filter(|&part| broken(part).is_some() && may_be_mended(part));
    let unfinished = Vec::from_iter(unfinished.take(MOST_DECLARATIONS));
    let mut left = given.clone();
    for &declaration in &unfinished {
        let start = original(declaration.range().start, &given) as usize;
        let end = original(intended_end(declaration, tree.root().text()), &given) as usize;
        let line = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let inside = left.extract_if(.., |own| (start..=end).contains(&(own.at as usize)));
        let own = Vec::from_iter(inside.map(|own| Supplement { at: own.at - line as u32, ..own }));
        let mut alone = text[line..end].to_owned();
        blank(&mut alone, 0..(start - line) as u32);
        // Alone, it lacks the file's pragmas.
        let extensions = tree.extensions();
        let mut mender = Mender { text: alone, supplements: own, mode, extensions };
        if mender.mend() {
            text.replace_range(start..end, &mender.text[start - line..]);
            let found = mender.supplements.into_iter();
            supplements.extend(found.map(|own| Supplement { at: own.at + line as u32, ..own }));
        } else if declaration.has(Kind::ImportKw) || declaration.has(Kind::ModuleKw) {
            blank(&mut text, start as u32..end as u32);
        }
    }
    supplements.extend(left);
    supplements.sort_by_key(|supplement| supplement.at);
    if !unfinished.is_empty() {
        tree = parse(&supplemented(&text, &supplements), mode, extensions);
    }
    if !supplements.is_empty() {
        narrow(&mut tree, text, &supplements);
    }
    tree
}

/// Makes the tree of the supplemented text into one of `text`.
fn narrow(parse: &mut Parse, text: String, supplements: &[Supplement]) {
    let tree = &mut parse.tree;
    tree.text = text.into();
    for element in tree.elements.iter_mut().chain([&mut tree.written]) {
        element.start = original(element.start, supplements);
        element.end = original(element.end, supplements);
    }
    for problem in parse.problems.iter_mut().chain(parse.beside_splices.iter_mut().flatten()) {
        let Range { start, end } = problem.range;
        problem.range = original(start, supplements)..original(end, supplements);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mended(text: &str) -> Parse {
        parse_mended(text, Mode::Module, Extensions::default(), None)
    }

    #[test]
    fn a_half_typed_value_is_finished_and_keeps_its_text() {
        for text in [
            "f x = g (x + \nh = 1\n",
            "f x = [(x, if x",
            "f x = do\n  y <- g (x\n  case y\nh = 1\n",
            "f x = C { a = x, \n",
            "f x = C { a = x, }\n",
            "f x | x \n",
            "f x",
            "module M (\n  f\n  g,\n) where\nf = 1\n",
            "f x = x { a = x\n\ng\n  :: T\ng y = y { a = y }\n",
            "{-# LANGUAGE LambdaCase, MagicHash #-}\nf = \\case 1# -> (g",
            "f x = (x `div",
            "f = let y = (1\n",
            "f = \\x\n",
            "instance C T where\n  m x = (x\n  n = 1\n",
            "module M (f, \nimport N (a,\nf = 1\n",
        ] {
            let tree = mended(text);
            assert!(tree.problems().is_empty(), "{text}\n{}", tree.outline());
            assert_eq!(tree.syntax().to_string(), text);
        }
    }

    #[test]
    fn what_cannot_be_finished_is_dropped() {
        for text in ["import \nf = 1\n", "f x = g x) 1\n", "f x = g x \"abc\n"] {
            let tree = mended(text);
            let kinds = Vec::from_iter(tree.root().parts().map(Node::kind));
            assert_eq!(kinds, [Kind::Binding], "{text}");
        }
    }

    #[test]
    fn every_prefix_keeps_its_length() {
        let text = "module M (f) where\nimport N (a)\nf é = do\n  let g = [\"s\", (é, 'c')]\n  case g of { _ -> C { a = 1 } }\n";
        for (end, _) in text.char_indices() {
            let hole = Some(end as u32..end as u32);
            for hole in [None, hole] {
                let tree = parse_mended(&text[..end], Mode::Module, Extensions::default(), hole);
                assert_eq!(tree.root().text().len(), end);
            }
        }
    }
}
