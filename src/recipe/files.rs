//! Single files that a command makes outside a build.

use std::io::Write;
use std::path::Path;

use crate::Failure;
use crate::diag::Problem;

/// Writes a file whole or not at all, and makes its folder. A file that is there already keeps its
/// permissions, and is left alone if it holds these bytes. A link is replaced, not followed.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = || {
        let old = std::fs::symlink_metadata(path).ok().filter(|old| old.is_file());
        if old.is_some() && std::fs::read(path).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        let path = std::path::absolute(path)?;
        let folder = path.parent().unwrap_or(&path);
        std::fs::create_dir_all(folder)?;
        // Made by `File`, for the usual permissions instead of a temporary file's private ones.
        let mut file =
            tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
        file.write_all(bytes)?;
        if let Some(old) = &old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.persist(&path).map(drop).map_err(|failed| failed.error)
    };
    write().map_err(|error| {
        Failure::about(path, Problem::error(format!("cannot write `{}`: {error}", path.display())))
    })
}

/// Replaces a recipe's text, with the line endings and byte-order mark that it had. Unicode becomes
/// UTF-8. An old code page cannot be told from the bytes, so those are kept.
pub fn rewrite_text(path: &Path, text: &str) -> Result<(), Failure> {
    let path = &path.canonicalize().unwrap_or(path.into());
    let old = std::fs::read(path).unwrap_or_default();
    let mark = if encoding_rs::Encoding::for_bom(&old).is_some() { "\u{feff}" } else { "" };
    let text = if old.contains(&b'\r') { text.replace('\n', "\r\n") } else { text.to_owned() };
    if crate::formats::text::is_legacy(&old) {
        // Windows-1252 gives every byte a letter of its own, so this undoes the decoding.
        let (bytes, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(&text);
        if is_lossy {
            let message = format!("the encoding of `{}` cannot hold the new text", path.display());
            return Err(Failure::about(path, Problem::error(message).hint("save it as UTF-8")));
        }
        let mark = if mark.is_empty() { &[][..] } else { mark.as_bytes() };
        return write_whole(path, &[mark, &bytes].concat());
    }
    write_whole(path, format!("{mark}{text}").as_bytes())
}
