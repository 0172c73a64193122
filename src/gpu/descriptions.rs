//! Adapters, work and usage, described without a driver.

use serde::Serialize;

use super::Buffer;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AdapterClass {
    Discrete,
    /// It shares the CPU's memory.
    Integrated,
    /// A driver that computes on the CPU.
    Software,
}

/// What the planner knows of an adapter.
#[derive(Debug, Clone, PartialEq)]
pub struct Adapter {
    pub name: String,
    /// Results may differ between drivers, so it is part of their cache keys.
    pub driver: String,
    pub class: AdapterClass,
    pub binding_words: usize,
}

/// One run of a shader.
pub struct Dispatch<'a> {
    /// WGSL, which follows `prelude.wgsl`.
    pub shader: &'a str,
    pub entry: &'a str,
    /// The bytes of its uniform `params`.
    pub params: &'a [u8],
    /// By their names in the shader. Those that the entry point does not use are passed over.
    pub buffers: &'a [(&'a str, &'a Buffer)],
    pub threads: [usize; 2],
    /// One thread's work, as the time that it would take on a CPU core.
    pub nanoseconds: f64,
}

/// What a build asked of the GPU.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct GpuUsage {
    /// The adapter's name.
    pub adapter: String,
    /// Whether the adapter is a driver that computes on the CPU.
    pub is_software: bool,
    /// Fields sent to the device.
    pub uploads: usize,
    /// Fields fetched from it.
    pub downloads: usize,
    /// Compute dispatches.
    pub dispatches: usize,
    /// Batches of commands.
    pub submissions: usize,
    /// Shaders that this process had not compiled before.
    pub shaders_compiled: usize,
    /// Buffers that the pool could not supply.
    pub buffers_created: usize,
}
