//! Splices in a real GHC: the one that `TYFAM_TEST_GHC` names, or else `ghc`. These run under `--ignored`.

#![cfg(unix)]

mod support;

use std::process::Command;

use support::Folder;

const HEADER: &str = "{-# LANGUAGE TemplateHaskell, QuasiQuotes #-}\nmodule User where\n\
                      import Language.Haskell.TH\nimport Language.Haskell.TH.Syntax\nimport System.Exit\n";
const MAKER: &str = "{-# LANGUAGE TemplateHaskell #-}\nmodule Maker where\n\
                     import Language.Haskell.TH\nimport Language.Haskell.TH.Quote\n\
                     text :: QuasiQuoter\ntext = QuasiQuoter stringE (litP . stringL) undefined undefined\n\
                     twice :: Code Q Int -> Code Q Int\ntwice n = [|| $$n + $$n ||]\n";

fn ghc() -> String {
    let ghc = std::env::var("TYFAM_TEST_GHC").unwrap_or("ghc".to_owned());
    assert!(
        Command::new(&ghc).arg("--version").output().is_ok(),
        "these tests need GHC, and there is no `{ghc}`"
    );
    ghc
}

/// The exit status of a command on `User.hs`, and all that it says.
fn run(folder: &Folder, arguments: &str) -> (i32, String) {
    let mut command = folder.command(&format!("{arguments} --strict --with-ghc {} User.hs", ghc()));
    let output = command
        .envs(std::env::var_os("PATH").map(|path| ("PATH", path)))
        .env("LANG", "C.UTF-8")
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stderr, output.stdout].concat()).unwrap(),
    )
}

/// The body starts on line 6.
fn project(body: &str) -> Folder {
    Folder::with(&[("User.hs", &format!("{HEADER}{body}\n")), ("Maker.hs", MAKER)])
}

#[test]
#[ignore = "needs GHC"]
fn every_kind_of_splice_is_expanded_into_haskell_that_ghc_accepts() {
    let folder = project(
        "import Maker\n\
         data Pair a = Pair { left :: a, right :: $([t| Bool |]) }\n\
         do { TyConI (DataD _ _ _ _ [RecC _ fields] _) <- reify ''Pair; [d| size :: Int; size = $(lift (length fields)) |] }\n\
         do { TyConI (DataD _ _ [_, _] _ [NormalC c [_, _]] _) <- reify ''(,); [d| pair = $(conE c) 'a' |] }\n\
         pure [ValD (VarP (mkName [text|made|])) (NormalB (LitE (CharL $(lift 'm')))) []]\n\
         four = $$(twice [|| size ||])\n\
         greet [text|hello|] $([p| Just _ |]) = [text|é|]",
    );
    assert_eq!(run(&folder, "check --run-code"), (0, "checked 2 modules: no errors\n".to_owned()));
    let (status, expanded) = run(&folder, "expand");
    assert!(status == 0 && expanded.contains("size = 2") && !expanded.contains('$'), "{expanded}");
    folder.write("User.hs", expanded);
    let mut compile = Command::new(ghc());
    assert!(
        compile
            .args(["-fno-code", "-v0", "User.hs"])
            .current_dir(folder.path(""))
            .status()
            .unwrap()
            .success()
    );
}

#[test]
#[ignore = "needs GHC"]
fn a_splice_that_misbehaves_gets_one_error_and_the_next_still_runs() {
    let folder = project(
        "a = $(let spin n = if n < (0 :: Integer) then [| () |] else spin (n + 1) in spin 0)\n\
         b = $(runIO exitFailure)\n\
         c = $(runIO getLine >>= stringE)\n\
         d = $(stringE (replicate 3000000 'd'))\n\
         e = $(pure (LamE [] (TupE [Just undefined])))\n\
         f = $(runIO (putStrLn \"Idle\") >> [| not 'f' |])",
    );
    let (status, said) =
        run(&folder, "check --run-code --format short --splice-timeout 10 --splice-size 1");
    let expected = [
        "not finished after 10 s",
        "ExitFailure",
        "end of file",
        "more than 1 MiB",
        "undefined",
        "type-mismatch",
    ];
    assert!(status == 1 && said.lines().count() == expected.len(), "{said}");
    for ((line, piece), number) in said.lines().zip(expected).zip(6..) {
        assert!(line.starts_with(&format!("User.hs:{number}:")) && line.contains(piece), "{said}");
    }
}

#[test]
#[ignore = "needs GHC"]
fn splices_share_state_add_declarations_and_depend_on_files() {
    let folder = project(
        "putQ 'q' >> addModFinalizer (reportWarning \"finished\") >> pure []\n\
         q = $(getQ >>= maybe (fail \"lost\") (litE . charL))\n\
         n = $(newName \"added\" >>= \\n -> addTopDecls [ValD (VarP n) (NormalB (LitE (CharL 'n'))) []] >> varE n)\n\
         r = $(recover [| 'r' |] (reify (mkName \"absent\") >> [| () |]))\n\
         f = $(addDependentFile \"letter\" >> runIO (readFile \"letter\") >>= varE . mkName)\n\
         all4 = [q, n, r, f]",
    );
    folder.write("letter", "q");
    for arguments in ["check --run-code", "check"] {
        let (status, said) = run(&folder, arguments);
        assert!(status == 0 && said.contains("finished") && !said.contains("by GHC"), "{said}");
    }
    folder.write("letter", "not");
    assert_eq!(run(&folder, "check").0, 3);
    assert_eq!(run(&folder, "check --run-code").0, 1);
}

#[test]
#[ignore = "needs GHC"]
fn what_only_ghc_knows_is_left_to_ghc() {
    let folder = project(
        "{-# ANN a 'a' #-}\na = ()\npure []\nb = $(reifyAnnotations (AnnLookupName 'a) >>= stringE)",
    );
    assert_eq!(
        run(&folder, "check --run-code"),
        (0, "checked 1 module, 1 of them by GHC: no errors\n".to_owned())
    );
}
