//! Writing some files as a folder, as a compressed archive of that, and as the archive's checksum.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use flate2::{Compression, write::GzEncoder};
use sha2::{Digest, Sha256};

struct Entry {
    path: String,
    contents: Vec<u8>,
    mode: u32,
}

/// Files that all lie under one folder.
pub(super) struct Archive {
    name: String,
    entries: Vec<Entry>,
}

impl Archive {
    pub(super) fn new(name: String) -> Archive {
        Archive { name, entries: Vec::new() }
    }

    pub(super) fn add(&mut self, path: &str, contents: Vec<u8>) {
        self.entries.push(Entry { path: path.to_owned(), contents, mode: 0o644 });
    }

    pub(super) fn add_program(&mut self, program: &Path) -> Result<()> {
        let path = program.file_name().context("it has no name")?.display().to_string();
        self.entries.push(Entry { path, contents: fs::read(program)?, mode: 0o755 });
        Ok(())
    }

    /// It has no owner and no real time, so the same files give the same bytes.
    fn compressed(&self) -> Result<Vec<u8>> {
        let mut tar = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::best()));
        for Entry { path, contents, mode } in &self.entries {
            let mut header = tar::Header::new_gnu();
            header.set_size(contents.len() as u64);
            header.set_mode(*mode);
            header.set_mtime(1);
            header.set_uid(0);
            header.set_gid(0);
            tar.append_data(&mut header, format!("{}/{path}", self.name), &contents[..])?;
        }
        Ok(tar.into_inner()?.finish()?)
    }

    /// Writes all three in `folder`, and gives the path of the archive.
    pub(super) fn write(&self, folder: &Path) -> Result<PathBuf> {
        let bytes = self.compressed()?;
        let file_name = format!("{}.tar.gz", self.name);
        let path = folder.join(&file_name);
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        fs::write(&path, &bytes)?;
        let checksum = format!("{:x}  {file_name}\n", Sha256::digest(&bytes));
        fs::write(folder.join(format!("{file_name}.sha256")), checksum)?;
        let mut reader = tar::Archive::new(flate2::read::GzDecoder::new(&bytes[..]));
        reader.set_preserve_mtime(false);
        reader.unpack(folder)?;
        Ok(path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_archive_unpacks_to_its_files_and_matches_its_checksum() {
        let folder = tempfile::tempdir().unwrap();
        let mut archive = Archive::new("tool-1".to_owned());
        archive.add("man/tool.1", b"page".to_vec());
        let path = archive.write(folder.path()).unwrap();

        assert_eq!(fs::read(folder.path().join("tool-1/man/tool.1")).unwrap(), b"page");
        let listed = fs::read_to_string(folder.path().join("tool-1.tar.gz.sha256")).unwrap();
        let digest = Sha256::digest(fs::read(path).unwrap());
        assert_eq!(listed, format!("{digest:x}  tool-1.tar.gz\n"));
    }
}
