//! How an engine checks, and what it is asked of the modules that the user named.

use tyfam_diagnostics::FileId;

/// What holds for as long as an engine lives.
#[derive(Clone, Debug, Default)]
pub struct Config {
    /// The solver's options.
    pub solver: tyfam_solve::Options,
    /// Whether the roots are entailment problems, and not modules.
    pub reads_problems: bool,
    /// Whether it will check more than once.
    pub is_lasting: bool,
    /// Whether it uses the results on its host's shelves, and adds to them.
    pub keeps_results: bool,
    /// Whether to leave memory unfreed, which saves time if the process is about to end.
    pub leaks: bool,
}

impl Config {
    /// Whether a result may be wanted again, so that what it depends on must be noted.
    pub(crate) fn remembers(&self) -> bool {
        self.is_lasting || self.keeps_results
    }

    /// Frees something large, unless the process is about to end.
    pub fn discard<T>(&self, garbage: T) {
        if self.leaks {
            std::mem::forget(garbage);
        }
    }
}

/// What is wanted of each root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Answer {
    /// Only whether it is accepted.
    #[default]
    Verdict,
    /// Its core, as text.
    Core,
    /// The signatures of its values, as text.
    Signatures,
    /// Its text, with what each splice gives in place of the splice.
    Expansion,
    /// The checked module itself, for further questions.
    Module,
}

/// What is asked of the roots.
#[derive(Clone, Debug, Default)]
pub struct Inquiry {
    /// What is wanted of each.
    pub answer: Answer,
    /// A type to lower in the scope of the first: the file that stands for it, and its text.
    pub query: Option<(FileId, String)>,
}
