//! `bindings MODULE.wasm FOLDER` writes the module there, with the JavaScript that loads it and its types.
//!
//! It is a program of its own so that `cargo xtask check` need not build the generator.

use anyhow::{Context, Result};

fn main() -> Result<()> {
    let mut arguments = std::env::args_os().skip(1);
    let module = arguments.next().context("no module is named")?;
    let folder = arguments.next().context("no folder is named")?;
    let mut generator = wasm_bindgen_cli_support::Bindgen::new();
    generator
        .input_path(module)
        .out_name("checker")
        .typescript(true)
        .omit_default_module_path(true);
    generator.remove_name_section(true).web(true)?.generate(folder)
}
