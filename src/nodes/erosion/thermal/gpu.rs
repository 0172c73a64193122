//! The GPU kernel for thermal erosion. Bare ground never leaves the device.

use bytemuck::{Pod, Zeroable};

use super::node::ErodeThermal;
use super::repose;
use crate::declare::GpuKernel;
use crate::declare::common::Edges;
use crate::declare::prelude::*;
use crate::gpu::{Buffer, Dispatch, Gpu};
use crate::nodes::erosion::beds::{self, Beds};
use crate::nodes::erosion::site::worn;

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
        let (soils, ground, beds) = match self.input {
            Either::First(handle) => {
                let (soils, cell) = (cx.object(handle).within(cx.grid), cx.grid.cell() as f32);
                let beds = Beds::layered(gpu, &soils, |material| repose(material.talus, cell))?;
                let ground = gpu.upload(&soils.height.values);
                (Some(soils), ground, beds)
            }
            Either::Second(port) => {
                let unused = gpu.zeros(1);
                (None, gpu.field(port), Beds::bare(gpu, unused))
            }
        };
        let threads = [cx.grid.width(), cx.grid.height()];
        let (passes, rate) = self.passes();
        let params = Params {
            size: threads.map(|side| side as u32),
            neighbours: self.neighbours as u32,
            closed: (self.edges == Edges::Closed).into(),
            layered: soils.is_some().into(),
            rate,
        };
        let run = |gpu: &mut Gpu, entry: &str, buffers: &[(&str, &Buffer)]| {
            let params = bytemuck::bytes_of(&params);
            gpu.dispatch(Dispatch {
                shader: SHADER,
                entry,
                params,
                buffers,
                threads,
                nanoseconds: 20.0,
            })
        };

        let [talus, mask, resistance] =
            [self.talus, self.mask, self.resistance].map(|term| gpu.varying(term));
        let settings = gpu.zeros(2 * cx.grid.samples());
        let inputs = [
            ("talus", &talus),
            ("mask", &mask),
            ("resistance", &resistance),
            ("settings", &settings),
        ];
        run(gpu, "prepare", &inputs)?;

        let (mut height, mut next, shares) = (gpu.copy(&ground), gpu.blank(), gpu.blank());
        for pass in 0..passes {
            let buffers = [
                ("ground", &ground),
                ("settings", &settings),
                ("height", &height),
                ("next", &next),
                ("shares", &shares),
                ("intact", &beds.intact),
                ("beds", &beds.beds),
            ];
            run(gpu, "give", &buffers)?;
            run(gpu, "receive", &buffers)?;
            beds.uncover(gpu)?;
            std::mem::swap(&mut height, &mut next);
            cx.progress(pass as f64 / passes as f64)?;
        }

        if cx.wants("wear") || cx.wants("deposits") {
            let (wear, deposits) = (next, shares);
            let buffers = [
                ("ground", &ground),
                ("height", &height),
                ("wear", &wear),
                ("deposits", &deposits),
            ];
            run(gpu, "compare", &buffers)?;
            gpu.put("wear", wear);
            gpu.put("deposits", deposits);
        }
        if let Some(soils) = soils.filter(|_| cx.wants("soils")) {
            let (height, intact) = (gpu.download_field(&height)?, gpu.download(&beds.intact)?);
            cx.put("soils", worn(&soils, &height, &intact));
        }
        gpu.put("height", height);
        Ok(())
    }
}
