//! An adaptive triangulation of a height field.

use crate::data::Field;
use crate::diag::Problem;

const NONE: u32 = u32::MAX;
/// The most that a vertex takes: its two faces, their places in the queue, and its two triangles.
/// A finished part takes less.
pub const BYTES_PER_VERTEX: u64 = 136;

/// A sample's column and row.
pub type Sample = [i32; 2];

pub struct Triangulation {
    pub vertices: Vec<Sample>,
    /// Anticlockwise from above.
    pub triangles: Vec<[u32; 3]>,
}

/// Greedy insertion (Garland and Heckbert 1995).
///
/// It is not the fewest triangles that would do. A face is scanned whenever it changes, so long thin
/// ones, as along a straight cliff, are slow.
///
/// From the window's two triangles, the sample that is furthest from the surface is added to a
/// Delaunay triangulation until none is further than `max_error`. A sample's error counts `weights`
/// times over. Triangles wait in buckets of nearly equal error, not in a heap: the order hardly
/// changes their number, and the newest, which are still in the cache, go first. Predicates are
/// exact in integers, so the mesh has no cracks or slivers of zero area. `hold` is told the bytes in
/// use as they grow, and may stop the work.
pub fn triangulate(
    ground: &Field,
    max_error: f32,
    weights: Option<&[f32]>,
    hold: impl Fn(u64) -> Result<(), Problem>,
) -> Result<Triangulation, Problem> {
    let (east, south) = (ground.width() as i32 - 1, ground.height() as i32 - 1);
    let mut mesh = Delaunay {
        vertices: vec![[0, 0], [east, 0], [east, south], [0, south]],
        faces: vec![Face::new([0, 1, 2], [NONE, NONE, 4]), Face::new([0, 2, 3], [2, NONE, NONE])],
        changed: vec![0, 1],
        suspects: Vec::new(),
    };
    let mut queue = Queue { buckets: vec![Vec::new(); 1 << 12], highest: 0 };
    loop {
        hold(mesh.vertices.len() as u64 * BYTES_PER_VERTEX)?;
        while let Some(index) = mesh.changed.pop() {
            let face = &mut mesh.faces[index as usize];
            let corners = face.corners.map(|corner| mesh.vertices[corner as usize]);
            let (error, worst) = match weights {
                Some(weights) => worst_sample(ground, corners, |sample| weights[sample] as f64),
                None => worst_sample(ground, corners, |_| 1.0),
            };
            (face.worst, face.bucket) = (worst, Face::DONE);
            if error > max_error as f64 && !corners.contains(&worst) {
                face.bucket = queue.push(index, error as f32);
            }
        }
        let Some(index) = queue.pop(&mesh.faces) else { break };
        mesh.insert(index);
    }
    // Rows run south, so the turn is mirrored on the map.
    let triangles = mesh.faces.iter().map(|face| [0, 2, 1].map(|i| face.corners[i])).collect();
    Ok(Triangulation { vertices: mesh.vertices, triangles })
}

/// Twice the signed area of a triangle. Every face's is positive.
#[inline(always)]
fn area(a: Sample, b: Sample, c: Sample) -> i64 {
    (b[0] - a[0]) as i64 * (c[1] - a[1]) as i64 - (b[1] - a[1]) as i64 * (c[0] - a[0]) as i64
}

/// The largest weighted error in a triangle, edges included, and where it is.
#[inline(always)]
fn worst_sample(
    ground: &Field,
    mut corners: [Sample; 3],
    weight: impl Fn(usize) -> f64,
) -> (f64, Sample) {
    for (i, j) in [(0, 1), (1, 2), (0, 1)] {
        let (first, second) = (corners[i], corners[j]);
        (corners[i], corners[j]) =
            if second[1] < first[1] { (second, first) } else { (first, second) };
    }
    let [top, middle, bottom] = corners;
    let height = |[column, row]: Sample| ground.at(column as usize, row as usize) as f64;
    let from_top =
        |to: Sample| [(to[0] - top[0]) as f64, (to[1] - top[1]) as f64, height(to) - height(top)];
    let (u, v, twice_area) = (from_top(middle), from_top(bottom), area(top, middle, bottom));
    let mut worst = (0.0, top);
    // Such a triangle holds no sample but its corners.
    if twice_area.abs() == 1 {
        return worst;
    }
    let per_column = (u[2] * v[1] - v[2] * u[1]) / twice_area as f64;
    let per_row = (v[2] * u[0] - u[2] * v[0]) / twice_area as f64;
    let slant =
        |from: Sample, to: Sample| (to[0] - from[0]) as f64 / (to[1] - from[1]).max(1) as f64;
    let (long, upper, lower) = (slant(top, bottom), slant(top, middle), slant(middle, bottom));
    for row in top[1]..=bottom[1] {
        let (from, short) = if row < middle[1] { (top, upper) } else { (middle, lower) };
        let a = top[0] as f64 + long * (row - top[1]) as f64;
        let b = from[0] as f64 + short * (row - from[1]) as f64;
        let (west, east) = if twice_area > 0 { (a, b) } else { (b, a) };
        // An edge passes through a sample or misses it by at least 1/65536 of a cell.
        let (first, last) = ((west + (1.0 - 1e-7)) as i32, (east + 1e-7) as i32);
        let start = row as usize * ground.width() + first as usize;
        let mut plane =
            height(top) + per_row * (row - top[1]) as f64 + per_column * (first - top[0]) as f64;
        for (i, &sample) in ground.values[start..][..(last + 1 - first) as usize].iter().enumerate()
        {
            let error = (sample as f64 - plane).abs() * weight(start + i);
            if error > worst.0 {
                worst = (error, [first + i as i32, row]);
            }
            plane += per_column;
        }
    }
    worst
}

/// Half-edge `4 * face + i` runs from corner `i` to the next.
#[derive(Clone, Copy)]
struct Face {
    corners: [u32; 3],
    twins: [u32; 3],
    worst: Sample,
    /// Where it waits in the queue. Entries elsewhere are stale.
    bucket: u16,
}

impl Face {
    const DONE: u16 = u16::MAX;
    const CHANGED: u16 = u16::MAX - 1;

    fn new(corners: [u32; 3], twins: [u32; 3]) -> Self {
        Self { corners, twins, worst: [0; 2], bucket: Self::CHANGED }
    }
}

/// Faces by the exponent and first four digits of their error.
struct Queue {
    buckets: Vec<Vec<u32>>,
    highest: usize,
}

impl Queue {
    fn push(&mut self, face: u32, error: f32) -> u16 {
        let bucket = (error.to_bits() >> 19) as usize;
        self.buckets[bucket].push(face);
        self.highest = self.highest.max(bucket);
        bucket as u16
    }

    fn pop(&mut self, faces: &[Face]) -> Option<u32> {
        loop {
            match self.buckets[self.highest].pop() {
                Some(face) if faces[face as usize].bucket as usize == self.highest => {
                    return Some(face);
                }
                Some(_) => {}
                None => self.highest = self.highest.checked_sub(1)?,
            }
        }
    }
}

struct Delaunay {
    vertices: Vec<Sample>,
    faces: Vec<Face>,
    /// Faces whose error is not known.
    changed: Vec<u32>,
    /// Faces with the new vertex as their last corner, whose first edge may need flipping.
    suspects: Vec<u32>,
}

/// A side of the hole that a new vertex fills: its two ends, and the half-edge outside it.
type Rim = (u32, u32, u32);

impl Delaunay {
    /// A face's edge `i`, counted round from the half-edge `edge`.
    fn rim(&self, edge: u32, i: u32) -> Rim {
        let (face, side) = (&self.faces[edge as usize / 4], (edge % 4 + i) as usize % 3);
        (face.corners[side], face.corners[(side + 1) % 3], face.twins[side])
    }

    fn position(&self, vertex: u32) -> Sample {
        self.vertices[vertex as usize]
    }

    fn write(&mut self, index: u32, corners: [u32; 3], twins: [u32; 3]) {
        match self.faces.get_mut(index as usize) {
            Some(face) => {
                if face.bucket != Face::CHANGED {
                    self.changed.push(index);
                }
                *face = Face::new(corners, twins);
            }
            None => {
                self.faces.push(Face::new(corners, twins));
                self.changed.push(index);
            }
        }
        self.suspects.push(index);
    }

    fn link(&mut self, outside: u32, inside: u32) {
        if outside != NONE {
            self.faces[outside as usize / 4].twins[outside as usize % 4] = inside;
        }
    }

    /// Fills a hole with a face from each rim to `centre`. `ends` are the half-edges beyond the
    /// first and the last spoke.
    fn fan(&mut self, centre: u32, rims: &[Rim], slots: &[u32], ends: [u32; 2]) {
        for (i, (&(from, to, outside), &slot)) in rims.iter().zip(slots).enumerate() {
            let next = slots.get(i + 1).map_or(ends[1], |next| next * 4 + 2);
            let previous = if i == 0 { ends[0] } else { slots[i - 1] * 4 + 1 };
            self.write(slot, [from, to, centre], [outside, next, previous]);
            self.link(outside, slot * 4);
        }
    }

    /// Adds a face's worst sample.
    fn insert(&mut self, face: u32) {
        let sample = self.faces[face as usize].worst;
        let (centre, new) = (self.vertices.len() as u32, self.faces.len() as u32);
        self.vertices.push(sample);
        let on_edge = (face * 4..face * 4 + 3).find(|&edge| {
            let (from, to, _) = self.rim(edge, 0);
            area(self.position(from), self.position(to), sample) == 0
        });
        match on_edge.map(|edge| (edge, self.rim(edge, 0).2)) {
            None => {
                let rims = [0, 1, 2].map(|i| self.rim(face * 4, i));
                self.fan(centre, &rims, &[face, new, new + 1], [(new + 1) * 4 + 1, face * 4 + 2]);
            }
            Some((edge, NONE)) => {
                self.fan(centre, &[self.rim(edge, 1), self.rim(edge, 2)], &[face, new], [NONE; 2]);
            }
            Some((edge, twin)) => {
                let rims =
                    [(edge, 1), (edge, 2), (twin, 1), (twin, 2)].map(|(e, i)| self.rim(e, i));
                let slots = [face, twin / 4, new, new + 1];
                self.fan(centre, &rims, &slots, [(new + 1) * 4 + 1, face * 4 + 2]);
            }
        }
        while let Some(suspect) = self.suspects.pop() {
            self.flip_if_needed(suspect);
        }
    }

    fn flip_if_needed(&mut self, index: u32) {
        let Face { corners, twins: [twin, after, before], .. } = self.faces[index as usize];
        if twin == NONE {
            return;
        }
        let rims = [self.rim(twin, 1), self.rim(twin, 2)];
        if in_circle(corners.map(|corner| self.position(corner)), self.position(rims[0].1)) {
            self.fan(corners[2], &rims, &[index, twin / 4], [before, after]);
            self.link(before, index * 4 + 2);
            self.link(after, twin / 4 * 4 + 1);
        }
    }
}

/// Whether a sample lies strictly inside a face's circumcircle.
#[inline(always)]
fn in_circle([a, b, c]: [Sample; 3], sample: Sample) -> bool {
    let lifted = |corner: Sample, from: Sample, to: Sample| {
        let [x, y] = [0, 1].map(|axis| (corner[axis] - sample[axis]) as i64);
        (x * x + y * y) as i128 * area(sample, from, to) as i128
    };
    lifted(a, b, c) + lifted(b, c, a) + lifted(c, a, b) > 0
}
