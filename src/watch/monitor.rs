//! Notices that a file differs from when a build read it.
//!
//! Events only say when to look. What counts is the files' own state, so it does not matter how an
//! editor saves, or whether a folder was swapped. Folders are watched, since files come and go.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak, mpsc};
use std::time::{Duration, Instant, SystemTime};

use notify::{RecursiveMode, Watcher};

use super::{Request, Signal};
use crate::diag::Problem;
use crate::formats::inputs;

/// A save is taken to be over after this long without a change.
const QUIET: Duration = Duration::from_millis(12);
/// A file that never stops changing is built anyway.
const LONGEST_WAIT: Duration = Duration::from_secs(1);
/// Some file systems send no events.
const POLL: Duration = Duration::from_millis(400);
/// Files up to this size are compared by content too, as two saves may share a time.
const SMALL: u64 = 256 << 10;

/// None for a file that is missing.
type Stamp = Option<(u64, Option<SystemTime>, Option<blake3::Hash>)>;
type Stamps = BTreeMap<PathBuf, Stamp>;

pub struct Monitor {
    stamps: Arc<Mutex<Stamps>>,
    wake: mpsc::Sender<()>,
}

fn stamp(path: &Path) -> Stamp {
    // A pattern changes when a file that matches it comes or goes.
    if inputs::is_pattern(path) {
        let members = format!("{:?}", inputs::matches(path));
        return Some((0, None, Some(blake3::hash(members.as_bytes()))));
    }
    let metadata = std::fs::metadata(path).ok()?;
    let content = (metadata.is_file() && metadata.len() <= SMALL)
        .then(|| blake3::hash(&std::fs::read(path).unwrap_or_default()));
    Some((metadata.len(), metadata.modified().ok(), content))
}

fn lock(stamps: &Mutex<Stamps>) -> MutexGuard<'_, Stamps> {
    stamps.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Brings the stamps up to date, and tells whether any changed.
fn refresh(stamps: &Mutex<Stamps>) -> bool {
    let changed = |(path, old): (&PathBuf, &mut Stamp)| std::mem::replace(old, stamp(path)) != *old;
    lock(stamps).iter_mut().map(changed).filter(|&changed| changed).count() > 0
}

impl Monitor {
    pub fn start(signal: Signal) -> Result<Self, Problem> {
        let (wake, woken) = mpsc::channel();
        let on_event = wake.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Reading a file is an event too, and must not lead to reading it again.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = on_event.send(());
            }
        });
        let watcher =
            watcher.map_err(|error| Problem::error(format!("cannot watch files: {error}")))?;
        let stamps = Arc::default();
        let shared = Arc::downgrade(&stamps);
        std::thread::spawn(move || look_out(watcher, &woken, &shared, &signal));
        Ok(Self { stamps, wake })
    }

    pub fn files(&self) -> BTreeSet<PathBuf> {
        lock(&self.stamps).keys().cloned().collect()
    }

    /// Watches just these files, as they are now.
    pub fn note(&self, files: &BTreeSet<PathBuf>) {
        *lock(&self.stamps) = files.iter().map(|file| (file.clone(), stamp(file))).collect();
        let _ = self.wake.send(());
    }
}

fn look_out(
    mut watcher: impl Watcher,
    woken: &mpsc::Receiver<()>,
    stamps: &Weak<Mutex<Stamps>>,
    signal: &Signal,
) {
    let mut watched = BTreeSet::<PathBuf>::new();
    while let Some(stamps) = stamps.upgrade() {
        let folders: BTreeSet<_> = lock(&stamps).keys().flat_map(|file| folders_of(file)).collect();
        watched.difference(&folders).for_each(|folder| drop(watcher.unwatch(folder)));
        // Asked again each time, since a folder may have been replaced. Polling covers a refusal.
        folders.iter().for_each(|folder| drop(watcher.watch(folder, RecursiveMode::NonRecursive)));
        watched = folders;

        if refresh(&stamps) {
            signal.interrupt();
            let started = Instant::now();
            std::thread::sleep(QUIET);
            while refresh(&stamps) && started.elapsed() < LONGEST_WAIT {
                std::thread::sleep(QUIET);
            }
            signal.send(Request::Rebuild);
        }
        let _ = woken.recv_timeout(POLL);
        woken.try_iter().for_each(drop);
    }
}

/// The nearest folder above a file that exists, and that of the file which it links to.
fn folders_of(file: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let nearest = |path: PathBuf| {
        path.ancestors().skip(1).find(|folder| folder.is_dir())?.canonicalize().ok()
    };
    [std::path::absolute(file), file.canonicalize()].into_iter().flatten().filter_map(nearest)
}
