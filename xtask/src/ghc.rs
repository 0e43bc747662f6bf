//! An installed GHC.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tyfam_driver::Options;
use tyfam_release::Release;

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
    /// The GHC to run, whose ghc-pkg is beside it
    #[arg(long = "with-ghc", alias = "ghc", value_name = "PROGRAM", default_value = "ghc-9.6")]
    program: PathBuf,
}

impl Ghc {
    pub(crate) fn command(&self) -> Command {
        Command::new(&self.program)
    }

    /// Its `ghc-pkg`: `ghc-pkg-9.10` for `ghc-9.10`.
    pub(crate) fn package_tool(&self) -> Command {
        let name = self.program.file_name().unwrap_or_default().to_string_lossy();
        Command::new(self.program.with_file_name(name.replacen("ghc", "ghc-pkg", 1)))
    }

    pub(crate) fn release(&self) -> Result<Release> {
        let version = self.output(&["--numeric-version"])?;
        version.parse().with_context(|| format!("this is GHC {version}"))
    }

    /// The options with which tyfam follows this GHC.
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.with_ghc = Some(self.program.clone());
        options
    }

    /// The same options, as arguments of tyfam.
    pub(crate) fn flags(&self) -> [&OsStr; 2] {
        ["--with-ghc".as_ref(), self.program.as_os_str()]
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
            format!("cannot run {}; name GHC with --with-ghc", self.program.display())
        })?;
        ensure!(
            output.status.success(),
            "GHC failed:\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}
