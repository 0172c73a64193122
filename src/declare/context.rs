//! What a kernel is handed: a grid, its inputs, and a place for its results.

use std::collections::BTreeMap;
use std::sync::Mutex;

use fearless_simd::Level;
use serde::{Deserialize, Serialize};

use super::Declaration;
use super::params::Handle;
use crate::data::{Cancel, Field, Grid, Terrain};
use crate::diag::Problem;
use crate::types::{Data, Object};
use crate::value::{Port, Term};

/// What the executor does for a kernel.
pub trait Services: Sync {
    fn warn(&self, warning: Problem);
    fn progress(&self, done: f64);
    /// Keeps a file until the build has succeeded.
    fn stage(&self, path: &str, bytes: &[u8]) -> Result<(), Problem>;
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

    /// Writes a file into the output folder, once the whole build has succeeded. `details` is an
    /// object for the manifest; its `import` member, if any, is also printed.
    pub fn write_file(
        &self,
        path: &str,
        bytes: &[u8],
        details: serde_json::Value,
    ) -> Result<(), Problem> {
        self.write_compressed(path, bytes, None, details)
    }

    /// [`write_file`](Self::write_file) for a format whose bytes are not fixed by its samples.
    pub fn write_compressed(
        &self,
        path: &str,
        bytes: &[u8],
        samples: Option<blake3::Hash>,
        details: serde_json::Value,
    ) -> Result<(), Problem> {
        self.services.stage(path, bytes)?;
        let hash = blake3::hash(bytes);
        let [hash, samples_hash] = [hash, samples.unwrap_or(hash)].map(|hash| hash.to_string());
        let file = WrittenFile {
            path: path.to_owned(),
            bytes: bytes.len() as u64,
            hash,
            samples_hash,
            details: details.to_string(),
        };
        self.results().files.push(file);
        Ok(())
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
