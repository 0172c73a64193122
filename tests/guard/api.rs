//! The Rust API of 0.1, item by item. It passes by compiling: add to it, but change no line.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::path::PathBuf;

use relevo::{
    Backend, Build, BuildOptions, Cache, Cancel, Compiled, Diagnostic, Failure, FailureKind,
    GpuUsage, NodeRun, OutputFile, Progress, Raster, Recipe, Severity, SimdLevel,
};
use serde::Serialize;
use serde_json::{Map, Value};

/// Compiles only if each type has the traits.
macro_rules! have {
    ([$($bound:tt)+]: $($type:ty),+) => {{
        fn has<T: $($bound)+>() {}
        $(has::<$type>();)+
    }};
}

const _METHODS: fn() = || {
    let _: fn(PathBuf) -> Recipe = Recipe::open;
    let _: fn(&'static str, String) -> Recipe = Recipe::from_text;
    let _: fn(Recipe, &'static str, String) -> Recipe = Recipe::set;
    let _: fn(Recipe, u64) -> Recipe = Recipe::seed;
    let _: fn(Recipe, usize) -> Recipe = Recipe::resolution;
    let _: fn(&Recipe) -> Result<Compiled, Failure> = Recipe::compile;
    let _: fn(&Compiled) -> &[Diagnostic] = Compiled::warnings;
    let _: fn(&Compiled) -> Result<String, Failure> = Compiled::graph_hash;
    let _: fn(&Compiled, &BuildOptions) -> Result<Build, Failure> = Compiled::build;
    let _: for<'a> fn(&'a Build, &str) -> Option<Raster<'a>> = Build::field;
    let _: fn(&Diagnostic) -> bool = Diagnostic::is_error;
    let _: fn(&Diagnostic, bool) -> String = Diagnostic::render;
    let _: fn(&Cancel) = Cancel::cancel;
    let _: fn(&Cancel) -> bool = Cancel::is_cancelled;
    let cache: Cache = Cache::new().in_folder("cache", Cache::DEFAULT_SIZE).in_memory(1u64);
    let _: BuildOptions = BuildOptions::new()
        .out("out")
        .keep("ground")
        .backend(Backend::Cpu)
        .threads(1usize)
        .simd(SimdLevel::Avx2)
        .max_memory(1u64)
        .cache(cache)
        .tile(0usize, 0usize)
        .cancel(Cancel::default())
        .on_progress(|Progress { done, stage, .. }| {
            let _: (f64, &str) = (done, stage);
        });
};

const _FIELDS: fn(Build, Failure, Raster) = |mut build, mut failure, raster| {
    let _: (usize, usize, f64, &[f32]) =
        (raster.width, raster.height, raster.cell_size, raster.values);
    let OutputFile { path, hash, bytes, written, import, .. } = build.outputs.remove(0);
    let _: (String, String, u64, bool, Option<Value>) = (path, hash, bytes, written, import);
    let NodeRun { name, op, backend, cached, ms, .. } = build.nodes.remove(0);
    let _: (String, &'static str, &'static str, bool, f64) = (name, op, backend, cached, ms);
    let _: (Map<String, Value>, Vec<Diagnostic>) = (build.reports, build.diagnostics);
    let gpu: GpuUsage = build.gpu.unwrap();
    let _: (String, bool) = (gpu.adapter, gpu.is_software);
    let _: [usize; 4] = [gpu.uploads, gpu.downloads, gpu.dispatches, gpu.submissions];
    let _: [usize; 2] = [gpu.shaders_compiled, gpu.buffers_created];
    let _: FailureKind = failure.kind;
    let Diagnostic { severity, message, file, line, column, hints, .. } =
        failure.diagnostics.remove(0);
    let _: (Severity, [String; 2], [usize; 2], Vec<String>) =
        (severity, [message, file], [line, column], hints);
};

/// Users may match on the first three with no other arm, so those can gain no variant.
const _VARIANTS: fn(Backend, Severity, SimdLevel) = |backend, severity, level| {
    let (Backend::Cpu | Backend::Gpu | Backend::Auto) = backend;
    let (Severity::Error | Severity::Warning) = severity;
    let (SimdLevel::Baseline | SimdLevel::Avx2 | SimdLevel::Avx512) = level;
    let _ = [FailureKind::Error, FailureKind::Refused, FailureKind::Cancelled];
};

const _TRAITS: fn() = || {
    have!([Send + Sync]: Recipe, Compiled, Failure, Build, BuildOptions, Cache, Cancel, Diagnostic);
    have!([Copy + Debug + Eq]: Backend, FailureKind, Severity, SimdLevel);
    have!([Copy + Debug]: Progress<'static>, Raster<'static>);
    have!([PartialEq]: Raster<'static>);
    have!([Clone + Debug]: Recipe, Failure, Cancel, Diagnostic, GpuUsage, NodeRun, OutputFile);
    have!([Clone + Default]: Backend, BuildOptions, Cache, Cancel, GpuUsage, SimdLevel);
    have!([Debug + Serialize]: Build, Diagnostic, GpuUsage, NodeRun, OutputFile, Severity);
    have!([Debug]: Compiled);
    have!([Display]: Diagnostic);
    have!([Error]: Failure);
};
