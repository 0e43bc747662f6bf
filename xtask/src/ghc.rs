//! An installed GHC 9.6.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// What makes GHC's language tyfam's: the extensions that only permit more.
const EXTENSIONS: &str = "TypeFamilies TypeFamilyDependencies GADTs NoMonoLocalBinds DataKinds \
    FunctionalDependencies DefaultSignatures LambdaCase MultiWayIf DerivingStrategies BangPatterns \
    BinaryLiterals ConstrainedClassMethods ConstraintKinds DeriveDataTypeable DeriveFoldable \
    DeriveFunctor DeriveGeneric DeriveTraversable EmptyCase EmptyDataDeriving \
    ExistentialQuantification FlexibleContexts FlexibleInstances GeneralisedNewtypeDeriving \
    ImportQualifiedPost InstanceSigs NamedFieldPuns NumericUnderscores PostfixOperators RankNTypes \
    StandaloneDeriving TupleSections TypeApplications TypeOperators UnicodeSyntax";

#[derive(clap::Args)]
pub(crate) struct Ghc {
    /// The GHC 9.6 to run
    #[arg(long = "ghc", value_name = "PROGRAM", default_value = "ghc-9.6")]
    program: PathBuf,
}

impl Ghc {
    pub(crate) fn command(&self) -> Command {
        Command::new(&self.program)
    }

    /// GHC set to type-check tyfam's language, in at most 4 GiB.
    pub(crate) fn checker(&self) -> Command {
        let mut command = self.command();
        command.args(["+RTS", "-M4g", "-RTS", "-fno-code", "-fdiagnostics-color=never"]);
        command.args(EXTENSIONS.split_whitespace().map(|name| format!("-X{name}")));
        command
    }

    /// What GHC prints for these arguments, with which it must succeed.
    pub(crate) fn output(&self, arguments: &[&str]) -> Result<String> {
        let output = self.command().args(arguments).output();
        let output = output.with_context(|| {
            format!("cannot run {}; name GHC 9.6 with --ghc", self.program.display())
        })?;
        ensure!(
            output.status.success(),
            "GHC failed:\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}
