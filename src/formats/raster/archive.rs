//! Elevation files inside `.zip` and `.gz`.

use std::io::Read;

use super::source::Input;
use crate::formats::FileProblem;

/// What is unpacked is held in memory, so larger files must be unpacked by the user.
const LIMIT: u64 = 512 << 20;

/// The one elevation file in a zip archive. Rasters come before text, which may be a read-me.
pub(super) fn unzip(input: Input) -> Result<Input, FileProblem> {
    let problem = |error| {
        FileProblem::unreadable("zip", error).hint("it may be truncated: download it again")
    };
    let mut archive = zip::ZipArchive::new(input.stream).map_err(problem)?;
    let names: Vec<String> =
        archive.file_names().filter_map(|name| Some(name.ok()?.into_owned())).collect();
    let base = |name: &str| name.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    let kinds: [&[&str]; 3] = [
        &[".hgt", ".tif", ".tiff", ".asc", ".xyz", ".r16", ".r32", ".raw", ".npy", ".exr"],
        &[".png"],
        &[".csv", ".txt"],
    ];
    for extensions in kinds {
        let is_wanted = |name: &&String| {
            let name = base(name);
            !name.starts_with('.') && extensions.iter().any(|extension| name.ends_with(extension))
        };
        match names.iter().filter(is_wanted).collect::<Vec<_>>()[..] {
            [] => {}
            [name] => {
                let member = archive.by_name(name).map_err(problem)?;
                if member.size() > LIMIT {
                    return Err(too_large());
                }
                return unpack(&base(name), member, "zip");
            }
            [first, second, ..] => {
                let message = format!(
                    "the archive holds several elevation files, such as {first:?} and {second:?}"
                );
                return Err(FileProblem::new(message).hint("unpack the one that you want"));
            }
        }
    }
    Err(FileProblem::new("the archive holds no elevation file"))
}

pub(super) fn gunzip(input: Input) -> Result<Input, FileProblem> {
    let name = input.name.strip_suffix(".gz").unwrap_or(&input.name);
    unpack(name, flate2::bufread::MultiGzDecoder::new(input.stream), "gzip")
}

fn unpack(name: &str, contents: impl Read, format: &str) -> Result<Input, FileProblem> {
    let mut bytes = Vec::new();
    contents
        .take(LIMIT + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| FileProblem::unreadable(format, error))?;
    if bytes.len() as u64 > LIMIT { Err(too_large()) } else { Ok(Input::in_memory(name, bytes)) }
}

fn too_large() -> FileProblem {
    FileProblem::new(format!("the packed file is larger than {} MiB", LIMIT >> 20))
        .hint("unpack it first")
}
