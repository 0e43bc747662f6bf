//! Snapshots of the trees of `test-data/syntax`, and what holds of every tree.

use std::fs;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tyfam_syntax::{Extensions, Kind, Mode, Parse, parse};

fn programs(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { programs(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|it| it == "hs")).collect()
}

fn test_data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-data")
}

/// The tree has the text, each problem is a range of it, and nothing is given up silently.
fn parse_losslessly(text: &str, mode: Mode) -> Parse {
    parse_with(text, mode, Extensions::default())
}

fn parse_with(text: &str, mode: Mode, extensions: Extensions) -> Parse {
    let parse = parse(text, mode, extensions);
    assert_eq!(parse.syntax().to_string(), text);
    for problem in parse.problems() {
        assert!(text.get(problem.range.start as usize..problem.range.end as usize).is_some());
    }
    assert!(!parse.root().has(Kind::Error) || !parse.problems().is_empty(), "{text}");
    parse
}

#[test]
fn trees_match_their_snapshots() {
    let paths = programs(&test_data().join("syntax"));
    assert!(!paths.is_empty());
    for path in paths {
        let parse = parse_losslessly(&fs::read_to_string(&path).unwrap(), Mode::Module);
        expect_test::expect_file![path.with_extension("tree")].assert_eq(&parse.outline());
    }
}

#[test]
fn every_prefix_of_every_test_program_parses() {
    for path in programs(&test_data()) {
        let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
        // A top-level declaration is parsed alike whatever comes before it, but for the pragmas.
        let pragmas = &text[..text.find("module ").unwrap_or(0)];
        for paragraph in text.split_inclusive("\n\n") {
            for (end, _) in paragraph.char_indices() {
                parse_losslessly(&[pragmas, &paragraph[..end]].concat(), Mode::Module);
            }
        }
    }
}

const PIECES: &str = "( ) [ ] { } , ; ` ' \" \\ .. :: = | <- -> => @ ! ~ - * . _ # ? {- -} {-# #-} -- \
    case class data default deriving do else family forall foreign if import in infixl instance \
    let module newtype of pattern role then type via where given wanted INLINE RULES \
    (# #) [| |] [|| ||] [d| [t| [q| (| |) $ $$ '' % ⊸ -< proc static by using group ?x M.do 1# \
    x y T M.x M.T + :+ 1 0x 1e 2.5 'a' é λ → \u{fffd}";

const SYNTAX: &str = "MagicHash UnboxedTuples TemplateHaskell QuasiQuotes Arrows LinearTypes \
    ImplicitParams StaticPointers TransformListComp QualifiedDo OverloadedRecordDot";

fn token_soup() -> impl Strategy<Value = String> {
    let piece = prop::sample::select(PIECES.split_whitespace().collect::<Vec<_>>());
    let gap = prop::sample::select(&["", " ", " ", " ", "\n", "\n  ", "\t"][..]);
    let pairs = prop::collection::vec((piece, gap), 0..40);
    pairs.prop_map(|pairs| pairs.into_iter().flat_map(<[&str; 2]>::from).collect())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_parses(text in prop_oneof![4 => token_soup(), 1 => any::<String>()]) {
        for mode in [Mode::Module, Mode::Entailment, Mode::Type] {
            parse_losslessly(&text, mode);
        }
        let extensions = SYNTAX.split(' ').try_fold(Extensions::default(), Extensions::with_flag);
        parse_with(&text, Mode::Boot, extensions.unwrap());
    }
}
