//! Finding a file's format, and the files that go with it.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};

use super::options::Options;
use super::source::{Input, Opened};
use super::{archive, asc, binary, exr, geotiff, image, place, xyz};
use crate::formats::{FileProblem, text};

/// For each projection or world file that may lie beside `path`, its two spellings.
fn spellings(path: &Path) -> impl Iterator<Item = [PathBuf; 2]> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let extensions: &[&str] = match extension.as_str() {
        "tif" | "tiff" => &["tfw", "wld", "prj"],
        "png" => &["pgw", "wld", "prj"],
        "jpg" | "jpeg" => &["jgw", "wld", "prj"],
        "terrain" | "toml" => &[],
        _ => &["prj"],
    };
    extensions
        .iter()
        .map(|lower| [path.with_extension(lower), path.with_extension(lower.to_uppercase())])
}

/// The projection and world files beside `path` that reading it depends on.
pub fn sidecars(path: &Path) -> Vec<PathBuf> {
    spellings(path).filter_map(|paths| paths.into_iter().find(|path| path.is_file())).collect()
}

/// Those that it would depend on, if they appeared.
pub fn possible_sidecars(path: &Path) -> Vec<PathBuf> {
    spellings(path).flatten().collect()
}

pub(super) fn open_path(path: &Path, options: &Options) -> Result<Opened, FileProblem> {
    // Checked before opening, which would block on a pipe.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        let kind = if metadata.is_dir() { "a folder" } else { "a pipe or a device" };
        return Err(FileProblem::new(format!("this is {kind}, not a file")));
    }
    let input = Input {
        name: path.file_name().unwrap_or_default().to_string_lossy().to_lowercase(),
        length: metadata.len(),
        stream: Box::new(BufReader::with_capacity(1 << 16, File::open(path)?)),
    };
    let (mut header, source) = open(input, options)?;
    for sidecar in sidecars(path) {
        let bytes = fs::read(&sidecar)?;
        if sidecar.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("prj")) {
            place::apply_projection_file(&mut header, bytes);
        } else {
            place::apply_world_file(&mut header, bytes);
        }
    }
    Ok((header, source))
}

/// Contents decide the format, except for the formats that have no signature.
pub(super) fn open(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let is_headerless =
        |input: &Input| matches!(input.extension(), "r8" | "r16" | "r32" | "f32" | "raw" | "hgt");
    input = match input.start(4)?[..] {
        [b'P', b'K', 3, 4] if !is_headerless(&input) => archive::unzip(input)?,
        [0x1f, 0x8b, 8, _] if !is_headerless(&input) => archive::gunzip(input)?,
        _ => input,
    };
    match input.start(512)?[..] {
        [] => Err(FileProblem::new("the file is empty")),
        [0x89, b'P', b'N', b'G', b'\r', b'\n', 0x1a, ..] => image::open_png(input, options),
        ref start if start.starts_with(b"version https://git-lfs") => {
            Err(FileProblem::new("this is a Git LFS pointer, not the data")
                .hint("run git lfs pull"))
        }
        _ if input.extension() == "hgt" => binary::open_hgt(input, options),
        _ if is_headerless(&input) => binary::open_raw(input, options),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            geotiff::open(input, options)
        }
        [0xff, 0xd8, 0xff, ..] => image::open_jpeg(input, options),
        [0x76, 0x2f, 0x31, 0x01, ..] => exr::open(input, options),
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => binary::open_npy(input, options),
        _ if options.size.is_some() || options.sample.is_some() => binary::open_raw(input, options),
        _ => open_text(input, options),
    }
}

fn open_text(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let start = text::decode(input.start(4096)?);
    if let extension @ ("png" | "tif" | "tiff" | "jpg" | "jpeg" | "exr" | "npy" | "zip" | "gz") =
        input.extension()
    {
        let is_page = start.trim_start().starts_with('<');
        let problem = FileProblem::new(format!(
            "the file is named .{extension}, but does not start like one"
        ));
        return Err(if is_page {
            problem.hint("it looks like a web page: the download may have failed")
        } else {
            problem
        });
    }
    if start.is_empty()
        || start.chars().filter(|c| c.is_control() && !c.is_whitespace()).count() > 4
    {
        return Err(FileProblem::new("the format is unknown")
            .hint(
                "the formats read are GeoTIFF, .hgt, .asc, XYZ text, PNG, JPEG, EXR, .npy and raw",
            )
            .hint("for bare binary samples, give their type as in `sample: u16`"));
    }
    let text = text::decode(input.start(u64::MAX)?);
    if asc::has_header(&text) { asc::open(&text, options) } else { xyz::open(&text, options) }
}
