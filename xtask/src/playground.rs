//! Builds the playground, and serves it.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use crate::dist::{notices, output_of, workspace};

const TARGET: &str = "wasm32-unknown-unknown";
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

/// Build the playground in crates/playground/web/site, and serve it on this machine
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Only build it
    #[arg(long)]
    no_serve: bool,
    /// The port to serve it on
    #[arg(long, default_value = "8000")]
    port: u16,
}

pub(crate) fn web_folder() -> PathBuf {
    workspace().join("crates/playground/web")
}

/// Runs a script of the page's `package.json`.
pub(crate) fn script(name: &str) -> Command {
    let mut npm = Command::new(NPM);
    npm.current_dir(web_folder()).args(["run", "--silent", name]);
    npm
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// The compiler for WebAssembly: `WASM_RUSTC`, or else the usual one.
fn compiler() -> Result<PathBuf> {
    let rustc = PathBuf::from(std::env::var_os("WASM_RUSTC").unwrap_or("rustc".into()));
    let libraries =
        output_of(Command::new(&rustc).args(["--print", "target-libdir", "--target", TARGET]))?;
    ensure!(
        Path::new(libraries.trim()).is_dir(),
        "the playground needs Rust's library for WebAssembly. Run `rustup target add {TARGET}`, or install \
         conda-forge's `rust` and `rust-std-{TARGET}` and put that rustc in WASM_RUSTC"
    );
    Ok(rustc)
}

pub(crate) fn build() -> Result<()> {
    let rustc = compiler()?;
    output_of(Command::new(NPM).arg("--version"))
        .context("the playground needs Node.js 20 or later, with npm")?;
    let cargo = || {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(workspace());
        cargo
    };
    let folder = workspace().join("target/wasm");
    let mut compile = cargo();
    compile.args(["build", "--locked", "--package", "tyfam-playground", "--profile", "playground"]);
    succeed(compile.args(["--target", TARGET, "--target-dir"]).arg(&folder).env("RUSTC", rustc))?;

    let module = folder.join(TARGET).join("playground/tyfam_playground.wasm");
    let mut bind = cargo();
    bind.args(["run", "--quiet", "--locked", "--package", "bindings", "--"]);
    succeed(bind.arg(module).arg(web_folder().join("generated")))?;

    let licences = notices::of_dependencies("tyfam-playground", TARGET)?;
    std::fs::write(web_folder().join("generated/THIRD-PARTY"), licences)?;

    let installed = web_folder().join("node_modules/.package-lock.json");
    let changed = |path: &Path| path.metadata().and_then(|metadata| metadata.modified()).ok();
    if changed(&installed) < changed(&web_folder().join("package-lock.json")) {
        succeed(Command::new(NPM).current_dir(web_folder()).args([
            "ci",
            "--no-audit",
            "--no-fund",
        ]))?;
    }
    succeed(&mut script("build"))
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    build()?;
    if !arguments.no_serve {
        succeed(script("serve").arg(arguments.port.to_string()))?;
    }
    Ok(ExitCode::SUCCESS)
}
