//! What a kernel is handed: a grid, its inputs, and a place for its results.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::sync::Mutex;

use fearless_simd::Level;
use serde::{Deserialize, Serialize};

use super::Declaration;
use super::params::Handle;
use crate::data::{Cancel, Cancelled, Field, Grid, Terrain};
use crate::diag::Problem;
use crate::numerics::topology::Topology;
use crate::types::{Data, Object};
use crate::value::{Port, Term};

/// What the executor does for a kernel.
pub trait Services: Sync {
    fn warn(&self, warning: Problem);
    fn progress(&self, done: f64);
    /// [`Context::hold`].
    fn hold(&self, bytes: u64) -> Result<(), Problem>;
    /// Opens a file that is kept until the build has succeeded.
    fn stage(&self, path: &str) -> Result<Box<dyn Write>, Problem>;
}

pub struct Context<'a> {
    /// The samples to compute. Input fields are on this grid too.
    pub grid: Grid,
    pub level: Level,
    pub cancel: &'a Cancel,
    pub terrain: &'a Terrain,
    pub(crate) declaration: &'static Declaration,
    pub(crate) inputs: &'a BTreeMap<Port, Data>,
    /// For each slot, whether anything reads it.
    pub(crate) wanted: &'a [bool],
    pub(crate) services: &'a dyn Services,
    pub(crate) results: Mutex<Results>,
}

#[derive(Default)]
pub struct Results {
    pub slots: BTreeMap<usize, Data>,
    pub files: Vec<WrittenFile>,
}

/// A parameter that may vary over the map.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    Uniform(f32),
    Field(&'a Field),
}

impl Input<'_> {
    /// The value at a sample, counted in rows from the north-west.
    #[inline(always)]
    pub fn at(&self, index: usize) -> f32 {
        match self {
            Self::Uniform(value) => *value,
            Self::Field(field) => field.values[index],
        }
    }
}

/// The result of a node that writes files.
#[derive(Serialize, Deserialize)]
pub struct Files(pub Vec<WrittenFile>);

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct WrittenFile {
    pub path: String,
    pub bytes: u64,
    /// BLAKE3 of the file, in hexadecimal.
    pub hash: String,
    /// The hash of what the file says, which no change of compressor alters. Locks hold it.
    pub samples_hash: String,
    /// The text of a JSON object, whose keys join the file's entry in the manifest.
    pub details: String,
}

impl WrittenFile {
    /// The memory that each file takes until its build ends: this record, and the commit's of it.
    pub const MEMORY: u64 = 1200;
}

/// Hashes a file on its way out, and stops if the build is cancelled.
struct Recorder<'a> {
    file: Box<dyn Write>,
    hasher: blake3::Hasher,
    cancel: &'a Cancel,
}

impl Write for Recorder<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        /// A few milliseconds' worth.
        const BETWEEN_CHECKS: usize = 4 << 20;
        if self.cancel.is_cancelled() {
            return Err(io::Error::other(Problem::from(Cancelled).message));
        }
        let count = self.file.write(&bytes[..bytes.len().min(BETWEEN_CHECKS)])?;
        self.hasher.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Object for Files {
    const NAME: &'static str = "Output";

    fn bytes(&self) -> usize {
        self.0.iter().map(|file| size_of::<WrittenFile>() + file.details.len()).sum()
    }
}

impl<'a> Context<'a> {
    pub fn data(&self, port: Port) -> &'a Data {
        &self.inputs[&port]
    }

    pub fn field(&self, port: Port) -> &'a Field {
        self.data(port).as_field().expect("the checker made this argument a field")
    }

    pub fn varying(&self, term: Term) -> Input<'a> {
        match term {
            Term::Const(value) => Input::Uniform(value as f32),
            Term::Field(port) => Input::Field(self.field(port)),
            Term::Scalar(_) => unreachable!("scalars are constants by the time a kernel runs"),
        }
    }

    pub fn object<O: Object>(&self, handle: Handle<O>) -> &'a O {
        self.data(handle.0).as_object().expect("the checker gave this argument its type")
    }

    /// How the samples hang together, for a kernel that wraps by itself.
    pub fn topology(&self) -> Topology {
        Topology::of(self.grid, self.terrain.wraps)
    }

    /// Mixes the node's `seed` argument with the terrain's seed and the node's stream.
    pub fn seed(&self, own: i64) -> u32 {
        self.declaration.seed(self.terrain, own)
    }

    pub(crate) fn slots(&self, result: &str) -> std::ops::Range<usize> {
        let slots = &self.declaration.slots;
        let first = slots.iter().position(|slot| slot.result == result).expect("a declared result");
        first..first + slots.iter().filter(|slot| slot.result == result).count()
    }

    /// Whether anything reads a result. One that nothing reads may be left out.
    pub fn wants(&self, result: &str) -> bool {
        self.wanted[self.slots(result)].contains(&true)
    }

    /// Gives a named result.
    pub fn put(&self, result: &str, value: impl Into<Data>) {
        self.put_all(result, [value]);
    }

    /// Gives a named result of several parts: a colour's three fields, or a list's numbers.
    /// The result of a node that has only one is named "".
    pub fn put_all(&self, result: &str, parts: impl IntoIterator<Item = impl Into<Data>>) {
        let parts = self.slots(result).zip(parts).filter(|(slot, _)| self.wanted[*slot]);
        self.results().slots.extend(parts.map(|(slot, part)| (slot, part.into())));
    }

    /// Gives the node's only result.
    pub fn give(&self, value: impl Into<Data>) -> Result<(), Problem> {
        self.put("", value);
        Ok(())
    }

    /// Writes a file piece by piece. It reaches the output folder once the whole build has succeeded.
    /// `details` is an object for the manifest; its `import` member, if any, is also printed.
    /// `samples` hashes what the file says, for a format whose bytes are not fixed by that.
    pub fn write_file<T>(
        &self,
        path: &str,
        samples: Option<blake3::Hash>,
        details: serde_json::Value,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Result<T, Problem> {
        let (file, hasher) = (self.services.stage(path)?, blake3::Hasher::new());
        let mut file =
            BufWriter::with_capacity(64 << 10, Recorder { file, hasher, cancel: self.cancel });
        let outcome = write(&mut file).and_then(|outcome| file.flush().map(|()| outcome));
        let outcome = outcome.map_err(|error| Problem::error(error.to_string()))?;
        let hasher = &file.get_ref().hasher;
        let hash = hasher.finalize();
        let [hash, samples_hash] = [hash, samples.unwrap_or(hash)].map(|hash| hash.to_string());
        let details = details.to_string().into_boxed_str().into();
        let (path, bytes) = (path.to_owned(), hasher.count());
        self.results().files.push(WrittenFile { path, bytes, hash, samples_hash, details });
        Ok(outcome)
    }

    /// Says that the kernel is about to need so many bytes in all, beyond its inputs and its result
    /// fields. It fails if `--max-memory` has no room for them, or if the build was cancelled.
    pub fn hold(&self, bytes: u64) -> Result<(), Problem> {
        self.cancel.check()?;
        self.services.hold(bytes)
    }

    pub fn warn(&self, warning: Problem) {
        self.services.warn(warning);
    }

    /// Reports that a share of the work is done, and fails if the build was cancelled.
    pub fn progress(&self, done: f64) -> Result<(), Problem> {
        self.services.progress(done);
        Ok(self.cancel.check()?)
    }

    pub(crate) fn results(&self) -> std::sync::MutexGuard<'_, Results> {
        self.results.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }
}
