//! Finding a file's format.

use std::path::{Path, PathBuf};

use super::options::Options;
use super::side_files::SideFiles;
use super::source::{Header, Input, Opened};
use super::{archive, binary, dem, exr, grids, image, mosaic, orientation, tiff, unsupported, xyz};
use crate::formats::inputs::{self, Role};
use crate::formats::{FileProblem, text};

/// Opens one file, or several as a mosaic. Each path may be a pattern.
pub(super) fn open_paths(paths: &[&Path], options: &Options) -> Result<Opened, FileProblem> {
    match &paths.iter().flat_map(|path| inputs::matches(path)).collect::<Vec<_>>()[..] {
        [] => Err(FileProblem::new("no file matches")),
        [path] => open_path(path, options, &[]),
        tiles => mosaic::open_tiles(tiles, options),
    }
}

/// `within` lists the VRTs through which the file was reached.
pub(super) fn open_path(
    path: &Path,
    options: &Options,
    within: &[PathBuf],
) -> Result<Opened, FileProblem> {
    let input = Input::of_file(path)?.stopped_by(&options.cancel);
    if input.extension() == "vrt" {
        return mosaic::open_vrt(path, options, within);
    }
    open(input, SideFiles::of(path)?, options)
}

/// A file's header, without unpacking an SRTM tile, whose name and length say all.
pub(super) fn describe(path: &Path, options: &Options) -> Result<Header, FileProblem> {
    if inputs::extension(path) == "zip"
        && let Ok((mut archive, index)) = archive::find(Input::of_file(path)?)
        && archive.name(index).ends_with(".hgt")
    {
        return binary::hgt_header(&archive.name(index), archive.length(index)?, options);
    }
    Ok(open_path(path, options, &[])?.0)
}

fn is_headerless(input: &Input) -> bool {
    matches!(input.extension(), "r8" | "r16" | "r32" | "f32" | "raw" | "hgt")
}

pub(super) fn open(
    mut input: Input,
    mut sides: SideFiles,
    options: &Options,
) -> Result<Opened, FileProblem> {
    let is_bare = is_headerless(&input)
        || sides.0.iter().any(|side| side.0 == Role::Header) && input.extension() != "gz";
    input = match input.start(4)?[..] {
        [b'P', b'K', 3, 4] if !is_bare => {
            let (mut archive, index) = archive::find(input)?;
            let packed = archive.beside(index)?.into_iter();
            sides.0.splice(..0, packed.map(|(role, bytes)| (role, Input::in_memory("", bytes))));
            Input::in_memory(&archive.name(index), archive.read(index)?).stopped_by(&options.cancel)
        }
        [0x1f, 0x8b, 8, _] if !is_bare => archive::gunzip(input)?.stopped_by(&options.cancel),
        _ => input,
    };
    let opened = open_contents(input, &mut sides, options)?;
    Ok(orientation::upright(sides.apply(opened)?))
}

/// Contents decide the format, except for the formats that have no signature.
fn open_contents(
    mut input: Input,
    sides: &mut SideFiles,
    options: &Options,
) -> Result<Opened, FileProblem> {
    let start = input.start(1024)?;
    // A bare array may start with any bytes, so short signatures give way to its header.
    let described = sides.text(Role::Header)?.filter(|text| dem::is_header(text));
    match start[..] {
        [] => return Err(FileProblem::new("the file is empty")),
        [0x89, b'P', b'N', b'G', b'\r', b'\n', 0x1a, ..] => return image::open_png(input, options),
        _ if start.starts_with(b"version https://git-lfs") => {
            let problem = FileProblem::new("this is a Git LFS pointer, not the data");
            return Err(problem.hint("run git lfs pull"));
        }
        _ if input.extension() == "hgt" => return binary::open_hgt(input, options),
        _ if is_headerless(&input) => return binary::open_raw(input, options),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            return tiff::open(input, options);
        }
        [0xff, 0xd8, 0xff, ..] if described.is_none() => {
            return image::open(input, image::Kind::Jpeg, options);
        }
        [0x76, 0x2f, 0x31, 0x01, ..] => return exr::open(input, options),
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => return binary::open_npy(input, options),
        _ if options.size.is_some() || options.sample.is_some() && described.is_none() => {
            return binary::open_raw(input, options);
        }
        _ => {}
    }
    if let Some(text) = described.filter(|_| !start.starts_with(b"EHFA")) {
        return dem::open_with_header(input, &text, options);
    }
    if let Some(open) = dem::reader_for(&start) {
        return open(input, options);
    }
    if let Some(kind) = image::Kind::of(&start, input.extension()) {
        return image::open(input, kind, options);
    }
    match unsupported::refusal(&start, input.extension(), &input.written) {
        Some(refusal) => Err(refusal),
        None => open_text(input, options),
    }
}

fn open_text(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let start = text::decode(input.start(4096)?);
    let is_binary = start.is_empty()
        || start.chars().filter(|c| c.is_control() && !c.is_whitespace()).count() > 4;
    match input.extension() {
        extension @ ("png" | "tif" | "tiff" | "jpg" | "jpeg" | "exr" | "npy" | "zip" | "gz"
        | "bmp" | "webp") => {
            let problem = FileProblem::new(format!(
                "the file is named .{extension}, but does not start like one"
            ));
            return Err(match start.trim_start().starts_with('<') {
                true => problem.hint("it looks like a web page: the download may have failed"),
                false => problem,
            });
        }
        "bil" | "bip" | "bsq" | "flt" if is_binary => {
            return Err(FileProblem::new("the `.hdr` file that describes it is not beside it")
                .hint("or give its `size: [columns, rows]` and `sample:`"));
        }
        _ if is_binary => {
            return Err(FileProblem::new("the format is unknown")
                .hint(format!("if GDAL reads it, {}", unsupported::conversion(&input.written)))
                .hint("for bare binary samples, give their type as in `sample: u16`"));
        }
        _ => {}
    }
    if let Some(dialect) = grids::Dialect::of(&start) {
        return grids::open(input, dialect, options);
    }
    let text = text::decode(input.start(u64::MAX)?);
    match grids::Dialect::of(&text) {
        Some(dialect) => grids::open(input, dialect, options),
        None if grids::is_matrix(&text, options) => grids::open_matrix(&text, options),
        None => xyz::open(&text, options),
    }
}
