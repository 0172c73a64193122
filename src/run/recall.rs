//! The executor's dealings with the cache. A fault there is a warning and a recomputation.

use std::io::Write;

use super::executor::Executor;
use super::staging::is_in_place;
use super::{BuildOptions, EarlierFaults, Store, lock};
use crate::cache::{Cache, Entry, KeptWarning};
use crate::data::Grid;
use crate::declare::{Files, Shape, WrittenFile};
use crate::diag::Problem;
use crate::graph::{Key, NodeIndex, Program};
use crate::plan::{CacheIndex, Part, Stage, tile_key};
use crate::types::{Data, Object, ObjectType};
use crate::value::Port;

/// The bytes of a tile's file, kept so that an interrupted build can resume.
#[derive(serde::Serialize, serde::Deserialize)]
struct Contents(Vec<u8>);

impl Object for Contents {
    const NAME: &'static str = "Contents";

    fn bytes(&self) -> usize {
        self.0.len()
    }
}

fn contents_key(file: &WrittenFile) -> Key {
    blake3::hash(file.hash.as_bytes()).into()
}

/// Tells the planner what the cache has.
pub struct Survey<'a> {
    pub program: &'a Program,
    pub options: &'a BuildOptions,
    pub cache: &'a Cache,
    pub setbacks: &'a EarlierFaults,
}

impl CacheIndex for Survey<'_> {
    fn has(&self, key: &Key) -> bool {
        !self.setbacks.distrusted.contains(key) && self.cache.contains(key)
    }

    /// The cache only remembers what an export wrote: the files themselves must still be there.
    fn can_give(&self, port: Port, key: &Key) -> bool {
        let shape = self.program.graph.shape(port);
        let is_there = |file: &WrittenFile| {
            self.options.out.as_ref().is_some_and(|out| is_in_place(out, file))
        };
        let all_there = |entry: Entry| {
            entry.data.as_object::<Files>().is_some_and(|files| files.0.iter().all(is_there))
        };
        self.has(key)
            && (shape != Shape::Object(ObjectType::of::<Files>())
                || self.cache.load(key, shape).ok().flatten().is_some_and(all_there))
    }
}

impl Executor<'_> {
    pub fn warn(&self, node: NodeIndex, warning: Problem) {
        let mut log = lock(&self.log);
        if self.options.cache.is_some() {
            let kept = KeptWarning {
                node: self.plan.hashes.node(node),
                message: warning.message.clone(),
                hints: warning.hints.clone(),
            };
            log.concerns.entry(node).or_default().insert(kept);
        }
        log.warnings.push(
            self.program.graph[node]
                .origin
                .blame(Problem { severity: crate::Severity::Warning, ..warning }),
        );
    }

    /// What was said of a stage's inputs holds for its results.
    pub fn inherit_concerns(&self, stage: &Stage) {
        let concerns = &mut lock(&self.log).concerns;
        let inherited: Vec<_> = stage
            .inputs
            .iter()
            .filter_map(|port| concerns.get(&port.node))
            .flatten()
            .cloned()
            .collect();
        for port in stage.outputs.iter().filter(|_| !inherited.is_empty()) {
            concerns.entry(port.node).or_default().extend(inherited.iter().cloned());
        }
    }

    fn recall(&self, key: &Key, shape: Shape) -> Option<Entry> {
        let cache = self.options.cache.as_ref()?;
        // With no room, the node runs, and says what is too large. A field is in the plan.
        let bytes = if shape == Shape::Field { 0 } else { cache.bytes_to_load(key) };
        let _claim = self.ledger.claim(bytes).ok()?;
        let loaded = cache.load(key, shape);
        loaded.map_err(|fault| lock(&self.log).warnings.push(Problem::warning(fault))).ok()?
    }

    /// Takes an entry as `node`'s result, and repeats the warnings that went with it.
    fn adopt(&self, node: NodeIndex, entry: Entry) -> Data {
        let mut log = lock(&self.log);
        for KeptWarning { node: hash, message, hints } in entry.warnings.iter().cloned() {
            let origin = &self.program.graph[self.plan.hashes.find(&hash).unwrap_or(node)].origin;
            log.warnings.push(origin.blame(Problem::warning(message).hints(hints)));
        }
        log.concerns.entry(node).or_default().extend(entry.warnings);
        entry.data
    }

    /// If the entry lets the plan down, the build is planned again without it.
    pub fn load(&self, port: Port) -> Result<Store, Problem> {
        let key = self.plan.keys[&port];
        let Some(entry) = self.recall(&key, self.program.graph.shape(port)) else {
            lock(&self.log).setbacks.distrusted.insert(key);
            return Err(Problem::error("an entry of the cache has gone"));
        };
        Ok(Store::from([(port, self.adopt(port.node, entry))]))
    }

    pub fn keep(&self, port: Port, data: &Data, on_disk: bool) {
        let is_one_tile =
            matches!(self.options.part, Part::Tile(_)) && data.as_object::<Files>().is_some();
        if let Some(key) = self.plan.keys.get(&port).filter(|_| !is_one_tile) {
            self.keep_as(key, port.node, data.clone(), on_disk);
        }
    }

    fn keep_as(&self, key: &Key, node: NodeIndex, data: Data, on_disk: bool) {
        let Some(cache) = self.options.cache.as_ref().filter(|_| self.plan.hashes.are_current())
        else {
            return;
        };
        let entry = Entry {
            data,
            warnings: lock(&self.log).concerns.get(&node).into_iter().flatten().cloned().collect(),
        };
        cache.remember(key, &entry);
        if on_disk {
            let fault = cache.persist(key, &entry).err();
            let mut log = lock(&self.log);
            log.has_written_cache = true;
            log.warnings.extend(fault.map(Problem::warning));
        }
    }

    /// A tile's share of some results, if an earlier build left all of them. Files must be in
    /// place, or are staged from the cache.
    pub fn recall_tile(&self, ports: &[Port], tile: &Grid) -> Option<Store> {
        let (out, staging) = (self.options.out.as_ref()?, self.staging?);
        let (mut entries, mut missing) = (Vec::new(), Vec::new());
        for &port in ports {
            let entry = self.recall(
                &tile_key(self.plan.keys.get(&port)?, tile),
                self.program.graph.shape(port),
            )?;
            let files = entry.data.as_object::<Files>().into_iter().flat_map(|files| &files.0);
            for file in files.filter(|file| !is_in_place(out, file)) {
                missing.push((
                    file.path.clone(),
                    self.recall(&contents_key(file), Shape::Object(ObjectType::of::<Contents>()))?
                        .data,
                ));
            }
            entries.push((port, entry));
        }
        for (path, contents) in missing {
            staging.create(&path).ok()?.write_all(&contents.as_object::<Contents>()?.0).ok()?;
        }
        Some(
            entries.into_iter().map(|(port, entry)| (port, self.adopt(port.node, entry))).collect(),
        )
    }

    pub fn keep_tile(&self, port: Port, tile: &Grid, data: &Data) {
        let Some(key) = self.plan.keys.get(&port) else { return };
        // A single tile is about to be committed, so it needs no copy.
        let files = data.as_object::<Files>().filter(|_| self.options.part == Part::Whole);
        for file in files.iter().flat_map(|files| &files.0) {
            if let Ok(_claim) = self.ledger.claim(file.bytes)
                && let Some(bytes) = self.staging.and_then(|staging| staging.read(&file.path))
            {
                self.keep_as(&contents_key(file), port.node, Contents(bytes).into(), true);
            }
        }
        self.keep_as(&tile_key(key, tile), port.node, data.clone(), true);
    }
}
