//! Every file that reading one path depends on: side files, a pattern's matches, a VRT's members.
//!
//! Readers find side files only through [`beside`], so that the cache, locks and watch mode,
//! which ask here, know of each.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

/// What a side file adds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Six numbers that place a picture.
    World,
    Projection,
    /// GDAL's `.aux.xml`.
    Auxiliary,
    Mask,
    /// The layout of a bare array.
    Header,
    /// A Shapefile's index, its attributes, and their code page.
    Index,
    Table,
    CodePage,
    /// Changes that SQLite has not yet moved into a GeoPackage.
    Log,
}

/// The extensions of the arrays that a `.hdr` describes.
pub(super) const WITH_HEADER: [&str; 8] = ["bil", "bip", "bsq", "flt", "dem", "dat", "img", "bin"];

/// What comes with tiles and is none, which a pattern such as `tiles/*` leaves out.
const NO_DATA: &str = "prj wld tfw tifw tiffw pgw pngw jgw jpgw jpegw blw flw hdr stx xml msk ovr \
                       aux shx dbf cpg qix sbn sbx md5 pdf html gpkg-wal gpkg-shm";

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Each side file that `path` may have, in its two spellings, the preferred ones first.
pub(super) fn spellings(path: &Path) -> Vec<(Role, [PathBuf; 2])> {
    let both = |ending: &str| [ending.to_owned(), ending.to_uppercase()];
    let instead = |role, ending: &str| (role, both(ending).map(|end| path.with_extension(end)));
    let after = |role, ending: &str| {
        (role, both(ending).map(|end| [path.as_os_str(), end.as_ref()].join("".as_ref()).into()))
    };
    let extension = extension(path);
    let projection = instead(Role::Projection, "prj");
    match extension.as_str() {
        "terrain" | "toml" | "wasm" | "wat" | "vrt" => Vec::new(),
        "json" | "geojson" | "gpx" | "kml" | "kmz" | "svg" => Vec::new(),
        "gpkg" => vec![after(Role::Log, "-wal")],
        "shp" => {
            let others = [(Role::Index, "shx"), (Role::Table, "dbf"), (Role::CodePage, "cpg")];
            others
                .map(|(role, ending)| instead(role, ending))
                .into_iter()
                .chain([projection])
                .collect()
        }
        "zip" => vec![projection],
        "gz" => [vec![projection], spellings(&path.with_extension(""))].concat(),
        other => {
            let mut all = Vec::new();
            let has_header = WITH_HEADER.contains(&other);
            let pictures = ["tif", "tiff", "png", "jpg", "jpeg", "bmp", "tga", "webp", "pgm"];
            if has_header || pictures.contains(&other) {
                let short = format!("{}{}w", &other[..1], &other[other.len() - 1..]);
                let endings = [&short, "wld", &format!("{other}w")];
                all.extend(endings.map(|ending| instead(Role::World, ending)));
            }
            if has_header {
                all.extend([instead(Role::Header, "hdr"), after(Role::Header, ".hdr")]);
            }
            all.extend([projection, after(Role::Auxiliary, ".aux.xml"), after(Role::Mask, ".msk")]);
            all
        }
    }
}

/// The side files of `path` that exist.
pub(super) fn beside(path: &Path) -> impl Iterator<Item = (Role, PathBuf)> {
    let present = |paths: [PathBuf; 2]| paths.into_iter().find(|path| path.is_file());
    spellings(path).into_iter().filter_map(move |(role, paths)| Some((role, present(paths)?)))
}

/// Whether the path holds `*` or `?`, and is no file's own name.
pub fn is_pattern(path: &Path) -> bool {
    let is_wild = |part: Component| matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?']));
    path.components().any(is_wild) && !path.exists()
}

/// The files that a pattern matches, in the order of their names, or else the path itself.
pub fn matches(path: &Path) -> Vec<PathBuf> {
    if !is_pattern(path) {
        return vec![path.to_owned()];
    }
    let options =
        glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
    // Brackets are common in the names of folders, so they stand for themselves.
    let found = glob::glob_with(&path.to_string_lossy().replace('[', "[[]"), options);
    let is_data = |found: &PathBuf| {
        let ending = extension(found);
        found.is_file()
            && (ending == extension(path) || !NO_DATA.split(' ').any(|side| side == ending))
    };
    let mut found: Vec<_> = found.into_iter().flatten().flatten().filter(is_data).collect();
    found.sort();
    found
}

/// The files that hold or list the data of `path`, whether they exist or not.
fn members(path: &Path) -> Vec<PathBuf> {
    let (mut files, mut seen, mut next) = (matches(path), BTreeSet::new(), 0);
    while let Some(file) = files.get(next) {
        // A VRT may lead back to itself.
        if extension(file) == "vrt" && file.canonicalize().is_ok_and(|file| seen.insert(file)) {
            files.extend(super::raster::vrt_members(file));
        }
        next += 1;
    }
    files
}

/// Every file that reading `path` takes in, each once.
pub fn files(path: &Path) -> Vec<PathBuf> {
    let with_sides = |file: PathBuf| {
        let sides = Vec::from_iter(beside(&file).map(|side| side.1));
        // A VRT's lost member is an error only if its ground is needed.
        (file == path || file.is_file()).then_some(file).into_iter().chain(sides)
    };
    let mut seen = BTreeSet::new();
    members(path)
        .into_iter()
        .flat_map(with_sides)
        .filter(|file| seen.insert(file.clone()))
        .collect()
}

/// The other files that it takes in, and those that it would if they appeared.
pub fn possible_sidecars(path: &Path) -> Vec<PathBuf> {
    let with_sides =
        |file: PathBuf| spellings(&file).into_iter().flat_map(|side| side.1).chain([file]);
    members(path).into_iter().flat_map(with_sides).filter(|file| file != path).collect()
}
