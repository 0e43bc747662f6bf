//! Times the playground's examples as WebAssembly and natively.

use std::fs;
use std::time::Instant;

use anyhow::{Result, ensure};
use serde_json::json;
use tyfam_playground::Session;

use super::measure::median;
use crate::dist::output_of;
use crate::files::files_where;
use crate::playground::{build, script, web_folder};

const RUNS: usize = 50;

fn native_milliseconds(request: &str) -> Result<f64> {
    let mut times = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        let answer = Session::default().answer(request);
        times.push(start.elapsed().as_secs_f64() * 1e3);
        ensure!(answer.starts_with(r#"{"answer""#), "{answer}");
    }
    Ok(median(times))
}

/// Each check is the first of a new session, so it opens the library's interfaces too.
pub(super) fn table() -> Result<()> {
    build()?;
    println!("| example | native ms | WebAssembly ms | ratio |\n| --- | ---: | ---: | ---: |");
    let is_module = |path: &std::path::Path| path.extension().is_some_and(|suffix| suffix == "hs");
    for path in files_where(&web_folder().join("examples"), &is_module)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let files = [json!({ "name": name, "text": fs::read_to_string(&path)? })];
        let program =
            json!({ "release": "9.10", "warnings": ["-Wall"], "open": 0, "files": files });
        let request = json!({ "program": program, "question": { "kind": "check" } }).to_string();
        let native = native_milliseconds(&request)?;
        let printed = output_of(script("time").arg(RUNS.to_string()).env("REQUEST", &request))?;
        let wasm: f64 = printed.trim().parse()?;
        println!("| {name} | {native:.2} | {wasm:.2} | {:.1} |", wasm / native);
    }
    Ok(())
}
