//! `manifest.json`: what an importer needs to know about each file.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Write};
use std::path::Path;

use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::declare::WrittenFile;
use crate::graph::Program;
use crate::types::Kind;

const VERSION: u32 = 1;
const NOTICE: &str = "a build is replacing these files, or was killed while it did: they may be \
                      a mix of old and new until the next build";

pub struct Manifest<'a> {
    pub program: &'a Program,
    pub files: &'a [&'a WrittenFile],
    /// False for a build of one tile, which keeps the other files listed if the terrain is the same.
    pub is_whole: bool,
}

#[derive(Serialize, Deserialize)]
struct Document<Files> {
    #[serde(flatten)]
    head: Map<String, Value>,
    files: Files,
}

/// A tree of JSON values takes several times the memory, so there is only one at a time.
#[derive(Deserialize)]
#[serde(from = "Value")]
enum Entry<'a> {
    Earlier { key: String, text: String },
    New(&'a WrittenFile),
}

impl From<Value> for Entry<'_> {
    fn from(entry: Value) -> Self {
        Self::Earlier { key: entry["path"].to_string(), text: entry.to_string() }
    }
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Earlier { text, .. } => serde_json::from_str(text).unwrap_or_default(),
            Self::New(file) => entry(file),
        }
        .serialize(out)
    }
}

impl Manifest<'_> {
    fn head(&self) -> Map<String, Value> {
        let Program { terrain, params, edition, .. } = self.program;
        let params: Map<_, _> = params
            .iter()
            .map(|param| (param.name.clone(), portable(&param.value).into()))
            .collect();
        let mut described = json!({
            "extent": terrain.grid.extent(),
            "size": terrain.grid.map_size(),
            "cell": terrain.grid.cell(),
            "seed": terrain.seed,
        });
        if let Some(digits) = seed_text(terrain.seed) {
            described["seed_text"] = digits.into();
        }
        let members = [
            ("version", VERSION.into()),
            ("edition", edition.number().into()),
            ("terrain", described),
            ("params", params.into()),
        ];
        members.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
    }

    /// `present` is where the manifest that it will replace lies.
    pub fn write(&self, present: &Path, out: &mut dyn Write) -> io::Result<()> {
        let head = self.head();
        let earlier = || {
            let file = BufReader::new(File::open(present).ok().filter(|_| !self.is_whole)?);
            let earlier: Document<Vec<Entry>> = serde_json::from_reader(file).ok()?;
            (earlier.head == head).then_some(earlier.files)
        };
        let key = |entry: &Entry| match entry {
            Entry::Earlier { key, .. } => key.clone(),
            Entry::New(file) => json!(file.path).to_string(),
        };
        let new = self.files.iter().map(|file| Entry::New(file));
        let by_path: BTreeMap<_, _> =
            earlier().into_iter().flatten().chain(new).map(|entry| (key(&entry), entry)).collect();
        print(&Document { head, files: Vec::from_iter(by_path.values()) }, out)
    }

    /// What stands in the manifest's place while files are replaced.
    pub fn write_notice(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut head = self.head();
        head.insert("unfinished".to_owned(), NOTICE.into());
        print(&Document { head, files: json!([]) }, out)
    }
}

fn print(document: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, document)?;
    out.write_all(b"\n")
}

/// The digits of a seed that JavaScript and `jq` would round if they read it as a number.
pub fn seed_text(seed: u64) -> Option<String> {
    (seed >= 1 << f64::MANTISSA_DIGITS).then(|| seed.to_string())
}

/// Of an absolute path, which differs between machines, only the name.
pub fn portable_path(path: &str) -> &str {
    if Path::new(path).is_absolute() {
        path.rsplit(['/', '\\']).next().unwrap_or(path)
    } else {
        path
    }
}

/// A param's value as text that is the same on every machine.
pub fn portable(value: &crate::value::Value) -> String {
    use crate::value::Value::{self, Text};
    value
        .map_leaves(&mut |leaf| {
            if let Text(text, _) = leaf { Value::text(portable_path(text)) } else { leaf.clone() }
        })
        .spell_with(Kind::spell_exactly)
}

fn entry(file: &WrittenFile) -> Map<String, Value> {
    let mut entry = Map::from_iter(
        [("path", json!(file.path)), ("bytes", json!(file.bytes)), ("hash", json!(file.hash))]
            .map(|(key, value)| (key.to_owned(), value)),
    );
    entry.extend(serde_json::from_str::<Map<_, _>>(&file.details).unwrap_or_default());
    entry
}
