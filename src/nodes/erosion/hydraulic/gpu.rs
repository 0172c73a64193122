//! The GPU kernel for hydraulic erosion.

use bytemuck::{Pod, Zeroable};

use super::{BULK, CREEP, FLOW, HEIGHT, INTACT, LEVELLING, LOOSENING, WETNESS, Wash, Weather};
use crate::declare::Context;
use crate::declare::common::Edges;
use crate::diag::Problem;
use crate::gpu::{Dispatch, Gpu};
use crate::nodes::erosion::beds::Beds;
use crate::nodes::erosion::wetting::DRY_WEAR;

const SHADER: &str = concat!(include_str!("../neighbours.wgsl"), include_str!("hydraulic.wgsl"));

/// The words per sample of the largest buffer, and one more for the margin.
pub const WORDS: usize = 5;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Params {
    size: [u32; 2],
    closed: u32,
    layered: u32,
    constants: [f32; 5],
    most_carried: f32,
    stream: f32,
    deposition: f32,
    runoff: f32,
    soaking: f32,
    outward: f32,
    weather: Weather,
}

/// The rain, negative at a wall, then solubility, lasting and settling: for all samples, or each.
fn settings(wash: &Wash) -> Vec<[f32; 4]> {
    let Wash { rain, solubility, lasting, settling, passable, .. } = wash;
    let varies =
        [rain, solubility, lasting, settling, passable].iter().any(|s| s.amount().varies());
    let setting = |sample| {
        let rain = if passable.at(sample) > 0.0 { rain.at(sample) } else { -1.0 };
        [rain, solubility.at(sample), lasting.at(sample), settling.at(sample)]
    };
    (0..if varies { wash.site.grid().samples() } else { 1 }).map(setting).collect()
}

pub(super) fn run(
    wash: &Wash,
    state: &mut [Vec<f32>],
    cx: &Context,
    gpu: &mut Gpu,
) -> Result<(), Problem> {
    let site = wash.site;
    let threads = [site.ground.width(), site.ground.height()];
    let ground = gpu.upload(&site.ground.values);
    let (beds, wetness) = match site.soils {
        Some(soils) => (Beds::layered(gpu, soils, |_| 0.0)?, gpu.upload(&state[WETNESS])),
        None => {
            let intact = gpu.copy(&ground);
            (Beds::bare(gpu, intact), gpu.zeros(1))
        }
    };
    let dry: Vec<_> = site.ground.values.iter().map(|&height| [height, 0.0, 0.0, 0.0]).collect();
    let (cells, offers) = (gpu.upload(&dry), gpu.zeros(4 * dry.len()));
    let settings = gpu.upload(&settings(wash));
    let buffers = &[
        ("ground", &ground),
        ("settings", &settings),
        ("cells", &cells),
        ("offers", &offers),
        ("intact", &beds.intact),
        ("wetness", &wetness),
        ("beds", &beds.beds),
    ];
    for pass in 0..wash.passes {
        let params = Params {
            size: threads.map(|side| side as u32),
            closed: (site.edges == Edges::Closed).into(),
            layered: site.soils.is_some().into(),
            constants: [LEVELLING, CREEP, LOOSENING, BULK, DRY_WEAR],
            most_carried: wash.most_carried,
            stream: wash.stream,
            deposition: wash.deposition,
            runoff: wash.runoff,
            soaking: wash.soaking,
            outward: wash.outward,
            weather: wash.weather(pass),
        };
        let params = bytemuck::bytes_of(&params);
        for entry in ["rain", "give", "receive"] {
            gpu.dispatch(Dispatch {
                shader: SHADER,
                entry,
                params,
                buffers,
                threads,
                nanoseconds: 30.0,
            })?;
        }
        beds.uncover(gpu)?;
        cx.progress(pass as f64 / wash.passes as f64)?;
    }

    let cells = gpu.download::<[f32; 4]>(&cells)?;
    (state[HEIGHT], state[FLOW]) =
        cells.into_iter().map(|[height, _, _, flow]| (height, flow)).unzip();
    if site.soils.is_some() {
        (state[INTACT], state[WETNESS]) = (gpu.download(&beds.intact)?, gpu.download(&wetness)?);
    }
    Ok(())
}
