//! Hashes of input files, which a change of line endings or of Unicode's encodings leaves alone.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use blake3::{Hash, Hasher};

use super::Version;
use crate::formats::text;
use crate::value::InputFile;

/// All that version 1 takes for text. Version 2 adds any file that git would.
const TEXT_EXTENSIONS: [&str; 11] =
    ["asc", "xyz", "txt", "csv", "json", "geojson", "prj", "wld", "tfw", "pgw", "jgw"];
/// Git takes a file for text if so many bytes at its start hold no zero.
const HEAD_BYTES: usize = 8000;
/// Text is decoded in runs of whole lines of about this size.
const BLOCK_BYTES: u64 = 1 << 20;

pub fn hash(file: &InputFile, version: Version) -> io::Result<Hash> {
    let mut hasher = Hasher::new();
    match version {
        Version::One => {
            for path in with_first_sidecars(&file.path) {
                match has_text_extension(&path) {
                    true => hasher.update(text::decode(fs::read(path)?).as_bytes()),
                    false => hasher.update_reader(File::open(path)?)?,
                };
            }
        }
        Version::Two => {
            for path in file.with_sidecars() {
                hasher.update(contents(&path)?.as_bytes());
            }
        }
    }
    Ok(hasher.finalize())
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn has_text_extension(path: &Path) -> bool {
    TEXT_EXTENSIONS.contains(&extension(path).as_str())
}

/// The file, and the side files that version 1 covers. Readers know more, but this must not change.
fn with_first_sidecars(path: &Path) -> impl Iterator<Item = PathBuf> {
    let extensions: &[&str] = match extension(path).as_str() {
        "tif" | "tiff" => &["tfw", "wld", "prj"],
        "png" => &["pgw", "wld", "prj"],
        "jpg" | "jpeg" => &["jgw", "wld", "prj"],
        "terrain" | "toml" => &[],
        _ => &["prj"],
    };
    let found = |lower: &&str| {
        let spellings = [path.with_extension(lower), path.with_extension(lower.to_uppercase())];
        spellings.into_iter().find(|path| path.is_file())
    };
    [path.to_owned()].into_iter().chain(extensions.iter().filter_map(found))
}

fn contents(path: &Path) -> io::Result<Hash> {
    let mut file = BufReader::with_capacity(HEAD_BYTES, File::open(path)?);
    let mut hasher = Hasher::new();
    if !file.fill_buf()?.contains(&0) {
        while !file.fill_buf()?.is_empty() {
            let mut block = Vec::new();
            file.by_ref().take(BLOCK_BYTES).read_to_end(&mut block)?;
            file.read_until(b'\n', &mut block)?;
            hasher.update(text::decode(block).as_bytes());
        }
    } else if has_text_extension(path) {
        hasher.update(text::decode(fs::read(path)?).as_bytes());
    } else {
        hasher.update_reader(file)?;
    }
    Ok(hasher.finalize())
}
