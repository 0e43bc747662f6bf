//! Reads the interfaces of installed packages in full.

use std::process::ExitCode;
use std::sync::Arc;

use anyhow::Result;
use tyfam_interface::Names;

use crate::installed::GhcPkg;

/// Decode every declaration and instance of the installed packages
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Only these packages
    packages: Vec<String>,
    #[command(flatten)]
    ghc_pkg: GhcPkg,
}

pub(crate) fn run(Arguments { packages, ghc_pkg }: &Arguments) -> Result<ExitCode> {
    let names = Arc::<Names>::default();
    let (mut modules, mut declarations, mut instances, mut faults) = (0, 0, 0, 0);
    let installed = ghc_pkg.packages(&names)?.into_iter();
    let chosen = installed.filter(|it| packages.is_empty() || packages.contains(&it.name));
    for interface in chosen.flat_map(|it| it.interfaces) {
        interface.fingerprint();
        modules += 1;
        declarations += interface.defined().len();
        instances += interface.instance_keys().count();
        if let Some(damage) = interface.damage() {
            println!("{}", damage.0);
            faults += 1;
        }
    }
    println!(
        "{modules} modules, {declarations} declarations, {instances} instances, {faults} faults"
    );
    Ok(ExitCode::from(u8::from(faults > 0)))
}
