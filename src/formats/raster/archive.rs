//! Elevation files inside `.zip` and `.gz`.

use super::source::{Input, Stream};
use crate::formats::FileProblem;
use crate::formats::packed::{Archive, unpack};

/// Heights come before pictures, which may be previews, and those before text, which may be a read-me.
const KINDS: [&[&str]; 6] = [
    &["hgt", "tif", "tiff", "asc", "xyz", "r16", "r32", "raw", "npy", "exr"],
    &["bil", "bip", "bsq", "flt", "bt", "ter", "dem", "dt0", "dt1", "dt2", "grd", "r8", "f32"],
    &["png"],
    &["csv", "txt"],
    &["pgm", "tga", "bmp", "webp", "jpg", "jpeg"],
    // Some of these are not read, but get a refusal that names them.
    &["img", "dat", "bin", "nc", "jp2", "adf", "las", "laz", "sdat", "rst", "gpkg"],
];

/// A zip archive, and the number of the one elevation file in it.
pub(super) fn find(input: Input) -> Result<(Archive<Box<dyn Stream>>, usize), FileProblem> {
    let archive = Archive::new(input.stream)?;
    for extensions in KINDS {
        match archive.with_extension(extensions)[..] {
            [] => {}
            [index] => return Ok((archive, index)),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|index| archive.name(index));
                let message = format!(
                    "the archive holds several elevation files, such as {first:?} and {second:?}"
                );
                return Err(FileProblem::new(message).hint(
                    "unpack it, and name one file, or all with a pattern such as `tiles/*.tif`",
                ));
            }
        }
    }
    Err(FileProblem::new("the archive holds no elevation file"))
}

pub(super) fn gunzip(input: Input) -> Result<Input, FileProblem> {
    let bytes = unpack(flate2::bufread::MultiGzDecoder::new(input.stream), "gzip")?;
    Ok(Input::in_memory(input.name.strip_suffix(".gz").unwrap_or(&input.name), bytes))
}
