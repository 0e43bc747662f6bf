//! Characters and pragmas that the lexer passes over.
//!
//! Most of these warnings are on by default, so each looks at the text before it walks the tokens.

use tyfam_diagnostics::Span;
use tyfam_release::Warning;

use crate::outline::Outline;
use crate::sink::Sink;

const PRAGMA_OPENING: &str = "{-#";
/// The pragmas that count only before a module's header.
const HEADER_PRAGMAS: [&str; 5] =
    ["INCLUDE", "LANGUAGE", "OPTIONS", "OPTIONS_GHC", "OPTIONS_HADDOCK"];
/// Those that GHC knows and the lexer takes for comments.
#[rustfmt::skip]
const SILENT_PRAGMAS: [&str; 13] = [
    "CFILES", "COLUMN", "CONTRACT", "CTYPE", "LINE", "NOUNPACK", "OPTIONS_CATCH", "OPTIONS_DERIVE",
    "OPTIONS_HUGS", "OPTIONS_JHC", "OPTIONS_NHC98", "OPTIONS_YHC", "UNPACK",
];

pub(crate) fn check(outline: &Outline<'_>, sink: &mut Sink) {
    if sink.wants(Warning::Tabs) {
        tabs(outline, sink);
    }
    if sink.on.has_any(&[Warning::UnrecognisedPragmas, Warning::MisplacedPragmas]) {
        pragmas(outline, sink);
    }
    if sink.wants(Warning::UnicodeBidirectionalFormatCharacters) {
        directions(outline, sink);
    }
}

/// The text as it is written, without expansions.
fn written<'a>(outline: &Outline<'a>) -> &'a str {
    outline.root.text()
}

fn span_at(outline: &Outline<'_>, start: usize, length: usize) -> Span {
    Span::new(outline.module.file, start as u32, (start + length) as u32)
}

/// The positions between tokens that are in no comment. A block comment's opening is among them.
fn outside_comments(outline: &Outline<'_>) -> impl Iterator<Item = usize> {
    let text = written(outline).as_bytes();
    let tokens = outline.root.tokens().filter(|token| !token.is_generated());
    let ranges = tokens.map(|token| token.range().start as usize..token.range().end as usize);
    let mut done = 0;
    ranges.chain(std::iter::once(text.len()..text.len())).flat_map(move |token| {
        let start = std::mem::replace(&mut done, token.end);
        uncommented(text.get(start..token.start).unwrap_or_default()).map(move |at| start + at)
    })
}

/// The same within one stretch of white space and comments.
fn uncommented(gap: &[u8]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    let mut next = 0;
    std::iter::from_fn(move || {
        loop {
            let at = next;
            let is_outside = depth == 0;
            match &gap[at..] {
                [] => return None,
                [b'{', b'-', ..] => (depth, next) = (depth + 1, at + 2),
                [b'-', b'}', ..] if depth > 0 => (depth, next) = (depth - 1, at + 2),
                rest @ ([b'-', b'-', ..] | [b'#', ..]) if is_outside => {
                    next += rest.iter().position(|&byte| byte == b'\n')?;
                }
                _ => next += 1,
            }
            if is_outside {
                return Some(at);
            }
        }
    })
}

/// One warning stands for all the tabs outside comments and literals.
fn tabs(outline: &Outline<'_>, sink: &mut Sink) {
    let text = written(outline);
    if text.contains('\t')
        && let Some(at) = outside_comments(outline).find(|&at| text.as_bytes()[at] == b'\t')
    {
        sink.warn(Warning::Tabs, span_at(outline, at, 1), "this file has tabs, starting here");
    }
}

/// What is wrong with the pragma that opens at `at`, if one does and that is a comment.
fn pragma_fault(text: &str, at: usize, header_end: usize) -> Option<(Warning, &str)> {
    let body = text.get(at..)?.strip_prefix(PRAGMA_OPENING)?.trim_start();
    let word = &body[..body.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(body.len())];
    let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
    if is_among(&HEADER_PRAGMAS) {
        return (at >= header_end).then_some((Warning::MisplacedPragmas, word));
    }
    let is_known = is_among(&SILENT_PRAGMAS) || is_among(tyfam_syntax::PARSED_PRAGMAS);
    (!is_known).then_some((Warning::UnrecognisedPragmas, word))
}

fn pragmas(outline: &Outline<'_>, sink: &mut Sink) {
    let text = written(outline);
    let header_end =
        outline.root.tokens().next().map_or(text.len(), |first| first.range().start as usize);
    let mut openings = memchr::memmem::find_iter(text.as_bytes(), PRAGMA_OPENING);
    if openings.all(|at| pragma_fault(text, at, header_end).is_none()) {
        return;
    }
    for at in outside_comments(outline) {
        let Some((warning, word)) = pragma_fault(text, at, header_end) else { continue };
        let span = span_at(outline, at, PRAGMA_OPENING.len());
        let message = match warning {
            Warning::MisplacedPragmas => format!("`{word}` does nothing below the module's header"),
            _ => format!("GHC has no pragma `{word}`"),
        };
        sink.warn(warning, span, message);
    }
}

/// One warning stands for all the characters that reorder the text around them.
fn directions(outline: &Outline<'_>, sink: &mut Sink) {
    let text = written(outline);
    let reorders =
        |character: char| matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.is_ascii()
        && let Some((at, character)) =
            text.char_indices().find(|&(_, character)| reorders(character))
    {
        let code = u32::from(character);
        let message = format!("U+{code:04X} can make code look different from what it is");
        let span = span_at(outline, at, character.len_utf8());
        sink.warn(Warning::UnicodeBidirectionalFormatCharacters, span, message);
    }
}
