//! The cache's folder: one file per result, written whole and then renamed, so it needs no lock.
//!
//! A file is `MAGIC`, a BLAKE3 checksum of its key and the rest, the header's length, the header,
//! and the data. Its modification time is that of its last use.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::{Entry, KeptWarning};
use crate::data::{Field, Grid};
use crate::declare::Shape;
use crate::graph::Key;
use crate::types::Data;

/// Its last byte is the format's version.
const MAGIC: &[u8; 8] = b"relevo\0\x01";
const ENTRY: &str = ".entry";
const PARTIAL: &str = ".partial";
/// A partial file this old belongs to a build that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

#[derive(Clone)]
pub struct Disk {
    pub folder: PathBuf,
    pub capacity: u64,
}

#[derive(Serialize, Deserialize)]
struct Header {
    grid: Option<Grid>,
    warnings: Vec<KeptWarning>,
}

/// One of the cache's own files.
pub struct Stored {
    path: PathBuf,
    pub bytes: u64,
    used: SystemTime,
}

/// `relevo` inside the user's cache folder.
pub fn default_folder() -> Option<PathBuf> {
    let variable =
        |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let under_home = || {
        Some(std::env::home_dir()?.join(if cfg!(target_os = "macos") {
            "Library/Caches"
        } else {
            ".cache"
        }))
    };
    let base = variable(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" })
        .or_else(under_home)?;
    Some(base.join("relevo"))
}

/// A checksum that has yet to take in the data.
fn checksum(key: &Key, header: &[u8]) -> blake3::Hasher {
    let mut hasher = blake3::Hasher::new();
    hasher.update(key).update(&(header.len() as u64).to_le_bytes()).update(header);
    hasher
}

impl Disk {
    pub fn new(folder: PathBuf, capacity: u64) -> Self {
        Self { folder, capacity }
    }

    fn path(&self, key: &Key) -> PathBuf {
        self.folder.join(format!("{}{ENTRY}", blake3::Hash::from_bytes(*key)))
    }

    pub fn contains(&self, key: &Key) -> bool {
        self.path(key).is_file()
    }

    pub(super) fn size_of(&self, key: &Key) -> Option<u64> {
        Some(fs::metadata(self.path(key)).ok()?.len())
    }

    pub(super) fn load(&self, key: &Key, shape: Shape) -> Result<Option<Entry>, String> {
        let path = self.path(key);
        match File::open(&path).and_then(|file| read(file, key, shape)) {
            Ok(entry) => {
                drop(
                    File::options()
                        .append(true)
                        .open(&path)
                        .and_then(|file| file.set_modified(SystemTime::now())),
                );
                Ok(Some(entry))
            }
            Err(_) if !path.is_file() => Ok(None),
            Err(error) => {
                drop(fs::remove_file(&path));
                let is_damaged = matches!(
                    error.kind(),
                    io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof
                );
                let cause = if is_damaged {
                    "is damaged".to_owned()
                } else {
                    format!("cannot be read ({error})")
                };
                Err(format!(
                    "an entry of the cache in `{}` {cause}, so it was computed again",
                    self.folder.display()
                ))
            }
        }
    }

    pub(super) fn store(&self, key: &Key, entry: &Entry) -> Result<(), String> {
        if entry.data.bytes() as u64 > self.capacity {
            return Ok(());
        }
        self.write(key, entry).map_err(|error| {
            format!("cannot write to the cache in `{}`: {}", self.folder.display(), error.kind())
        })
    }

    fn write(&self, key: &Key, entry: &Entry) -> io::Result<()> {
        let header = Header {
            grid: entry.data.as_field().map(|field| field.grid),
            warnings: entry.warnings.clone(),
        };
        let header = postcard::to_stdvec(&header).map_err(io::Error::other)?;
        fs::create_dir_all(&self.folder)?;
        // Made as any file is, since a temporary file's own permissions would shut other users out.
        let mut partial = tempfile::Builder::new()
            .suffix(PARTIAL)
            .prefix("relevo-")
            .make_in(&self.folder, |path: &Path| File::create_new(path))?;
        let length = (header.len() as u64).to_le_bytes();
        partial.write_all(&[&MAGIC[..], &[0; blake3::OUT_LEN], &length, &header].concat())?;
        let (mut sum, start) = (checksum(key, &header), partial.stream_position()?);
        let mut put = |data: &[u8]| partial.write_all(data).map(|()| _ = sum.update(data));
        match &entry.data {
            Data::Number(number) => put(bytemuck::bytes_of(number))?,
            Data::Field(field) => put(bytemuck::cast_slice(&field.values))?,
            // Read back to be hashed, which spares a copy in memory.
            Data::Object(object) => {
                object.encode_to(&mut partial)?;
                partial.seek(SeekFrom::Start(start))?;
                sum.update_reader(&mut partial)?;
            }
        }
        partial.seek(SeekFrom::Start(MAGIC.len() as u64))?;
        partial.write_all(sum.finalize().as_bytes())?;
        partial.persist(self.path(key)).map(drop).map_err(|failure| failure.error)
    }

    /// Entries and partial files. Whatever else is in the folder is not the cache's to touch.
    pub fn files(&self) -> Vec<Stored> {
        let stored = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            let is_entry =
                name.strip_suffix(ENTRY).is_some_and(|stem| blake3::Hash::from_hex(stem).is_ok());
            let metadata = entry
                .metadata()
                .ok()
                .filter(|_| is_entry || name.starts_with("relevo-") && name.ends_with(PARTIAL))?;
            Some(Stored {
                path: entry.path(),
                bytes: metadata.len(),
                used: metadata.modified().ok()?,
            })
        };
        fs::read_dir(&self.folder).into_iter().flatten().flatten().filter_map(stored).collect()
    }

    /// Evicts the least recently used entries until the rest fit.
    pub(super) fn trim(&self) {
        let mut files = self.files();
        files.sort_by_key(|file| file.used);
        let mut total: u64 = files.iter().map(|file| file.bytes).sum();
        for file in files {
            let is_partial = file.path.to_string_lossy().ends_with(PARTIAL);
            let goes = if is_partial {
                file.used.elapsed().is_ok_and(|age| age > ABANDONED_AFTER)
            } else {
                total > self.capacity
            };
            if goes && fs::remove_file(&file.path).is_ok() {
                total -= file.bytes;
            }
        }
    }

    /// Removes every entry, and gives what there was.
    pub fn clean(&self) -> io::Result<Vec<Stored>> {
        let files = self.files();
        let mut failures = files.iter().filter_map(|file| fs::remove_file(&file.path).err());
        let failure = failures.find(|error| error.kind() != io::ErrorKind::NotFound);
        failure.map_or(Ok(files), Err)
    }
}

fn read(mut file: File, key: &Key, shape: Shape) -> io::Result<Entry> {
    let damaged = || io::Error::from(io::ErrorKind::InvalidData);
    let (mut magic, mut sum, mut length) = ([0; 8], [0; 32], [0; 8]);
    [&mut magic[..], &mut sum, &mut length]
        .into_iter()
        .try_for_each(|part| file.read_exact(part))?;
    let length = u64::from_le_bytes(length);
    // Sizes come from the file's own length, so a flipped bit cannot ask for a huge buffer.
    let rest = file
        .metadata()?
        .len()
        .saturating_sub(48)
        .checked_sub(length)
        .filter(|_| magic == *MAGIC)
        .ok_or_else(damaged)? as usize;
    let (mut header, mut values) =
        (vec![0; length as usize], crate::data::zeroed::<f32>(rest.div_ceil(4)));
    let data = &mut bytemuck::cast_slice_mut(&mut values)[..rest];
    file.read_exact(&mut header)?;
    file.read_exact(data)?;
    if checksum(key, &header).update(data).finalize() != sum {
        return Err(damaged());
    }
    let Header { grid, warnings } = postcard::from_bytes(&header).map_err(|_| damaged())?;
    let data = match shape {
        Shape::Scalar => bytemuck::try_pod_read_unaligned(data).ok().map(Data::Number),
        Shape::Object(object) => (object.decode)(data),
        Shape::Field => grid
            .filter(|grid| grid.samples() == values.len())
            .map(|grid| Field::new(grid, values).into()),
    };
    Ok(Entry { data: data.ok_or_else(damaged)?, warnings })
}
