//! A file's own pragmas, and the extension that each piece of syntax needs.

use tyfam_syntax::{Extension, Extensions, Mode, ProblemKind, header_flags, parse};

fn problems(text: &str, mode: Mode, extensions: Extensions) -> Vec<ProblemKind> {
    parse(text, mode, extensions).problems().iter().map(|it| it.kind).collect()
}

#[test]
fn strictly_each_feature_needs_its_extension() {
    use Extension::*;
    let strict = Extensions::default().strict().with_flag("Haskell2010").unwrap();
    for (extension, text) in [
        (BangPatterns, "f !x = x"),
        (DataKinds, "type T = P 1"),
        (DataKinds, "type T = '[A]"),
        (DefaultSignatures, "class C a where default f :: a"),
        (DerivingStrategies, "data T = T deriving stock Eq"),
        (EmptyCase, "f x = case x of {}"),
        (ExplicitForAll, "f :: forall a. a"),
        (ExplicitNamespaces, "import M (type (+))"),
        (FunctionalDependencies, "class C a b | a -> b"),
        (GADTSyntax, "data T where A :: T"),
        (ImportQualifiedPost, "import M qualified"),
        (InstanceSigs, "instance C T where f :: T"),
        (KindSignatures, "data T (a :: K)"),
        (LambdaCase, "f = \\case x -> x"),
        (MultiWayIf, "f = if | a -> b"),
        (NamedFieldPuns, "f C {x} = x"),
        (NumericUnderscores, "n = 1_000"),
        (StandaloneDeriving, "deriving instance Eq T"),
        (TupleSections, "f = (, 1)"),
        (TypeApplications, "f = g @T"),
        (TypeFamilies, "type family F a"),
        (TypeFamilies, "instance C T where data D T = D"),
    ] {
        let needs = [ProblemKind::NeedsExtension(extension)];
        assert_eq!(problems(text, Mode::Module, strict), needs, "{text}");
        assert_eq!(problems(text, Mode::Module, strict.with_flag(extension.name()).unwrap()), []);
        assert_eq!(problems(text, Mode::Module, Extensions::default()), [], "{text}");
    }
}

#[test]
fn being_strict_keeps_what_was_chosen() {
    let chosen = Extensions::default().with_flag("Haskell98").unwrap().with_flag("GADTs").unwrap();
    let strict = chosen.strict();
    assert!(strict.has(Extension::GADTSyntax) && strict.has(Extension::NPlusKPatterns));
    assert!(chosen.has(Extension::LambdaCase) && !strict.has(Extension::LambdaCase));
}

#[test]
fn only_a_boot_file_may_leave_equations_out() {
    let text = "type family F a where ..";
    assert_eq!(problems(text, Mode::Boot, Extensions::default()), []);
    assert_eq!(problems(text, Mode::Module, Extensions::default()), [ProblemKind::Syntax]);
}

#[test]
fn extensions_need_commas_between_them() {
    for list in ["GADTs TypeFamilies", "GADTs,", ", GADTs", ""] {
        let text = format!("{{-# LANGUAGE {list} #-}}");
        assert_eq!(problems(&text, Mode::Module, Extensions::default()), [ProblemKind::Syntax]);
    }
    let text = "{-# LANGUAGE GADTs{- why -}, -- so\n#if 1\n CPP\n#endif\n #-}";
    assert_eq!(problems(text, Mode::Module, Extensions::default()), []);
}

#[test]
fn options_are_split_at_spaces_outside_quotes() {
    let text =
        r#"{-# OPTIONS_GHC -DX=(1,2) "-DY=a b" -DZ="c d" -pgmF tool -fno-implicit-prelude #-}"#;
    let flags = header_flags(text);
    let words: Vec<_> = flags.iter().map(|it| it.unquoted()).collect();
    assert_eq!(
        words,
        ["-DX=(1,2)", "-DY=a b", "-DZ=c d", "-pgmF", "tool", "-fno-implicit-prelude"]
    );
    assert_eq!(flags.iter().filter_map(|it| it.extension()).count(), 1);
    let parse = parse(text, Mode::Module, Extensions::default());
    assert!(!parse.extensions().has(Extension::ImplicitPrelude));
}
