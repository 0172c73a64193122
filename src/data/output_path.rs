//! Paths inside the output folder. A recipe must mean the same on every system, so what any of
//! them cannot hold is refused on all, or warned of.

pub const MANIFEST: &str = "manifest.json";

/// Windows takes these for devices, in any letter case and with any extension.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "conin$", "conout$"];
/// So it does these, with one digit after them.
const NUMBERED_DEVICES: [&str; 2] = ["com", "lpt"];
/// Bytes in one name, on Linux. Windows and macOS allow as many characters.
const LONGEST_NAME: usize = 255;
/// UTF-16 units in a path from the drive on, for most programs on Windows.
const LONGEST_PATH: usize = 259;

/// The path with `/` separators and without `.` parts, or why it cannot be used.
pub fn normalize(path: &str) -> Result<String, String> {
    let parts: Vec<_> = path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
    let has_drive = path.as_bytes().get(1) == Some(&b':');
    if path.starts_with(['/', '\\']) || has_drive || parts.contains(&"..") {
        return Err(format!("`{path}` leaves the output folder; export paths are relative to it"));
    }
    if let Some(bad) = path.chars().find(|c| c.is_control() || "<>:\"|?*".contains(*c)) {
        return Err(format!("a file's name cannot hold {bad:?}"));
    }
    let normal = parts.join("/");
    match normal.to_ascii_lowercase().as_str() {
        "" => Err("this path is empty".to_owned()),
        MANIFEST => Err(format!("`{MANIFEST}` is written by every build; choose another name")),
        name if name.starts_with(".relevo") => {
            Err("names that start with `.relevo` are reserved".to_owned())
        }
        _ => Ok(normal),
    }
}

/// The extension in lower case, without its dot.
pub fn extension(path: &str) -> String {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_ascii_lowercase())
}

/// The folders that a normal path passes through, outermost first.
pub fn folders(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(end, _)| &path[..end])
}

/// Why some system cannot hold a normal path, if one cannot.
pub fn doubt(path: &str) -> Option<String> {
    // A tile's number may make a device's name.
    let path = path.replace("{x}", "1").replace("{y}", "1");
    let of_name = |name: &str| {
        let stem = name.split('.').next()?.trim_end_matches(' ').to_lowercase();
        let unnumbered = stem.strip_suffix(|last: char| "0123456789¹²³".contains(last));
        if DEVICES.contains(&&*stem) || unnumbered.is_some_and(|it| NUMBERED_DEVICES.contains(&it))
        {
            Some(format!("Windows takes `{name}` for the device {}", stem.to_uppercase()))
        } else if name.ends_with(['.', ' ']) {
            Some(format!("Windows drops the dot or space at the end of `{name}`"))
        } else {
            (name.len() > LONGEST_NAME).then(|| format!("a name has over {LONGEST_NAME} bytes"))
        }
    };
    let is_long = path.encode_utf16().count() > LONGEST_PATH;
    let of_path = || is_long.then(|| format!("Windows allows a path {LONGEST_PATH} characters"));
    path.split('/').find_map(of_name).or_else(of_path)
}

#[cfg(test)]
mod tests {
    use super::doubt;

    #[test]
    fn only_names_that_some_system_cannot_hold_are_doubted() {
        let (long, deep) = ("é".repeat(128), "folder/".repeat(37) + "a.png");
        let devices =
            ["CON.png", "a/Nul", "aux .tar.png", "lpt²/a.png", "com{x}.{y}.png", "conin$"];
        for path in devices.into_iter().chain(["a./b.png", "a /b.png", "unity.", &long, &deep]) {
            assert!(doubt(path).is_some(), "{path}");
        }
        for path in ["console.png", "com10.png", "com.png", "a.con", "v1.2/my map.png", &long[2..]]
        {
            assert_eq!(doubt(path), None);
        }
    }
}
