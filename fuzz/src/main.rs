//! Feeds damaged files to the readers. See README.md.

#![no_main]
#![allow(dead_code, unused_imports, unused_macros)]

#[path = "../../src/data/mod.rs"]
mod data;
#[path = "../../src/diag/mod.rs"]
mod diag;
#[path = "../../src/formats"]
mod formats {
    mod bytes;
    pub mod inputs;
    mod packed;
    mod problem;
    pub mod raster;
    pub mod system;
    pub mod text;
    pub mod vector;
    mod xml;

    pub use problem::FileProblem;
}

use std::path::{Component, Path, PathBuf};

use data::{Cancel, Grid};
use formats::raster::{self, Fit, Options, Raster, Target};
use formats::{inputs, vector};

/// Starts each file of an input, and is followed by the file's name and a line break.
const MARK: &[u8] = b"\n==> ";
/// A damaged header can describe a huge, empty grid, which is only slow.
const MOST_SAMPLES: usize = 100_000;
const EXTENT: [f64; 2] = [800.0, 600.0];

/// Writes the files of an input, and gives the first, which is the one to read.
fn unpack(mut input: &[u8], folder: &Path) -> Option<PathBuf> {
    let mut first = None;
    while let Some(rest) = input.strip_prefix(MARK) {
        let end = rest.windows(MARK.len()).position(|bytes| bytes == MARK).unwrap_or(rest.len());
        let (name, contents) = rest[..end].split_at(rest[..end].iter().position(|&b| b == b'\n')?);
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b".*".contains(byte);
        if !name.iter().all(is_plain) || name.starts_with(b".") {
            return None;
        }
        let path = folder.join(str::from_utf8(name).ok()?);
        if !name.contains(&b'*') {
            std::fs::write(&path, &contents[1..]).ok()?;
        }
        (first, input) = (first.or(Some(path)), &rest[end..]);
    }
    first
}

fn read(input: &[u8]) -> Option<()> {
    let folder = tempfile::tempdir().ok()?;
    let path = unpack(input, folder.path())?;
    // A damaged VRT may name any file, and only this input's are to be read.
    let is_ours = |file: &PathBuf| {
        file.starts_with(folder.path()) && file.components().all(|part| part != Component::ParentDir)
    };
    inputs::possible_sidecars(&path).iter().all(is_ours).then_some(())?;
    let place = raster::around([9.0, 46.0], EXTENT, None).ok()?;

    if path.file_name()?.to_str()?.starts_with('v') {
        let options = vector::Options { as_lines: input.len() % 2 == 0, ..Default::default() };
        let shapes = vector::read(&path, &vector::Frame::new(Some(&place), EXTENT), &options).ok()?;
        let mut vertices = shapes.into_paths().ok()?.paths.into_iter().flat_map(|p| p.vertices);
        assert!(vertices.all(|at| (at.x + at.y + at.z + at.width).is_finite()));
        return Some(());
    }
    let options = Options { as_mask: input.len() % 4 == 0, ..Options::default() };
    let grid = Grid::new(9, 7, 100.0);
    let target = Target { grid, extent: EXTENT, georeference: Some(&place), fit: Fit::Auto };
    raster::probe(&[&path], &options).ok()?;
    let mut raster = Raster::open(&path, &options).ok()?;
    (raster.whole().width * raster.whole().height <= MOST_SAMPLES).then_some(())?;
    raster.read(raster.whole()).ok()?;
    let read = raster.resample(&target, &Cancel::default()).ok()?;
    assert!(read.values.values.iter().all(|value| value.is_finite()));
    Some(())
}

libfuzzer_sys::fuzz_target!(
    init: drop(rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()),
    |input: &[u8]| {
        read(input);
    }
);
