//! Reads interface files in full, and lists what each declares.

use std::error::Error;
use std::process::ExitCode;

use tyfam_ghc_interface::Interface;

fn show(path: &std::path::Path) -> Result<(), Box<dyn Error>> {
    let interface = Interface::open(std::fs::read(path)?)?;
    interface.verify()?;
    let module = interface.module();
    println!("module {} of {}, {}", module.name, module.unit, interface.header().abi_hash);
    for (name, _) in interface.binders()? {
        let name = interface.name(name);
        println!("  {:?} {}", name.namespace, name.spelling);
    }
    Ok(())
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args_os().skip(1) {
        if let Err(error) = show(path.as_ref()) {
            eprintln!("cannot read {}: {error}", path.display());
            status = ExitCode::FAILURE;
        }
    }
    status
}
