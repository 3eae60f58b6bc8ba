//! Real server processes on the loopback, with a private folder of their own.

use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStdout, Command, Stdio};

use tempfile::TempDir;

pub struct Served {
    pub child: Child,
    pub address: String,
    pub lines: Lines<BufReader<ChildStdout>>,
}

impl Served {
    /// `https://HOST:PORT/KEY/v1/ROUTE`
    pub fn url(&self, route: &str) -> String {
        format!("{}/v1/{route}", self.address.split('#').next().unwrap())
    }

    pub fn place(&self) -> &str {
        self.address.split('/').nth(2).unwrap()
    }

    /// The next line of output, without the time and the client.
    pub fn line(&mut self) -> String {
        let line = self.lines.next().unwrap().unwrap();
        line.splitn(3, ' ').nth(2).unwrap().into()
    }

    pub fn kill(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.kill();
    }
}

/// One user's machine.
pub struct Machine(pub TempDir);

impl Machine {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Arguments are parted by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_plt"));
        command
            .args(arguments.split_whitespace())
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .env("XDG_RUNTIME_DIR", self.0.path())
            .stdin(Stdio::null());
        command
    }

    pub fn serve(&self, arguments: &str) -> Served {
        let mut command = self.command(&format!("serve {arguments}"));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Served {
            address: lines.next().expect("the server starts").unwrap(),
            child,
            lines,
        }
    }

    pub fn serve_two(&self, arguments: &str) -> [Served; 2] {
        [self.serve(arguments), self.serve(arguments)]
    }
}
