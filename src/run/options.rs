//! How to build.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use crate::cache::Cache;
use crate::data::Cancel;
use crate::diag::Problem;
use crate::gpu::Device;
use crate::numerics::SimdLevel;
use crate::plan::{Backend, Part};
use crate::value::Port;

/// How far a build has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// From 0 to 1, by estimated time.
    pub done: f64,
    /// What is being computed.
    pub stage: &'a str,
}

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// How to build. None of it changes the samples that the CPU gives.
#[derive(Clone, Default)]
pub struct BuildOptions {
    pub(crate) out: Option<PathBuf>,
    pub(crate) keep: Vec<String>,
    pub(crate) backend: Backend,
    pub(crate) threads: Option<usize>,
    pub(crate) simd: Option<SimdLevel>,
    pub(crate) max_memory: Option<u64>,
    pub(crate) cancel: Cancel,
    pub(crate) listener: Option<Listener>,
    pub(crate) cache: Option<Cache>,
    pub(crate) part: Part,
    /// Results to compute besides those that the recipe asks for.
    pub(crate) also: Vec<Port>,
    /// Whether many builds follow in this process, as under `watch`.
    pub(crate) is_long_lived: bool,
    /// Whether it may tune the allocator, as a library may not.
    pub(crate) owns_process: bool,
    /// In place of the process's shared one.
    pub(crate) device: Option<Arc<Device>>,
    pub(crate) forced_side: Option<usize>,
    pub(crate) plain: bool,
}

impl BuildOptions {
    /// Computes asserts and reports on the CPU, and writes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes the exports and the manifest into this folder.
    pub fn out(self, folder: impl Into<PathBuf>) -> Self {
        Self { out: Some(folder.into()), ..self }
    }

    /// Computes a name of the recipe, such as `worn` or `worn.deposits`, for [`Build::field`](super::Build::field).
    pub fn keep(mut self, name: impl Into<String>) -> Self {
        self.keep.push(name.into());
        self
    }

    /// Chooses where nodes run.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Uses this many threads, instead of the current rayon pool.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads.max(1)), ..self }
    }

    /// Caps the instruction set, instead of `RELEVO_SIMD`.
    pub fn simd(self, level: SimdLevel) -> Self {
        Self { simd: Some(level), ..self }
    }

    /// Refuses a build that needs more bytes. The default is 80% of the machine's or container's.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Reuses earlier results, and keeps this build's.
    pub fn cache(self, cache: Cache) -> Self {
        Self { cache: Some(cache), ..self }
    }

    /// Builds only this tile of each tiled export, counted from the north-west.
    pub fn tile(self, x: usize, y: usize) -> Self {
        Self { part: Part::Tile([x, y]), ..self }
    }

    /// Lets another thread stop the build.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Calls `listener`, from any thread, as the build advances.
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Runs each node's scalar reference, for tests and benchmarks. Not a stable interface.
    #[doc(hidden)]
    pub fn plain_kernels(self) -> Self {
        Self { plain: true, ..self }
    }

    pub(crate) fn device(&self) -> Result<Arc<Device>, Problem> {
        self.device.clone().map_or_else(Device::shared, Ok)
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(rayon::current_num_threads)
    }

    pub(crate) fn memory_limit(&self) -> u64 {
        static AVAILABLE: LazyLock<Option<u64>> = LazyLock::new(|| {
            let mut system = sysinfo::System::new().ok()?;
            system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
            let total = Some(system.total_memory()).filter(|&total| total > 0)?;
            Some(system.cgroup_limits().map_or(total, |limits| limits.total_memory.min(total)))
        });
        self.max_memory.or_else(|| Some((*AVAILABLE)? / 5 * 4)).unwrap_or(u64::MAX / 2)
    }

    pub(crate) fn in_thread_pool<T: Send>(
        &self,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T, Problem> {
        let Some(threads) = self.threads else { return Ok(rayon::scope(|_| work())) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        Ok(pool
            .map_err(|error| Problem::error(format!("cannot start {threads} threads: {error}")))?
            .install(work))
    }
}
