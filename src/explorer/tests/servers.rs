//! Real servers in this process, each with its screen.

use std::net::TcpListener;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::*;
use crate::explorer::{ServerScreen, SharedInbox};
use crate::network::client::server_group::ServerGroup;
use crate::network::identity::Identity;
use crate::network::served_database::ServedDatabase;
use crate::network::server::listener::RunningServer;
use crate::scenario::Connection;

/// A server and its screen.
pub struct ShownServer {
    pub server: RunningServer,
    server_screen: ServerScreen,
    pub shared_inbox: SharedInbox,
    pub served: Arc<ServedDatabase>,
}

impl ShownServer {
    pub fn served(changes: Changes) -> Self {
        let scenario = Scenario::from_changes(changes).unwrap();
        let served = Arc::new(scenario.served(&[], &Progress::default()).unwrap().0);
        let shared_inbox = SharedInbox::default();
        let socket = TcpListener::bind("127.0.0.1:0").unwrap();
        let outbox = shared_inbox.clone();
        let server = RunningServer::start(
            socket,
            &Identity::fresh(0).unwrap(),
            served.clone(),
            None,
            move |it| outbox.post(it),
        )
        .unwrap();
        // The screen gets a fixed address, since the real one differs from run to run.
        Self {
            server_screen: ServerScreen::new(
                "https://ADDRESS".into(),
                served.clone(),
                shared_inbox.clone(),
                &[],
            ),
            shared_inbox,
            served,
            server,
        }
    }

    /// Presses each key, and waits for the audit. Returns the screen.
    pub fn keys(&mut self, keys: &str) -> String {
        for input in keys.chars().map(key).map(Some).chain([None]) {
            self.server_screen.tick(Instant::now());
            input
                .into_iter()
                .for_each(|input| self.server_screen.receive(input));
            while self.server_screen.is_auditing() {
                self.server_screen.tick(Instant::now());
            }
        }
        self.screen(80, 24)
    }

    pub fn screen(&self, width: u16, height: u16) -> String {
        let mut terminal = ratatui::Terminal::new(TestBackend::new(width, height)).unwrap();
        text(
            terminal
                .draw(|frame| self.server_screen.draw(frame, COLOUR))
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

pub fn two_shown_servers() -> [ShownServer; 2] {
    [(); 2].map(|()| ShownServer::served(Changes::default()))
}

pub fn connect(posts: &[ShownServer], changes: Changes) -> App {
    connect_with(posts, None, changes)
}

pub fn connect_with(posts: &[ShownServer], named: Option<Scenario>, changes: Changes) -> App {
    let addresses = posts.iter().map(|it| it.server.address.clone());
    let progress = Progress::default();
    let group = ServerGroup::connect(
        addresses.collect(),
        crate::Shape::new(posts.len(), 1, 1, 1).unwrap(),
        Duration::from_secs(60),
        &progress,
    )
    .unwrap();
    let (connection, scenario) =
        Connection::open(group, named, Default::default(), |_| changes).unwrap();
    App::new(Session::unsent(scenario, connection, &progress).unwrap())
}
