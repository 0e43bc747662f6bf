//! Diagnostics with their source, drawn by ariadne.

use std::fmt::{Debug, Display, Write};
use std::ops::Range;

use ariadne::{Color, Config, IndexType, Label, ReportKind};
use tyfam_diagnostics::{Diagnostic, FileId, Severity, Span};

use super::{is_unprintable, location, one_line, printable, severity_name};
use crate::sources::{Source, Sources};

/// A line longer than this is not shown.
const LONGEST_LINE: usize = 400;

/// The lines of one file from the first that a label touches to the last.
struct Excerpt {
    file: FileId,
    name: String,
    start: usize,
    text: ariadne::Source,
}

impl Excerpt {
    fn new(file: FileId, source: &Source, cover: Span) -> Excerpt {
        let start = source.line(cover.start).1;
        let text = &source.text[start..line_end(source, cover.end)];
        // Each stand-in has as many bytes as what it stands for, so that spans still fit.
        let stand_in =
            |c: char| if is_unprintable(c) { ['?', '¿', '\u{fffd}'][c.len_utf8() - 1] } else { c };
        let text: String = text.chars().map(stand_in).chain([' ']).collect();
        let skipped = source.position(cover.start).line as usize - 1;
        let text = ariadne::Source::from(text).with_display_line_offset(skipped);
        Excerpt { file, name: one_line(&source.path.to_string_lossy()), start, text }
    }
}

fn line_end(source: &Source, offset: u32) -> usize {
    let rest = source.text.get(offset as usize..).unwrap_or("");
    source.text.len() - rest.len() + rest.find('\n').unwrap_or(rest.len())
}

struct Excerpts(Vec<Excerpt>);

impl Excerpts {
    fn of(sources: &Sources, spans: impl Iterator<Item = Span>) -> Excerpts {
        let mut covers: Vec<Span> = Vec::new();
        for span in spans {
            match covers.iter_mut().find(|cover| cover.file == span.file) {
                Some(cover) => *cover = cover.cover(span),
                None => covers.push(span),
            }
        }
        Excerpts(
            covers.into_iter().map(|it| Excerpt::new(it.file, &sources[it.file], it)).collect(),
        )
    }

    fn place(&self, span: Span) -> (usize, Range<usize>) {
        let index = self.0.iter().position(|excerpt| excerpt.file == span.file).unwrap_or(0);
        let start = self.0[index].start;
        (index, span.start as usize - start..span.end as usize - start)
    }
}

impl ariadne::Cache<usize> for &Excerpts {
    type Storage = String;

    fn fetch(&mut self, index: &usize) -> Result<&ariadne::Source, impl Debug> {
        self.0.get(*index).map(|excerpt| &excerpt.text).ok_or("no such excerpt")
    }

    fn display<'a>(&self, index: &'a usize) -> Option<impl Display + 'a> {
        self.0.get(*index).map(|excerpt| excerpt.name.clone())
    }
}

pub(super) fn render(sources: &Sources, diagnostic: &Diagnostic, is_coloured: bool) -> String {
    let mut labels: Vec<(Span, &str)> =
        diagnostic.labels.iter().map(|it| (it.span, it.message.as_str())).collect();
    if labels.iter().all(|&(span, _)| span != diagnostic.span) {
        labels.insert(0, (diagnostic.span, "here"));
    }
    let is_drawable = |&(span, _): &(Span, &str)| {
        let source = &sources[span.file];
        let is_short = |at| line_end(source, at) - source.line(at).1 <= LONGEST_LINE;
        !source.text.is_empty() && is_short(span.start) && is_short(span.end)
    };
    let title = format!("{}[{}]", severity_name(diagnostic.severity), diagnostic.code.0);
    let mut out = if labels.iter().all(is_drawable) {
        draw(sources, diagnostic, &title, labels, is_coloured)
    } else {
        let places = labels
            .iter()
            .map(|&(span, text)| format!("  {}: {}\n", location(sources, span), printable(text)));
        format!("{title}: {}\n{}", printable(&diagnostic.message), places.collect::<String>())
    };
    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    for (kind, text) in notes.chain(diagnostic.hints.iter().map(|hint| ("hint", hint))) {
        let _ = writeln!(out, "  {kind}: {}", printable(text).replace('\n', "\n        "));
    }
    out + "\n"
}

fn draw(
    sources: &Sources,
    diagnostic: &Diagnostic,
    title: &str,
    mut labels: Vec<(Span, &str)>,
    is_coloured: bool,
) -> String {
    let colour = match diagnostic.severity {
        Severity::Error => Color::Red,
        Severity::Warning => Color::Yellow,
        _ => Color::Magenta,
    };
    // Ariadne starts a new frame whenever a label is above the one before.
    labels.sort_by_key(|&(span, _)| (span.file != diagnostic.span.file, span));
    let excerpts = Excerpts::of(sources, labels.iter().map(|it| it.0));
    let labels = labels.into_iter().map(|(span, text)| {
        let colour = if span == diagnostic.span { colour } else { Color::Blue };
        Label::new(excerpts.place(span)).with_message(one_line(text)).with_color(colour)
    });
    let config =
        Config::new().with_color(is_coloured).with_index_type(IndexType::Byte).with_tab_width(8);
    let report = ariadne::Report::build(ReportKind::Error, excerpts.place(diagnostic.span));
    let mut drawn = Vec::new();
    let _ = report.with_config(config).with_labels(labels).finish().write(&excerpts, &mut drawn);
    // The title is written here, since ariadne colours a custom one even when colour is off.
    let title =
        if is_coloured { ariadne::Fmt::fg(title, colour).to_string() } else { title.to_owned() };
    let mut out = format!("{title}: {}\n", printable(&diagnostic.message));
    String::from_utf8_lossy(&drawn)
        .lines()
        .skip(1)
        .for_each(|line| out.extend([line.trim_end(), "\n"]));
    out
}
