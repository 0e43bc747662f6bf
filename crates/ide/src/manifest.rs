//! Adding a dependency or a module to a `.cabal` file or a `package.yaml`, in the style that it has.

use tyfam_diagnostics::{Edit, Span};
use tyfam_source::Source;

/// A line that is neither blank nor a comment.
#[derive(Clone, Copy)]
struct Line<'a> {
    start: usize,
    text: &'a str,
}

impl<'a> Line<'a> {
    fn margin(self) -> &'a str {
        &self.text[..self.text.len() - self.text.trim_start().len()]
    }

    fn end(self) -> usize {
        self.start + self.text.len()
    }

    /// What follows the colon, if it starts the field `name`.
    fn value_of(self, name: &str) -> Option<&'a str> {
        let (key, value) = self.text.split_once(':')?;
        key.trim().eq_ignore_ascii_case(name).then_some(value)
    }
}

fn lines<'a>(text: &'a str, comment: &'a str) -> Vec<Line<'a>> {
    let mut start = 0;
    let all = text.split_inclusive('\n').map(|line| {
        start += line.len();
        Line { start: start - line.len(), text: line.trim_end() }
    });
    all.filter(|line| !line.text.is_empty() && !line.text.trim_start().starts_with(comment))
        .collect()
}

/// The lines after the first that are indented further.
fn nested<'l, 'a>(lines: &'l [Line<'a>]) -> &'l [Line<'a>] {
    let count =
        lines[1..].iter().take_while(|line| line.margin().len() > lines[0].margin().len()).count();
    &lines[1..=count]
}

/// What the items of a field stand apart by.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Separator {
    Comma,
    /// White space, unless the field has commas already.
    Optional,
}

/// Where to insert what, so that a field of the section at `heading` ends with `item`.
fn extend_section(
    text: &str,
    heading: usize,
    field: &str,
    item: &str,
    separator: Separator,
) -> Option<(usize, String)> {
    let all = lines(text, "--");
    let mut start = all.iter().position(|line| line.end() > heading)?;
    // The main library has no name of its own, and is known by the package's.
    if all[start].text.contains(':') || !all[start].margin().is_empty() {
        let is_library = |line: &Line<'_>| {
            line.text
                .split("--")
                .next()
                .unwrap_or_default()
                .trim_end()
                .eq_ignore_ascii_case("library")
        };
        start = all.iter().position(is_library)?;
    }
    let section = nested(&all[start..]);
    let margin = section.first()?.margin();
    let is_field = |line: &Line<'_>| line.margin() == margin && line.value_of(field).is_some();
    let Some(position) = section.iter().position(is_field) else {
        return Some((section.last()?.end(), format!("\n{margin}{field}: {item}")));
    };
    let first = section[position];
    let value = first.value_of(field)?;
    let more = nested(&section[position..]);
    let has_commas = separator == Separator::Comma
        || more.iter().chain([&first]).any(|it| it.text.contains(','));
    let Some(&last) = more.last() else {
        let added = match value.trim() {
            "" => format!(" {item}"),
            value if value.ends_with(',') => format!(" {item},"),
            _ if has_commas => format!(", {item}"),
            _ => format!("\n{}{item}", " ".repeat(first.text.len() - value.trim_start().len())),
        };
        return Some((first.end(), added));
    };
    let own = last.margin();
    let added = match last.text.trim_start() {
        line if line.starts_with(',') => format!("\n{own}, {item}"),
        line if line.ends_with(',') => format!("\n{own}{item},"),
        _ if has_commas => format!(",\n{own}{item}"),
        _ => format!("\n{own}{item}"),
    };
    Some((last.end(), added))
}

/// Where to insert what, so that every component of a `package.yaml` depends on `package`.
fn extend_dependencies(text: &str, package: &str) -> Option<(usize, String)> {
    let all = lines(text, "#");
    let is_field =
        |line: &Line<'_>| line.margin().is_empty() && line.value_of("dependencies").is_some();
    let Some(position) = all.iter().position(is_field) else {
        return Some((all.last()?.end(), format!("\n\ndependencies:\n- {package}")));
    };
    let first = all[position];
    let value = first.value_of("dependencies")?.trim();
    let is_inside = |line: &&Line<'_>| line.text.starts_with([' ', '-']);
    let items = Vec::from_iter(all[position + 1..].iter().take_while(is_inside));
    match (items.first(), items.last()) {
        _ if value.ends_with(']') => {
            let comma = if value.trim_matches(['[', ']', ' ']).is_empty() { "" } else { ", " };
            Some((first.end() - 1, format!("{comma}{package}")))
        }
        (Some(item), Some(last)) if item.text.trim_start().starts_with('-') => {
            Some((last.end(), format!("\n{}- {package}", item.margin())))
        }
        (Some(item), Some(last)) if value.is_empty() && item.text.contains(':') => {
            Some((last.end(), format!("\n{}{package}: {{}}", item.margin())))
        }
        (None, _) if !value.is_empty() && !value.contains(['"', '\'', '#', '{']) => {
            Some((first.end(), format!(", {package}")))
        }
        _ => None,
    }
}

fn is_cabal(source: &Source) -> bool {
    source.path.extension().is_some_and(|suffix| suffix == "cabal")
}

fn insertion(heading: Span, (at, text): (usize, String)) -> Edit {
    Edit::replace(Span::new(heading.file, at as u32, at as u32), text)
}

/// The edit that makes the component at `heading` depend on `package`.
pub(crate) fn add_dependency(source: &Source, heading: Span, package: &str) -> Option<Edit> {
    let found = if is_cabal(source) {
        extend_section(
            &source.text,
            heading.start as usize,
            "build-depends",
            package,
            Separator::Comma,
        )
    } else {
        extend_dependencies(&source.text, package)
    };
    Some(insertion(heading, found?))
}

/// The edit that lists `module` in a field of the component at `heading`. hpack finds modules itself.
pub(crate) fn add_module(
    source: &Source,
    heading: Span,
    field: &str,
    module: &str,
) -> Option<Edit> {
    if !is_cabal(source) {
        return None;
    }
    let found =
        extend_section(&source.text, heading.start as usize, field, module, Separator::Optional)?;
    Some(insertion(heading, found))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::apply;

    fn with_dependency(name: &str, text: &str) -> String {
        let source = Source::new(name.into(), text.to_owned());
        apply(text, &[add_dependency(&source, Span::default(), "new").unwrap()])
    }

    #[test]
    fn a_dependency_is_added_in_the_style_of_the_others() {
        for (before, after) in [
            ("  build-depends: base\n  a: b", "  build-depends: base, new\n  a: b"),
            (
                "  build-depends:\n    , base\n  -- c",
                "  build-depends:\n    , base\n    , new\n  -- c",
            ),
            ("  Build-Depends: a,\n     b", "  Build-Depends: a,\n     b,\n     new"),
            (
                "  if x\n    build-depends: a\nflag f",
                "  if x\n    build-depends: a\n  build-depends: new\nflag f",
            ),
        ] {
            assert_eq!(
                with_dependency("p.cabal", &format!("library\n{before}")),
                format!("library\n{after}")
            );
        }
        for (before, after) in [
            ("dependencies: [base]\n", "dependencies: [base, new]\n"),
            ("dependencies:\n- base\nlibrary: {}\n", "dependencies:\n- base\n- new\nlibrary: {}\n"),
            ("name: p\n", "name: p\n\ndependencies:\n- new\n"),
        ] {
            assert_eq!(with_dependency("package.yaml", before), after);
        }
    }
}
