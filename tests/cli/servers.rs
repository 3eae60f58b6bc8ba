//! Real server processes on the loopback, with a private folder of their own.

use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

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

    /// An address that leads to it through a relay. `pace` gets each connection's number, from 0, and
    /// gives the pause after each kilobyte, or `None` to hang up.
    pub fn behind_relay(
        &self,
        pace: impl Fn(usize) -> Option<Duration> + Send + 'static,
    ) -> String {
        self.relayed(move |number| Some((Duration::ZERO, pace(number)?)))
    }

    /// An address that leads to it after a delay. `delay` gets each connection's number, from 0.
    pub fn after_delay(&self, delay: fn(usize) -> Duration) -> String {
        self.relayed(move |number| Some((delay(number), Duration::ZERO)))
    }

    /// `timing` gives a connection's delay at its start, and its pause after each kilobyte.
    fn relayed(
        &self,
        timing: impl Fn(usize) -> Option<(Duration, Duration)> + Send + 'static,
    ) -> String {
        let (relay, place) = (
            TcpListener::bind("127.0.0.1:0").unwrap(),
            self.place().to_owned(),
        );
        let address = self
            .address
            .replace(&place, &relay.local_addr().unwrap().to_string());
        let pass =
            |mut from: TcpStream, mut to: TcpStream, (delay, pause): (Duration, Duration)| {
                std::thread::spawn(move || {
                    std::thread::sleep(delay);
                    let mut bytes = [0; 1024];
                    while let Ok(count @ 1..) = from.read(&mut bytes) {
                        let _ = to.write_all(&bytes[..count]);
                        std::thread::sleep(pause);
                    }
                    let _ = to.shutdown(Shutdown::Write);
                })
            };
        std::thread::spawn(move || {
            for (number, client) in relay.incoming().take(500).map(Result::unwrap).enumerate() {
                let Some((delay, pause)) = timing(number) else {
                    continue;
                };
                let server = TcpStream::connect(&place).unwrap();
                pass(
                    client.try_clone().unwrap(),
                    server.try_clone().unwrap(),
                    (delay, pause),
                );
                pass(server, client, (Duration::ZERO, pause));
            }
        });
        address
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

/// The options that connect a client to these servers.
pub fn connect(servers: &[Served]) -> String {
    let options = servers
        .iter()
        .map(|server| format!("--connect {}", server.address));
    Vec::from_iter(options).join(" ")
}

/// The packed queries in a server's log.
pub fn logged(log: &str) -> Vec<Vec<u8>> {
    let packed = |line: &str| {
        let entry: serde_json::Value = line.parse().ok()?;
        data_encoding::BASE64
            .decode(entry["packed"].as_str()?.as_bytes())
            .ok()
    };
    std::fs::read_to_string(log)
        .unwrap()
        .lines()
        .filter_map(packed)
        .collect()
}

/// A packed query's tag, read as `docs/network.md` has it.
#[cfg(unix)]
pub fn tag(packed: &[u8]) -> &[u8] {
    &packed[5..13]
}

/// The first K symbols of a packed query of format 1, at q = 2^61 − 1.
pub fn symbols(packed: &[u8]) -> Vec<u64> {
    let (messages, body) = (packed[25] as usize, &packed[43 + packed[42] as usize..]);
    let bit = |at: usize| u64::from(body[at / 8] >> (at % 8) & 1);
    (0..messages)
        .map(|symbol| (0..61).map(|place| bit(61 * symbol + place) << place).sum())
        .collect()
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
