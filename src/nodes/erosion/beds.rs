//! Soil columns on the GPU, for every kind of erosion.

use bytemuck::{Pod, Zeroable};

use crate::diag::Problem;
use crate::gpu::{Buffer, Dispatch, Gpu};
use crate::objects::soils::{MAX_SOILS, Material, Soils};

/// The words per sample of the largest buffer here.
pub const WORDS: usize = 4;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Params {
    size: [u32; 2],
    count: u32,
    repeats: u32,
    materials: [[f32; 4]; MAX_SOILS],
}

/// What a shader binds as `intact`, which it lowers, and `beds`: the floor, softness, absorption
/// and stable drop of the bed that shows there. On bare ground `beds` is a stand-in.
pub struct Beds {
    pub intact: Buffer,
    pub beds: Buffer,
    lookup: Option<Lookup>,
}

struct Lookup {
    params: Params,
    surfaces: [Buffer; 4],
    base: Buffer,
}

impl Beds {
    pub fn bare(gpu: &mut Gpu, intact: Buffer) -> Self {
        Self { intact, beds: gpu.zeros(WORDS), lookup: None }
    }

    pub fn layered(
        gpu: &mut Gpu,
        soils: &Soils,
        repose: impl Fn(&Material) -> f32,
    ) -> Result<Self, Problem> {
        let grid = soils.grid();
        let mut params = Params {
            size: [grid.width() as u32, grid.height() as u32],
            count: soils.surfaces.len() as u32,
            repeats: soils.repeats.into(),
            ..Params::zeroed()
        };
        for (entry, material) in params.materials.iter_mut().zip(&soils.materials) {
            *entry = [0.0, 1.0 - material.hardness, material.absorption, repose(material)];
        }
        let surfaces = [0, 1, 2, 3].map(|group| {
            let planes = soils.surfaces.iter().skip(group * WORDS).take(WORDS);
            gpu.upload(&planes.map(|plane| &plane.values[..]).collect::<Vec<_>>().concat())
        });
        let beds = Self {
            intact: gpu.upload(&soils.intact.values),
            beds: gpu.zeros(WORDS * grid.samples()),
            lookup: Some(Lookup { params, surfaces, base: gpu.upload(&soils.base.values) }),
        };
        beds.look_up(gpu, "find")?;
        Ok(beds)
    }

    /// Moves on to the next bed wherever one is worn through.
    pub fn uncover(&self, gpu: &mut Gpu) -> Result<(), Problem> {
        self.look_up(gpu, "uncover")
    }

    fn look_up(&self, gpu: &mut Gpu, entry: &str) -> Result<(), Problem> {
        let Some(Lookup { params, surfaces, base }) = &self.lookup else { return Ok(()) };
        gpu.dispatch(Dispatch {
            shader: include_str!("beds.wgsl"),
            entry,
            params: bytemuck::bytes_of(params),
            buffers: &[
                ("surfaces_0", &surfaces[0]),
                ("surfaces_1", &surfaces[1]),
                ("surfaces_2", &surfaces[2]),
                ("surfaces_3", &surfaces[3]),
                ("base", base),
                ("intact", &self.intact),
                ("beds", &self.beds),
            ],
            threads: params.size.map(|side| side as usize),
            nanoseconds: 5.0,
        })
    }
}
