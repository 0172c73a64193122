//! Results by the hash of what they were computed from: on disk, and for `watch` in memory too.

mod disk;
mod memory;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use disk::{Disk, default_folder};
use memory::Memory;
use serde::{Deserialize, Serialize};

use crate::declare::Shape;
use crate::graph::Key;
use crate::types::Data;

/// Keeps results between builds. Clones share one cache, and processes may share its folder.
#[derive(Clone, Default)]
pub struct Cache {
    disk: Option<Disk>,
    memory: Option<Arc<Mutex<Memory>>>,
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub data: Data,
    /// Those of the node and of all that it depends on, to repeat when the work is spared.
    pub warnings: Vec<KeptWarning>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct KeptWarning {
    /// The hash of the node that gave it.
    pub node: Key,
    pub message: String,
    pub hints: Vec<String>,
}

impl Cache {
    /// The size of the command line's cache on disk, in bytes.
    pub const DEFAULT_SIZE: u64 = 8 << 30;

    /// A cache that keeps nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps costly results in a folder. Past `size` bytes, the least recently used go.
    pub fn in_folder(self, folder: impl Into<PathBuf>, size: u64) -> Self {
        Self { disk: Some(Disk::new(folder.into(), size)), ..self }
    }

    /// Keeps all results of the last dozen builds in memory, within `size` bytes.
    pub fn in_memory(self, size: u64) -> Self {
        Self { memory: Some(Arc::new(Mutex::new(Memory::new(size)))), ..self }
    }

    fn memory(&self) -> Option<MutexGuard<'_, Memory>> {
        Some(self.memory.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn contains(&self, key: &Key) -> bool {
        self.memory().is_some_and(|mut memory| memory.get(key).is_some())
            || self.disk.as_ref().is_some_and(|disk| disk.contains(key))
    }

    /// The memory that loading an object takes: its file, and as much again once decoded.
    pub(crate) fn bytes_to_load(&self, key: &Key) -> u64 {
        2 * self.disk.as_ref().and_then(|disk| disk.size_of(key)).unwrap_or(0)
    }

    /// None if it is not there; an error if it is damaged.
    pub(crate) fn load(&self, key: &Key, shape: Shape) -> Result<Option<Entry>, String> {
        if let Some(entry) = self.memory().and_then(|mut memory| memory.get(key)) {
            return Ok(Some(entry));
        }
        let entry = self.disk.as_ref().map_or(Ok(None), |disk| disk.load(key, shape))?;
        entry.iter().for_each(|entry| self.remember(key, entry));
        Ok(entry)
    }

    pub(crate) fn remember(&self, key: &Key, entry: &Entry) {
        if let Some(mut memory) = self.memory() {
            memory.insert(*key, entry.clone());
        }
    }

    pub(crate) fn persist(&self, key: &Key, entry: &Entry) -> Result<(), String> {
        self.disk.as_ref().map_or(Ok(()), |disk| disk.store(key, entry))
    }

    pub(crate) fn begin_build<'k>(&self, keys: impl Iterator<Item = &'k Key>) {
        if let Some(mut memory) = self.memory() {
            memory.begin_build(keys);
        }
    }

    pub(crate) fn trim(&self) {
        self.disk.iter().for_each(Disk::trim);
    }
}
