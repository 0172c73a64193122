//! The GPU kernel for thermal erosion. Bare ground with no `step` never leaves the device.

use bytemuck::{Pod, Zeroable};

use super::node::ErodeThermal;
use super::{Neighbours, Slide, Thermal, repose};
use crate::declare::GpuKernel;
use crate::declare::common::Edges;
use crate::declare::prelude::*;
use crate::gpu::{Buffer, Dispatch, Gpu};
use crate::nodes::erosion::beds::{self, Beds};
use crate::nodes::erosion::site::{Eroded, Site};

const SHADER: &str = concat!(include_str!("../neighbours.wgsl"), include_str!("thermal.wgsl"));

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Params {
    size: [u32; 2],
    neighbours: u32,
    closed: u32,
    layered: u32,
    rate: f32,
}

impl GpuKernel for ErodeThermal {
    fn words_per_sample(&self, _: &Grid) -> usize {
        if self.common().is_layered() { beds::WORDS } else { 2 }
    }

    fn run_gpu(&self, cx: &Context, gpu: &mut Gpu) -> Result<(), Problem> {
        match self.input {
            Either::Second(port) if self.is_plain() && self.rock.is_none() => {
                self.on_device(gpu.field(port), cx, gpu)
            }
            _ => self.common().run_gpu(cx, gpu, [self.talus], |site, fields, gpu| {
                self.erode(site, fields, |thermal, site, _| from_host(&thermal, site, cx, gpu))
            }),
        }
    }
}

impl ErodeThermal {
    fn on_device(&self, ground: Buffer, cx: &Context, gpu: &mut Gpu) -> Result<(), Problem> {
        let (passes, rate) = self.passes();
        let params = Params::new(cx.grid, self.neighbours, self.edges, false, rate);
        let [talus, mask, resistance] =
            [self.talus, self.mask, self.resistance].map(|term| gpu.varying(term));
        let settings = gpu.zeros(2 * cx.grid.samples());
        let inputs = [
            ("talus", &talus),
            ("mask", &mask),
            ("resistance", &resistance),
            ("settings", &settings),
        ];
        params.run(gpu, "prepare", &inputs)?;
        let unused = gpu.zeros(1);
        let beds = Beds::bare(gpu, unused);
        let [height, wear, deposits] = params.slide(&ground, &settings, &beds, passes, cx, gpu)?;
        if cx.wants("wear") || cx.wants("deposits") {
            let buffers = [
                ("ground", &ground),
                ("height", &height),
                ("wear", &wear),
                ("deposits", &deposits),
            ];
            params.run(gpu, "compare", &buffers)?;
            gpu.put("wear", wear);
            gpu.put("deposits", deposits);
        }
        gpu.put("height", height);
        Ok(())
    }
}

/// Erodes a site that the CPU holds.
fn from_host(
    thermal: &Thermal,
    site: &Site,
    cx: &Context,
    gpu: &mut Gpu,
) -> Result<Eroded, Problem> {
    let (grid, slide) = (site.grid(), Slide::new(thermal, site));
    let neighbours = if thermal.neighbours == Neighbours::Four { 4 } else { 8 };
    let params = Params::new(grid, neighbours, site.edges, site.soils.is_some(), thermal.rate);
    let setting = |i: usize| {
        [slide.repose.at(i), if site.mask.at(i) > 0.0 { slide.rate.at(i) } else { -1.0 }]
    };
    let settings = gpu.upload(&(0..grid.samples()).map(setting).collect::<Vec<_>>());
    let beds = match site.soils {
        Some(soils) => {
            Beds::layered(gpu, soils, |material| repose(material.talus, grid.cell() as f32))?
        }
        None => {
            let unused = gpu.zeros(1);
            Beds::bare(gpu, unused)
        }
    };
    let ground = gpu.upload(&site.ground.values);
    let [height, ..] = params.slide(&ground, &settings, &beds, thermal.iterations, cx, gpu)?;
    let mut state = vec![gpu.download(&height)?];
    if site.soils.is_some() {
        state.push(gpu.download(&beds.intact)?);
    }
    Ok(slide.finish(state))
}

impl Params {
    fn new(grid: Grid, neighbours: usize, edges: Edges, layered: bool, rate: f32) -> Self {
        Self {
            size: [grid.width() as u32, grid.height() as u32],
            neighbours: neighbours as u32,
            closed: (edges == Edges::Closed).into(),
            layered: layered.into(),
            rate,
        }
    }

    fn run(&self, gpu: &mut Gpu, entry: &str, buffers: &[(&str, &Buffer)]) -> Result<(), Problem> {
        let (params, threads) = (bytemuck::bytes_of(self), self.size.map(|side| side as usize));
        gpu.dispatch(Dispatch {
            shader: SHADER,
            entry,
            params,
            buffers,
            threads,
            nanoseconds: 20.0,
        })
    }

    /// The heights after so many passes, and two spare buffers of that size.
    fn slide(
        &self,
        ground: &Buffer,
        settings: &Buffer,
        beds: &Beds,
        passes: usize,
        cx: &Context,
        gpu: &mut Gpu,
    ) -> Result<[Buffer; 3], Problem> {
        let [mut height, mut next, shares] = [(); 3].map(|()| gpu.copy(ground));
        for pass in 0..passes {
            let buffers = [
                ("ground", ground),
                ("settings", settings),
                ("height", &height),
                ("next", &next),
                ("shares", &shares),
                ("intact", &beds.intact),
                ("beds", &beds.beds),
            ];
            self.run(gpu, "give", &buffers)?;
            self.run(gpu, "receive", &buffers)?;
            beds.uncover(gpu)?;
            std::mem::swap(&mut height, &mut next);
            cx.progress(pass as f64 / passes as f64)?;
        }
        Ok([height, next, shares])
    }
}
