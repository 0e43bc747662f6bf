//! Packages the VS Code extension.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const VERSION: &str = env!("CARGO_PKG_VERSION");
const FILES: [&str; 4] = ["README.md", "grammar.json", "language.json", "out/extension.js"];

const CONTENT_TYPES: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".md" ContentType="text/markdown"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
"#;

/// Package the VS Code extension; needs npm
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Where to put it
    #[arg(long, value_name = "DIR", default_value = "target/dist")]
    out: PathBuf,
}

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let source = Path::new(ROOT).join("crates/lsp/vscode");
    npm(&source, &["ci", "--silent", "--no-audit", "--no-fund"])?;
    npm(&source, &["run", "--silent", "build"])?;
    let mut package: Value = serde_json::from_slice(&fs::read(source.join("package.json"))?)?;
    package["version"] = VERSION.into();
    package["license"] = env!("CARGO_PKG_LICENSE").into();

    let mut zip = Zip::default();
    zip.add("[Content_Types].xml", CONTENT_TYPES.as_bytes());
    zip.add("extension.vsixmanifest", manifest(&package).as_bytes());
    zip.add("extension/package.json", format!("{package:#}\n").as_bytes());
    zip.add("extension/LICENSE.txt", licences(&source)?.as_bytes());
    for file in FILES {
        zip.add(&format!("extension/{file}"), &fs::read(source.join(file))?);
    }
    let path = arguments.out.join(format!("tyfam-{VERSION}.vsix"));
    fs::create_dir_all(&arguments.out)?;
    fs::write(&path, zip.finish()).with_context(|| format!("cannot write {}", path.display()))?;
    println!("{}", path.display());
    Ok(ExitCode::SUCCESS)
}

fn npm(folder: &Path, arguments: &[&str]) -> Result<()> {
    let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    let status = command.args(arguments).current_dir(folder).status().context("cannot run npm")?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

fn manifest(package: &Value) -> String {
    let [name, publisher, description, engine] =
        ["/name", "/publisher", "/description", "/engines/vscode"]
            .map(|it| package.pointer(it).and_then(Value::as_str).unwrap_or_default());
    format!(
        r#"<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="{name}" Version="{VERSION}" Publisher="{publisher}"/>
    <DisplayName>{name}</DisplayName>
    <Description>{description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="{engine}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
"#
    )
}

/// tyfam's licences, and those of the packages that are bundled in the extension.
fn licences(source: &Path) -> Result<String> {
    let mut text = String::new();
    for own in ["LICENSE-MIT", "LICENSE-APACHE"] {
        text += &fs::read_to_string(Path::new(ROOT).join(own))?;
    }
    let lock: Value = serde_json::from_slice(&fs::read(source.join("package-lock.json"))?)?;
    let packages = lock["packages"].as_object().context("the lock file lists no packages")?;
    for (folder, _) in
        packages.iter().filter(|(folder, it)| !folder.is_empty() && it["dev"] != true)
    {
        let mut files =
            ["LICENSE", "LICENSE.md", "License.txt"].iter().map(|it| source.join(folder).join(it));
        let licence = files.find_map(|it| fs::read_to_string(it).ok());
        let licence = licence.with_context(|| format!("{folder} has no licence"))?;
        text += &format!("\n\n# {}\n\n{licence}", folder.trim_start_matches("node_modules/"));
    }
    Ok(text)
}

/// A ZIP archive of a few small files, which are stored as they are.
#[derive(Default)]
struct Zip {
    entries: Vec<u8>,
    directory: Vec<u8>,
    count: u16,
}

impl Zip {
    fn add(&mut self, name: &str, content: &[u8]) {
        const NEEDED_VERSION: u16 = 10;
        const FIRST_DAY_OF_1980: u16 = 0x21;
        let mut checksum = flate2::Crc::new();
        checksum.update(content);
        let size = content.len() as u32;
        let header = [
            [NEEDED_VERSION, 0, 0, 0, FIRST_DAY_OF_1980].map(u16::to_le_bytes).concat(),
            [checksum.sum(), size, size].map(u32::to_le_bytes).concat(),
            [name.len() as u16, 0].map(u16::to_le_bytes).concat(),
        ]
        .concat();
        let offset = (self.entries.len() as u32).to_le_bytes();
        let name = name.as_bytes();
        let made_by = NEEDED_VERSION.to_le_bytes();
        let listed = [b"PK\x01\x02", &made_by[..], &header, &[0; 10], &offset, name];
        self.directory.extend(listed.concat());
        self.entries.extend([b"PK\x03\x04", &header[..], name, content].concat());
        self.count += 1;
    }

    fn finish(self) -> Vec<u8> {
        let counts = [0, 0, self.count, self.count].map(u16::to_le_bytes).concat();
        let place = [self.directory.len(), self.entries.len()].map(|it| (it as u32).to_le_bytes());
        [&self.entries[..], &self.directory, b"PK\x05\x06", &counts, &place.concat(), &[0; 2]]
            .concat()
    }
}
