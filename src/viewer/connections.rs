//! Keeps the server's open connections few, so that idle ones cannot use up the files that a
//! build needs, or shut the page out.

use std::net::{Shutdown, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

/// A browser opens six. macOS lets a process open 256 files.
const MOST_OPEN: usize = 64;
/// Time for a new connection to make its request, before a newer one may take its place.
const GRACE: Duration = Duration::from_millis(50);

/// It closes when its thread drops it.
pub struct Connection {
    pub stream: TcpStream,
    opened: Instant,
    has_asked: AtomicBool,
    is_dismissed: AtomicBool,
}

impl Connection {
    /// Notes that a whole request has come.
    pub fn note_request(&self) {
        self.has_asked.store(true, Ordering::Relaxed);
    }

    pub fn is_dismissed(&self) -> bool {
        self.is_dismissed.load(Ordering::Relaxed)
    }
}

/// Oldest first.
#[derive(Default)]
pub struct Connections(Vec<Weak<Connection>>);

impl Connections {
    /// Makes room if need be. `wake` rouses threads that wait for something other than their stream.
    pub fn admit(&mut self, stream: TcpStream, wake: impl Fn()) -> Arc<Connection> {
        while let Some(idlest) = self.one_too_many() {
            match GRACE.checked_sub(idlest.opened.elapsed()) {
                Some(rest) => std::thread::sleep(rest),
                None => {
                    idlest.is_dismissed.store(true, Ordering::Relaxed);
                    drop(idlest.stream.shutdown(Shutdown::Both));
                    self.0.retain(|other| other.as_ptr() != Arc::as_ptr(&idlest));
                    wake();
                }
            }
        }
        let (opened, [has_asked, is_dismissed]) = (Instant::now(), Default::default());
        let connection = Arc::new(Connection { stream, opened, has_asked, is_dismissed });
        self.0.push(Arc::downgrade(&connection));
        connection
    }

    /// If there is no room, the oldest connection that has asked for nothing, or else the oldest.
    fn one_too_many(&mut self) -> Option<Arc<Connection>> {
        self.0.retain(|connection| connection.strong_count() > 0);
        let open = self.0.iter().filter(|_| self.0.len() >= MOST_OPEN).filter_map(Weak::upgrade);
        open.min_by_key(|connection| connection.has_asked.load(Ordering::Relaxed))
    }
}
