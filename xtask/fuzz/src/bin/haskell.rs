//! Parsing, which must be lossless, and lowering.

#![no_main]

use tyfam_diagnostics::FileId;
use tyfam_hir::{Resolver, Source};
use tyfam_syntax::{Extensions, Mode, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = parse(text, Mode::Module, Extensions::default());
    assert_eq!(parse.syntax().to_string(), text);
    let lowered = Resolver::default().lower(Source::new(FileId(0), &parse), &|_| None);
    for span in lowered.diagnostics.iter().map(|diagnostic| diagnostic.span) {
        assert!(text.get(span.start as usize..span.end as usize).is_some());
    }
});
