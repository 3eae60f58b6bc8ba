//! Real servers in this process, each with its screen.

use std::net::TcpListener;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::*;
use crate::explorer::{Mailbox, Station};
use crate::network::client::server_group::Fleet;
use crate::network::identity::Identity;
use crate::network::served_database::Holding;
use crate::network::server::listener::Listening;
use crate::scenario::Connection;

/// A server and its screen.
pub struct Post {
    pub server: Listening,
    station: Station,
    pub mailbox: Mailbox,
    pub holding: Arc<Holding>,
}

impl Post {
    pub fn holding(changes: Changes) -> Self {
        let scenario = Scenario::from_changes(changes).unwrap();
        let holding = Arc::new(scenario.holding(&Progress::default()).unwrap().0);
        let (mailbox, socket) = (
            Mailbox::default(),
            TcpListener::bind("127.0.0.1:0").unwrap(),
        );
        let outbox = mailbox.clone();
        let server = Listening::start(
            socket,
            &Identity::fresh(0).unwrap(),
            holding.clone(),
            None,
            move |it| outbox.post(it),
        )
        .unwrap();
        // A real address would differ from run to run.
        Self {
            station: Station::new(
                "https://ADDRESS".into(),
                holding.clone(),
                mailbox.clone(),
                &[],
            ),
            mailbox,
            holding,
            server,
        }
    }

    /// Presses each key, and waits for the audit. Returns the screen.
    pub fn keys(&mut self, keys: &str) -> String {
        for input in keys.chars().map(key).map(Some).chain([None]) {
            self.station.tick(Instant::now());
            input
                .into_iter()
                .for_each(|input| self.station.receive(input));
            while self.station.is_auditing() {
                self.station.tick(Instant::now());
            }
        }
        self.screen(80, 24)
    }

    pub fn screen(&self, width: u16, height: u16) -> String {
        let mut terminal = ratatui::Terminal::new(TestBackend::new(width, height)).unwrap();
        text(
            terminal
                .draw(|frame| self.station.draw(frame, COLOUR))
                .unwrap()
                .buffer,
        )
    }

    #[track_caller]
    pub fn shows(&mut self, keys: &str, expected: &str) -> &mut Self {
        let screen = self.keys(keys);
        let words = screen
            .replace('│', " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        assert!(words.contains(expected), "no {expected:?} in\n{screen}");
        self
    }
}

pub fn two_posts() -> [Post; 2] {
    [(); 2].map(|()| Post::holding(Changes::default()))
}

pub fn connect(posts: &[Post], changes: Changes) -> App {
    let (addresses, progress) = (
        posts.iter().map(|it| it.server.address.clone()),
        Progress::default(),
    );
    let fleet = Fleet::meet(addresses.collect(), Duration::from_secs(60), &progress).unwrap();
    let (connection, scenario) = Connection::open(fleet, None, None, |_| changes).unwrap();
    App::new(Session::unsent(scenario, connection, &progress).unwrap())
}
