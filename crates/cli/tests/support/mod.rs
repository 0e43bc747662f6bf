//! A temporary folder to run `tyfam` in, on a machine that seems to have no GHC.

#![allow(dead_code, reason = "each test uses a part")]

use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::Builder::new().prefix("tyfam é").tempdir().unwrap());
        fs::create_dir(folder.path("")).unwrap();
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join("work").join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Puts a shell script on `PATH`. Each start of it adds its name and first argument to the log.
    #[cfg(unix)]
    pub(crate) fn install(&self, name: &str, script: &str) {
        let log = self.path("../log");
        let text = format!(
            "#!/bin/sh\nPATH=/bin:/usr/bin\necho {name} $1 >>'{}'\n{script}\n",
            log.display()
        );
        self.write("../bin/script", text);
        // A file that this process has had open for writing may be busy in a thread that is forking.
        let from = self.path("../bin/script");
        let to = self.path("../bin").join(name);
        assert!(Command::new("install").args([from, to]).status().unwrap().success());
    }

    /// The programs that have been started since the last call.
    pub(crate) fn started(&self) -> String {
        let log = fs::read_to_string(self.path("../log")).unwrap_or_default();
        self.write("../log", "");
        log
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tyfam"));
        command.args(arguments.split(' ')).current_dir(self.path("")).env_clear();
        command.env("PATH", self.path("../bin")).env("HOME", self.0.path().join("home"));
        command
    }

    /// The exit status, and all that is said.
    pub(crate) fn run(&self, arguments: &str) -> (i32, String) {
        let output = self.command(arguments).output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8([output.stderr, output.stdout].concat()).unwrap(),
        )
    }

    #[track_caller]
    pub(crate) fn expect(&self, arguments: &str, status: i32, pieces: &[&str]) {
        let (found, said) = self.run(arguments);
        assert!(
            found == status && pieces.iter().all(|it| said.contains(it)),
            "exit {found}\n{said}"
        );
    }
}
