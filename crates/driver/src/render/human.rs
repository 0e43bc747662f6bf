//! Diagnostics with their source, drawn by ariadne.

use std::fmt::{Debug, Display, Write};
use std::ops::Range;

use ariadne::{Color, Config, IndexType, Label, ReportKind};
use rustc_hash::FxHashMap;
use tyfam_diagnostics::{Diagnostic, FileId, Severity, Span};
use tyfam_source::{Source, Sources};

use super::text::{is_unprintable, location, one_line, printable, severity_name};

/// A line longer than this is not shown.
const LONGEST_LINE: usize = 400;

/// A file as it is drawn: safe to print, and without the lines that an `#include` added.
struct Listing {
    name: String,
    text: ariadne::Source,
    /// Where each line of the source starts in `text`, if it is fit to be shown.
    line_starts: Vec<Option<usize>>,
}

impl Listing {
    fn new(source: &Source) -> Listing {
        // Each stand-in has as many bytes as what it stands for, so that spans still fit.
        let stand_in =
            |c: char| if is_unprintable(c) { ['?', '¿', '\u{fffd}'][c.len_utf8() - 1] } else { c };
        let (mut text, mut line_starts) = (String::new(), Vec::new());
        let mut start = 0;
        for (index, line) in source.text.split('\n').enumerate() {
            let is_added = source.is_added(index);
            let (written_in, _) = source.place(start as u32);
            let is_included = written_in != source.path;
            start += line.len() + 1;
            let is_shown =
                !is_added && !is_included && line.len() <= LONGEST_LINE && !source.text.is_empty();
            line_starts.push(is_shown.then_some(text.len()));
            if is_shown {
                text.extend(line.chars().map(stand_in));
            }
            text.extend((!is_added).then_some('\n'));
        }
        Listing { name: one_line(&source.path.to_string_lossy()), text: text.into(), line_starts }
    }
}

/// The listings of the files that have been drawn so far.
#[derive(Default)]
pub(super) struct Listings(FxHashMap<FileId, Listing>);

type Place = (FileId, Range<usize>);

impl Listings {
    /// Where a span is in its file's listing, if both of its ends are shown.
    fn place(&mut self, sources: &Sources, span: Span) -> Option<Place> {
        let source = &sources[span.file];
        let listing = self.0.entry(span.file).or_insert_with(|| Listing::new(source));
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, start) = source.line(offset);
            Some(listing.line_starts[line]? + offset as usize - start)
        });
        Some((span.file, start?..end?))
    }
}

impl ariadne::Cache<FileId> for &Listings {
    type Storage = String;

    fn fetch(&mut self, file: &FileId) -> Result<&ariadne::Source, impl Debug> {
        self.0.get(file).map(|listing| &listing.text).ok_or("no such listing")
    }

    fn display<'a>(&self, file: &'a FileId) -> Option<impl Display + 'a> {
        self.0.get(file).map(|listing| listing.name.clone())
    }
}

pub(super) fn render(
    sources: &Sources,
    listings: &mut Listings,
    diagnostic: &Diagnostic,
    is_coloured: bool,
) -> String {
    let mut labels: Vec<(Span, &str)> =
        diagnostic.labels.iter().map(|it| (it.span, it.message.as_str())).collect();
    if labels.iter().all(|&(span, _)| span != diagnostic.span) {
        labels.insert(0, (diagnostic.span, "here"));
    }
    // The title is written here, since ariadne colours a custom one even when colour is off.
    let title = format!("{}[{}]", severity_name(diagnostic.severity), diagnostic.code.0);
    let title = ariadne::Fmt::fg(title, is_coloured.then_some(colour(diagnostic.severity)));
    let mut out = format!("{title}: {}\n", printable(&diagnostic.message));
    match draw(sources, listings, diagnostic, labels.clone(), is_coloured) {
        Some(drawing) => drawing.lines().skip(1).for_each(|it| out.extend([it.trim_end(), "\n"])),
        None => labels.iter().for_each(|&(span, text)| {
            let _ = writeln!(out, "  {}: {}", location(sources, span), printable(text));
        }),
    }
    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    for (kind, text) in notes.chain(diagnostic.hints.iter().map(|hint| ("hint", hint))) {
        let _ = writeln!(out, "  {kind}: {}", printable(text).replace('\n', "\n        "));
    }
    out + "\n"
}

fn colour(severity: Severity) -> Color {
    match severity {
        Severity::Error => Color::Red,
        Severity::Warning => Color::Yellow,
        _ => Color::Magenta,
    }
}

/// The labelled source under a line of title, unless a label is on a line that is not shown.
fn draw(
    sources: &Sources,
    listings: &mut Listings,
    diagnostic: &Diagnostic,
    mut labels: Vec<(Span, &str)>,
    is_coloured: bool,
) -> Option<String> {
    // Ariadne starts a new frame whenever a label is above the one before.
    labels.sort_by_key(|&(span, _)| (span.file != diagnostic.span.file, span));
    let config =
        Config::new().with_color(is_coloured).with_index_type(IndexType::Byte).with_tab_width(8);
    let place = listings.place(sources, diagnostic.span)?;
    let mut report = ariadne::Report::build(ReportKind::Error, place).with_config(config);
    for (span, text) in labels {
        let label = Label::new(listings.place(sources, span)?).with_message(one_line(text));
        let is_primary = span == diagnostic.span;
        report.add_label(label.with_color(if is_primary {
            colour(diagnostic.severity)
        } else {
            Color::Blue
        }));
    }
    let mut drawn = Vec::new();
    report.finish().write(&*listings, &mut drawn).ok()?;
    String::from_utf8(drawn).ok()
}
