//! Defining and expanding macros.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tyfam_release::Release;

use super::fault::Fault;
use super::lines::{Lines, SEAM, quotation};
use super::packages::Packages;

/// How many bytes one file's macros and includes may go through.
const BUDGET: usize = 64 << 20;
const MAX_DEPTH: usize = 200;

/// How the names start of the macros that are made only when they are used.
const ON_DEMAND: [&[u8; 4]; 3] = [b"MIN_", b"TOOL", b"VERS"];

// The roles of a byte, as bits.
const IN_WORD: u8 = 1;
const MAY_START: u8 = 2;
const UNUSUAL: u8 = 4;

/// The role of each byte before any macro is defined.
const ROLES: [u8; 256] = {
    let mut roles = [UNUSUAL; 256];
    let mut byte = SEAM as u8 + 1;
    while byte.is_ascii() {
        roles[byte as usize] = match byte {
            b'M' | b'T' | b'V' => IN_WORD | MAY_START,
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => IN_WORD,
            _ => 0,
        };
        byte += 1;
    }
    roles
};

#[derive(Debug)]
struct Macro {
    /// `None` for an object-like macro.
    parameters: Option<Vec<String>>,
    body: String,
}

pub(super) struct Macros<'a> {
    /// `None` for one that has been undefined.
    table: FxHashMap<String, Option<Arc<Macro>>>,
    /// Gives the macros for versions, which are made only when they are used.
    packages: &'a dyn Packages,
    /// For each first byte, a bit for each length that the name of a macro has had.
    lengths: [u64; 256],
    roles: [u8; 256],
    spent: usize,
    /// What `__LINE__` stands for.
    pub(super) line: usize,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The word that `text` starts with, which may be empty, and the rest.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()))
}

/// A word or a quotation, or else whatever comes before the next one; and the rest.
fn split_piece(text: &str) -> (&str, &str) {
    match text.chars().next() {
        Some('"' | '\'') => text.split_at(quotation(text)),
        Some(c) if is_word(c) => split_word(text),
        _ => {
            text.split_at(text.find(|c| is_word(c) || c == '"' || c == '\'').unwrap_or(text.len()))
        }
    }
}

/// The arguments after a `(`, and what follows their `)`, if that is in `text`.
fn split_arguments(text: &str) -> Option<(Vec<&str>, &str)> {
    let mut arguments = Vec::new();
    let mut start = 0;
    let mut at = 0;
    let mut depth = 0;
    loop {
        match (text.as_bytes().get(at)?, depth) {
            (b'"' | b'\'', _) => at += quotation(&text[at..]) - 1,
            (b'(', _) => depth += 1,
            (b')', 1..) => depth -= 1,
            (b')' | b',', 0) => {
                arguments.push(&text[start..at]);
                start = at + 1;
                if text[at..].starts_with(')') {
                    return Some((arguments, &text[start..]));
                }
            }
            _ => {}
        }
        at += 1;
    }
}

/// Why the expansion of a line stopped.
enum Stop {
    /// The arguments of a macro go on past it.
    Unfinished,
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Fault {
        match stop {
            Stop::Unfinished => Fault::UnclosedArguments,
            Stop::Fault(fault) => fault,
        }
    }
}

impl Macro {
    /// Tests that a version, given as so many arguments, is at most `version`.
    fn at_least(version: &str, components: usize) -> Macro {
        let parameters: Vec<String> = (0..components).map(|index| format!("p{index}")).collect();
        let pairs: Vec<_> =
            parameters.iter().zip(version.split('.').chain(std::iter::repeat("0"))).collect();
        let body = pairs.iter().rfold("1".to_owned(), |rest, (p, v)| {
            format!("(({p}) < {v} || ({p}) == {v} && {rest})")
        });
        Macro { parameters: Some(parameters), body }
    }
}

impl<'a> Macros<'a> {
    /// What GHC defines.
    pub(super) fn predefined(release: Release, packages: &'a dyn Packages) -> Macros<'a> {
        let mut macros = Macros {
            table: FxHashMap::default(),
            packages,
            lengths: [0; 256],
            roles: ROLES,
            spent: 0,
            line: 0,
        };
        macros.note_name("__LINE__");
        for (name, body) in super::platform::PREDEFINED.map(split_word) {
            macros.insert(name, None, body.trim().to_owned());
        }
        let (system, machine) = packages.platform();
        for role in ["HOST", "BUILD"] {
            macros.insert(&format!("{system}_{role}_OS"), None, "1".into());
            macros.insert(&format!("{machine}_{role}_ARCH"), None, "1".into());
        }
        macros.insert("__GLASGOW_HASKELL__", None, release.cpp_version().to_string());
        let installed = packages.compiler();
        // A GHC of another series has no say in the macros of this one.
        let is_of_release = installed.parse() == Ok(release);
        let version = if is_of_release { &installed } else { release.bundled_version() };
        let patch = version.split('.').nth(2).unwrap_or("0");
        macros.insert("__GLASGOW_HASKELL_PATCHLEVEL1__", None, patch.to_owned());
        macros.insert("__GLASGOW_HASKELL_FULL_VERSION__", None, format!("\"{version}\""));
        let at_least = Some(Arc::new(Macro::at_least(version, 4)));
        macros.table.insert("MIN_VERSION_GLASGOW_HASKELL".to_owned(), at_least);
        macros
    }

    fn note_name(&mut self, name: &str) {
        self.lengths[usize::from(name.as_bytes()[0])] |= 1 << name.len().min(63);
        self.roles[usize::from(name.as_bytes()[0])] |= MAY_START;
    }

    /// Whether a line surely stays as it is. Most do, and this is much faster than expanding them.
    pub(super) fn is_plain(&self, line: &str) -> bool {
        let bytes = line.as_bytes();
        let mut previous = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            let role = self.roles[usize::from(byte)];
            let after_word = (previous & IN_WORD) * MAY_START;
            if role & !after_word & (MAY_START | UNUSUAL) != 0 && self.is_suspect(&bytes[at..]) {
                return false;
            }
            previous = role;
        }
        true
    }

    /// Whether some text may start with the name of a macro, or with a byte that needs more care.
    fn is_suspect(&self, text: &[u8]) -> bool {
        let is_in_word = |&&byte: &&u8| self.roles[usize::from(byte)] & IN_WORD != 0;
        match text.iter().take_while(is_in_word).count() {
            0 => true,
            _ if ON_DEMAND.iter().any(|it| text.starts_with(*it)) => true,
            length => self.lengths[usize::from(text[0])] >> length.min(63) & 1 == 1,
        }
    }

    fn insert(&mut self, name: &str, parameters: Option<Vec<String>>, body: String) {
        self.note_name(name);
        self.table.insert(name.to_owned(), Some(Arc::new(Macro { parameters, body })));
    }

    fn get(&self, name: &str) -> Option<Arc<Macro>> {
        if let Some(found) = self.table.get(name) {
            return found.clone();
        }
        let subject = name.strip_prefix("MIN_").unwrap_or(name);
        let version = match subject.strip_prefix("TOOL_VERSION_") {
            Some(tool) => self.packages.tool_version(&tool.replace('_', "-"))?,
            None => self.packages.version(&subject.strip_prefix("VERSION_")?.replace('_', "-"))?,
        };
        Some(Arc::new(if subject == name {
            Macro { parameters: None, body: format!("\"{version}\"") }
        } else {
            Macro::at_least(&version, 3)
        }))
    }

    /// Follows an option such as `-DNAME=body` or `-UNAME`, and ignores any other.
    pub(super) fn apply_option(&mut self, option: &str) -> Result<(), Fault> {
        if let Some(definition) = option.strip_prefix("-D") {
            let (name, body) = definition.split_once('=').unwrap_or((definition, "1"));
            self.define(&format!("{name} {body}"))?;
        } else if let Some(name) = option.strip_prefix("-U") {
            self.undefine(name);
        }
        Ok(())
    }

    /// Takes what follows `#define`.
    pub(super) fn define(&mut self, definition: &str) -> Result<(), Fault> {
        let (name, mut body) = split_word(definition);
        if name.is_empty() || name.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(Fault::NoMacroName);
        }
        let mut parameters = None;
        if let Some(rest) = body.strip_prefix('(') {
            let list;
            (list, body) = rest.split_once(')').ok_or(Fault::UnclosedParameters)?;
            parameters = Some(list.split(',').map(|it| it.trim().to_owned()).collect());
        }
        self.insert(name, parameters, body.trim().to_owned());
        Ok(())
    }

    pub(super) fn undefine(&mut self, name: &str) {
        self.table.insert(name.to_owned(), None);
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.spent += bytes;
        if self.spent > BUDGET { Err(Fault::LargeExpansion) } else { Ok(()) }
    }

    /// Expands a line, taking more from `lines` while a macro's arguments are open.
    pub(super) fn expand_line(
        &mut self,
        mut line: String,
        lines: &mut Lines<'_>,
    ) -> Result<String, Fault> {
        loop {
            let mut out = String::with_capacity(line.len());
            match self.expand(&line, &mut Vec::new(), 0, &mut out) {
                Err(Stop::Unfinished) => {
                    line.extend([" ", &lines.next()?.ok_or(Stop::Unfinished)?])
                }
                result => return Ok(result.map(|()| out.replace(SEAM, ""))?),
            }
        }
    }

    /// Expands what follows `#if`, with each use of `defined` as 0 or 1.
    pub(super) fn expand_condition(&mut self, condition: &str) -> Result<String, Fault> {
        let mut out = String::new();
        self.expand(condition, &mut vec![IN_CONDITION.to_owned()], 0, &mut out)?;
        Ok(out.replace(SEAM, " "))
    }

    /// `active` has the macros being expanded, which are left alone.
    fn expand(
        &mut self,
        mut text: &str,
        active: &mut Vec<String>,
        depth: usize,
        out: &mut String,
    ) -> Result<(), Stop> {
        self.spend(text.len() + 256)?;
        if depth > MAX_DEPTH {
            return Err(Fault::DeepMacros.into());
        }
        while !text.is_empty() {
            let piece;
            (piece, text) = split_piece(text);
            if piece == "defined" && active.first().is_some_and(|it| it == IN_CONDITION) {
                // Parentheses around the name stay, around the digit.
                let operand = text.trim_start_matches([' ', '\t', '(']);
                let (name, rest) = split_word(operand);
                out.extend([
                    &text[..text.len() - operand.len()],
                    if self.is_defined(name) { "1" } else { "0" },
                ]);
                text = rest;
                continue;
            }
            if piece == "__LINE__" {
                out.push_str(&self.line.to_string());
                continue;
            }
            let found = if active.iter().any(|it| it == piece) { None } else { self.get(piece) };
            let body = match (found.as_deref(), text.trim_start().strip_prefix('(')) {
                (Some(Macro { parameters: None, body }), _) => body.clone(),
                (Some(Macro { parameters: Some(parameters), body }), Some(rest)) => {
                    let arguments;
                    (arguments, text) = split_arguments(rest).ok_or(Stop::Unfinished)?;
                    if arguments.len() != parameters.len() {
                        let problem = Fault::MacroArity {
                            piece: piece.to_string(),
                            parameters: parameters.len(),
                            arguments: arguments.len(),
                        };
                        return Err(problem.into());
                    }
                    let mut values = vec![String::new(); arguments.len()];
                    for (argument, value) in arguments.iter().zip(&mut values) {
                        self.expand(argument, active, depth + 1, value)?;
                    }
                    self.substitute(body, parameters, &values)?
                }
                _ => {
                    out.push_str(piece);
                    continue;
                }
            };
            active.push(piece.to_owned());
            self.expand(&body.replace(SEAM, ""), active, depth + 1, out)?;
            active.pop();
        }
        Ok(())
    }

    /// Parameters are replaced within quotation marks too.
    fn substitute(
        &mut self,
        body: &str,
        parameters: &[String],
        values: &[String],
    ) -> Result<String, Fault> {
        let mut out = String::new();
        for piece in body.split_inclusive(|c| !is_word(c)) {
            let (word, separator) = split_word(piece);
            let position = parameters.iter().position(|it| !word.is_empty() && it == word);
            let value = position.map_or(word, |at| &values[at]);
            self.spend(value.len() + parameters.len())?;
            out.extend([value, separator]);
        }
        Ok(out)
    }
}

/// First among the active macros while a condition is expanded. No macro can have this name.
const IN_CONDITION: &str = "#if";
