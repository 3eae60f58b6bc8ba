//! Counts the bytes that really cross a socket, TLS and HTTP included.

use std::io;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::task::{Context, Poll, ready};
use std::time::{Duration, Instant};

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::timeout;

/// How many times [`while_moving`] checks the count within one `patience`.
const LOOKS: u32 = 8;

#[derive(Debug, Default)]
pub struct ByteCounter {
    up: AtomicUsize,
    down: AtomicUsize,
    /// The part of `down` that was descriptions of the database.
    descriptions: AtomicUsize,
    requested: AtomicBool,
}

impl ByteCounter {
    pub fn note_request(&self) {
        self.requested.store(true, Relaxed);
    }

    /// Whether the sending of a query has ever begun, so that the server may have it.
    pub fn has_requested(&self) -> bool {
        self.requested.load(Relaxed)
    }

    pub fn note_description(&self, bytes: usize) {
        self.descriptions.fetch_add(bytes, Relaxed);
    }

    pub fn descriptions(&self) -> usize {
        self.descriptions.load(Relaxed)
    }

    pub fn up(&self) -> usize {
        self.up.load(Relaxed)
    }

    pub fn down(&self) -> usize {
        self.down.load(Relaxed)
    }
}

/// Awaits `work`, or returns `None` once `count` has not changed for a whole `patience`. While
/// `count` gives `None`, there is no time limit.
pub async fn while_moving<T>(
    work: impl Future<Output = T>,
    patience: Duration,
    count: impl Fn() -> Option<usize>,
) -> Option<T> {
    let (mut work, mut before, mut moved) = (pin!(work), count(), Instant::now());
    while moved.elapsed() < patience {
        if let Ok(outcome) = timeout(patience / LOOKS, &mut work).await {
            return Some(outcome);
        }
        let now = count();
        if now.is_none() || now != before {
            (before, moved) = (now, Instant::now());
        }
    }
    None
}

pub struct CountedStream {
    pub stream: TcpStream,
    pub counter: Arc<ByteCounter>,
}

impl AsyncRead for CountedStream {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let before = buffer.filled().len();
        ready!(Pin::new(&mut self.stream).poll_read(context, buffer))?;
        self.counter
            .down
            .fetch_add(buffer.filled().len() - before, Relaxed);
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for CountedStream {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let written = ready!(Pin::new(&mut self.stream).poll_write(context, bytes))?;
        self.counter.up.fetch_add(written, Relaxed);
        Poll::Ready(Ok(written))
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}
