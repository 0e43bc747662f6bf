//! Reads the interfaces of installed packages in full.

use std::collections::HashSet;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::Result;
use tyfam_interface::Names;

use crate::ghc::Ghc;
use crate::shelf::Shelf;

/// Decode and import every declaration and instance of the installed packages, and check its kinds
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Only these packages
    packages: Vec<String>,
    /// In how many random orders each module's types are imported again, and compared
    #[arg(long, value_name = "N", default_value = "3")]
    orders: usize,
    /// What the orders follow from
    #[arg(long, default_value = "0")]
    seed: u64,
    #[command(flatten)]
    ghc: Ghc,
}

pub(crate) fn run(Arguments { packages, orders, seed, ghc }: &Arguments) -> Result<ExitCode> {
    let names = Arc::new(Names::new(ghc.release()?));
    let mut modules = 0;
    let mut declarations = 0;
    let mut instances = 0;
    let mut faults = 0;
    let mut rng = fastrand::Rng::with_seed(*seed);
    let installed = ghc.packages(&names)?;
    let chosen = installed.iter().filter(|it| packages.is_empty() || packages.contains(&it.name));
    let units: HashSet<_> = chosen.map(|it| it.unit.clone()).collect();
    let shelf =
        Shelf::new(&names, installed.into_iter().flat_map(|it| it.interfaces).map(Arc::new));
    for interface in shelf.all().into_iter().filter(|it| units.contains(names.unit(it.module()))) {
        modules += 1;
        declarations += interface.defined().len();
        instances += interface.instance_keys().count();
        let mut found = crate::kinds::faults(shelf.clone(), interface);
        found.extend(crate::orders::faults(shelf.clone(), interface, *orders, &mut rng));
        for fault in interface.damage().map(|it| &it.0).into_iter().chain(&found) {
            println!("{fault}");
            faults += 1;
        }
    }
    println!(
        "{modules} modules, {declarations} declarations, {instances} instances, {faults} faults"
    );
    Ok(ExitCode::from(u8::from(faults > 0)))
}
