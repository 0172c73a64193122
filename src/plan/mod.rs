//! Turns a graph into stages: fused, placed on a back end, cut into tiles where they must be,
//! spared where the cache has their results, and ordered to keep few buffers alive.

mod fusion;
mod jobs;
mod placement;
mod refusal;
mod reuse;
mod schedule;
mod stage;
mod streaming;
mod summary;

use std::collections::{BTreeMap, BTreeSet};

pub use placement::{Backend, Machine};
pub use reuse::tile_key;
pub use stage::{Pass, Stage, Unrolling, Work, kernel_of, pointwise_cost};
pub use summary::PlanSummary;

use crate::data::{Cancel, Tiling};
use crate::diag::Problem;
use crate::graph::{Hashes, Key, NodeIndex, Program};
use crate::value::Port;

/// Past this, a recipe with tiled exports is built tile by tile even if the whole would fit.
const COMFORTABLE_BYTES: u64 = 512 << 20;
/// The sides of tile to try for passes that no export cuts, largest first.
const PASS_SIDES: [usize; 3] = [2049, 513, 129];

pub struct Plan {
    pub schedule: Schedule,
    /// Every node that the roots depend on, whether it will run or not.
    pub live: Vec<NodeIndex>,
    pub on_gpu: BTreeSet<NodeIndex>,
    /// Where the cache has each result; empty without a cache.
    pub keys: BTreeMap<Port, Key>,
    pub hashes: Hashes,
}

#[derive(Clone)]
pub struct Schedule {
    /// The stages of one wave run side by side.
    pub waves: Vec<Wave>,
    /// What is left at the end.
    pub roots: Vec<Port>,
    pub peak: Peak,
}

/// The most bytes in use at one time.
#[derive(Clone, Copy, Default)]
pub struct Peak {
    /// In fields and scratch space. A plan is refused if this does not fit.
    pub certain: u64,
    /// With objects too, whose size only the build can tell.
    pub likely: u64,
}

#[derive(Clone)]
pub struct Wave {
    pub stages: Vec<Stage>,
    /// What nothing reads after this wave.
    pub frees: Vec<Port>,
    /// The fields and scratch space that are in use while it runs.
    pub bytes: u64,
}

/// How much of a tiled world one build makes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Part {
    #[default]
    Whole,
    /// What all tiles share, into the cache.
    Shared,
    Tile([usize; 2]),
}

/// What a plan is made for.
pub struct Request<'a> {
    pub program: &'a Program,
    /// What must exist at the end.
    pub roots: Vec<Port>,
    pub part: Part,
    pub machine: Machine<'a>,
    pub max_memory: u64,
    /// Streams in tiles of this side whatever fits, for tests.
    pub forced_side: Option<usize>,
    pub cache: Option<&'a dyn CacheIndex>,
    pub cancel: &'a Cancel,
}

/// What the planner asks of the cache.
pub trait CacheIndex {
    fn has(&self, key: &Key) -> bool;
    /// Whether the entry is there, and can stand in for computing the port.
    fn can_give(&self, port: Port, key: &Key) -> bool;
}

impl Schedule {
    pub fn stages(&self) -> impl Iterator<Item = &Stage> {
        self.waves.iter().flat_map(|wave| &wave.stages)
    }

    /// Estimated seconds on one core.
    pub fn seconds(&self) -> f64 {
        self.stages().map(Stage::seconds).sum()
    }
}

pub fn plan(request: &Request) -> Result<Plan, Problem> {
    let program = request.program;
    let mut roots = request.roots.clone();
    if request.part != Part::Whole {
        roots = jobs::tiled_exports(program, request.part)?;
    }
    let live = program.graph.upstream(roots.iter().map(|root| root.node));
    let mut stages = schedule::in_order(
        fusion::stages(program, &live, &roots, request.machine.backend != Backend::Cpu),
        &roots,
    );
    let adapter = placement::place(&mut stages, program, &roots, &request.machine)?;
    let on_gpu =
        stages.iter().filter(|stage| stage.on_gpu).flat_map(Stage::nodes).copied().collect();

    let (mut hashes, mut keys) = Default::default();
    if request.cache.is_some() {
        hashes = Hashes::of(program, &live, request.cancel)?;
        keys = reuse::keys(&stages, &hashes, adapter.as_ref());
    }
    let mut stages = fitted(request, stages, &roots, &keys)?;
    if request.part == Part::Shared {
        roots = stages
            .iter()
            .filter(|stage| stage.writes_tiles())
            .flat_map(|stage| stage.inputs.clone())
            .collect();
    }
    if let Some(cache) = request.cache {
        // One tile's files are not the export's.
        let is_partial =
            |port: &Port| matches!(request.part, Part::Tile(_)) && roots.contains(port);
        reuse::mark_worth_keeping(&mut stages);
        stages = reuse::spare(program, stages, &roots, &|port| {
            !is_partial(&port) && cache.can_give(port, &keys[&port])
        });
    }
    Ok(Plan { schedule: schedule::arrange(request, stages, roots), live, on_gpu, keys, hashes })
}

/// The stages as they are if they fit in memory, or else streamed tile by tile.
fn fitted(
    request: &Request,
    stages: Vec<Stage>,
    roots: &[Port],
    keys: &BTreeMap<Port, Key>,
) -> Result<Vec<Stage>, Problem> {
    if let Some(side) = request.forced_side {
        return Ok(streaming::stream(request, &stages, roots, side));
    }
    let whole = schedule::least_peak(&stages, roots);
    let exports: Vec<_> = stages.iter().filter(|stage| stage.tile_size.is_some()).collect();
    let has_begun = |export: &&Stage| {
        let first = export.tile_size.map(|side| Tiling::new(export.grid, side).tile([0, 0]));
        request
            .cache
            .zip(first)
            .is_some_and(|(cache, first)| cache.has(&tile_key(&keys[&export.outputs[0]], &first)))
    };
    let prefers_tiles = request.part != Part::Whole
        || (!exports.is_empty() && whole.likely > COMFORTABLE_BYTES)
        || exports.iter().any(has_begun);
    let limit = request.max_memory;
    if whole.likely <= limit && !prefers_tiles {
        return Ok(stages);
    }
    let mut candidates = Vec::new();
    for side in PASS_SIDES {
        let streamed = streaming::stream(request, &stages, roots, side);
        let peak = schedule::least_peak(&streamed, roots);
        if peak.likely <= limit {
            return Ok(streamed);
        }
        candidates.push((peak, streamed));
    }
    if request.part == Part::Whole {
        candidates.insert(0, (whole, stages));
    }
    // Objects may turn out smaller than is likely, so the best plan that could fit is tried.
    let rank = |peak: &Peak| {
        if peak.certain <= limit { (false, peak.likely) } else { (true, peak.certain) }
    };
    if candidates.iter().all(|(peak, _)| peak.certain > limit) {
        // Of equals, the most streamed shows best what cannot stream.
        candidates.reverse();
    }
    let (peak, best) =
        candidates.into_iter().min_by_key(|(peak, _)| rank(peak)).expect("sides were tried");
    if peak.certain <= limit {
        Ok(best)
    } else {
        Err(refusal::too_large(request, &best, peak.certain))
    }
}

fn distinct(ports: impl IntoIterator<Item = Port>) -> Vec<Port> {
    let mut seen = BTreeSet::new();
    ports.into_iter().filter(|&port| seen.insert(port)).collect()
}
