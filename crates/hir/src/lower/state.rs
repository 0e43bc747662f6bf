//! What every stage has: the file, its extensions, and what has been found wrong with it.

use rustc_hash::FxHashSet;
use tyfam_diagnostics::{Diagnostic, Edit, FileId, Span};
use tyfam_syntax::{Extension, Extensions, Node};

use super::notes::{NameNote, Notes, SpliceNotes};
use crate::problem::{Duplicate, Malformed, Misuse, Problem};
use crate::scope::nearest;
use crate::{Completeness, Referent, Source, Usage};

/// A module that is being lowered, with the state of each stage.
pub(crate) struct Lower<'a, Names, Types, Terms> {
    pub(super) file: FileId,
    pub(super) root: Node<'a>,
    pub(super) extensions: Extensions,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) completeness: Completeness,
    /// Names whose absence an earlier error explains, so that it is not reported.
    pub(super) explained: FxHashSet<&'a str>,
    /// There are none unless an index is asked for.
    pub(super) notes: Option<Notes<'a>>,
    /// The names in the top-level splice that is being lowered.
    pub(super) splice_notes: Option<SpliceNotes<'a>>,
    /// Whether top-level splices are run. Otherwise the parser has reported them.
    pub(super) has_splices: bool,
    pub(super) globals: Names,
    pub(super) types: Types,
    pub(super) terms: Terms,
}

impl<'a, Names, Types, Terms> Lower<'a, Names, Types, Terms> {
    pub(super) fn new(source: Source<'a>, globals: Names, types: Types, terms: Terms) -> Self {
        Lower {
            file: source.file,
            root: source.parse.root(),
            extensions: source.parse.extensions(),
            diagnostics: Vec::new(),
            completeness: Completeness::Checkable,
            explained: FxHashSet::default(),
            notes: source
                .with_index
                .then(|| Notes { is_brief: source.is_index_brief, ..Notes::default() }),
            splice_notes: None,
            has_splices: source.parse.is_grafted(),
            globals,
            types,
            terms,
        }
    }

    pub(super) fn span(&self, node: Node<'_>) -> Span {
        let range = node.range();
        Span::new(self.file, range.start, range.end)
    }

    pub(super) fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub(super) fn rules(&self) -> &'static tyfam_release::Rules {
        self.extensions.release().rules()
    }

    /// Whether `@a` may bind a variable in a clause or a declaration's head, given the extension.
    pub(super) fn knows_type_abstractions(&self) -> bool {
        self.extensions.release().has_extension(Extension::TypeAbstractions)
    }

    /// Reports a missing `TypeApplications` where the parser could not tell `@t` from a binder.
    pub(super) fn require_type_applications(&mut self, argument: Node<'_>) {
        if self.has(Extension::TypeAbstractions) && self.knows_type_abstractions() {
            self.require(Extension::TypeApplications, argument, "a type argument");
        }
    }

    pub(super) fn report(&mut self, node: Node<'_>, problem: impl Problem) {
        self.report_at(self.span(node), problem);
    }

    pub(super) fn report_at(&mut self, span: Span, problem: impl Problem) {
        self.diagnostics.push(problem.at(span));
    }

    /// Reports a declaration that has to be left out, which makes the module's types unreliable.
    pub(super) fn malformed(&mut self, node: Node<'_>, problem: Malformed) {
        self.report(node, problem);
        self.completeness = Completeness::Incomplete;
    }

    /// Notes that an instance of `head` is left out. That spoils nothing more if `head` is lost too.
    pub(super) fn lose_instance(&mut self, head: Node<'_>) {
        if head.name().is_none_or(|it| !self.explained.contains(it.base)) {
            self.completeness = Completeness::Incomplete;
        }
    }

    pub(super) fn duplicate(&mut self, span: Span, first: Option<Span>, problem: Duplicate) {
        let mut error = problem.at(span);
        if let Some(first) = first {
            error = error.with_label(first, "the first is here");
        }
        self.diagnostics.push(error);
    }

    /// Reports a second declaration about one name. GHC puts that error on the first.
    pub(super) fn repeated(&mut self, first: Node<'_>, second: Node<'_>, problem: Duplicate) {
        let error = problem.at(self.span(first));
        self.diagnostics.push(error.with_label(self.span(second), "another is here"));
    }

    /// Reports that `what` needs `extension`, unless that is on.
    pub(super) fn require(&mut self, extension: Extension, node: Node<'_>, what: &'static str) {
        if !self.has(extension) {
            self.report(node, Misuse::NeedsExtension { what, extension });
        }
    }

    /// Suggestions are slow to find, so a module with very many errors gets no more.
    pub(super) fn may_suggest(&self) -> bool {
        self.diagnostics.len() < 100
    }

    /// Suggests the one of `names` that the name `written` may be a slip for.
    pub(super) fn with_nearest<'n>(
        &self,
        error: Diagnostic,
        written: &str,
        names: impl Iterator<Item = &'n str>,
    ) -> Diagnostic {
        match if self.may_suggest() { nearest(written, names) } else { None } {
            Some(meant) => {
                self.with_respelling(error, format!("did you mean `{meant}`?"), written, meant)
            }
            None => error,
        }
    }

    /// Adds a hint, with its edit if the text of the error ends in the name `written`.
    pub(super) fn with_respelling(
        &self,
        error: Diagnostic,
        hint: String,
        written: &str,
        meant: &str,
    ) -> Diagnostic {
        let span = error.span;
        let text = self.root.text().get(span.start as usize..span.end as usize).unwrap_or("");
        let is_word =
            |name: &str| name.ends_with(|it: char| it.is_alphanumeric() || "_'".contains(it));
        match text.trim_end_matches([')', '`', ' ']).strip_suffix(written) {
            Some(before) if is_word(written) == is_word(meant) => {
                let start = span.start + before.len() as u32;
                let name = Span::new(span.file, start, start + written.len() as u32);
                error.with_fix(hint, [Edit::replace(name, meant)])
            }
            _ => error.with_hint(hint),
        }
    }

    /// Notes for the index a name that is written at `span`.
    pub(super) fn note_name(&mut self, span: Span, referent: Referent, usage: Usage) {
        self.note(NameNote { span, referent, usage, implied_under: None });
    }

    fn note(&mut self, note: NameNote<'a>) {
        if let Some(splice) = &mut self.splice_notes {
            splice.names.push((note, splice.is_quoted));
        }
        if let Some(notes) = &mut self.notes {
            notes.names.push(note);
        }
    }

    /// Says whether the names that follow are in an untyped quote, and returns whether the last ones were.
    pub(super) fn note_quoting(&mut self, is_quoted: bool) -> bool {
        self.splice_notes
            .as_mut()
            .is_some_and(|splice| std::mem::replace(&mut splice.is_quoted, is_quoted))
    }

    /// Notes for the index a name that the syntax at `span` stands for.
    pub(super) fn note_implied(
        &mut self,
        span: Span,
        qualifier: &'a str,
        referent: Referent,
        usage: Usage,
    ) {
        self.note(NameNote { span, referent, usage, implied_under: Some(qualifier) });
    }

    /// Runs `body` for names that are implied and not written.
    pub(super) fn unindexed<R>(&mut self, body: impl FnOnce(&mut Self) -> R) -> R {
        let notes = self.notes.take();
        let result = body(self);
        self.notes = notes;
        result
    }
}
