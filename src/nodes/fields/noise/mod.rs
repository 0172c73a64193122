//! Fractal noise.

mod evaluate;
mod lattices;
mod periodic;
mod shader;

use std::sync::Arc;

use crate::declare::prelude::*;
use crate::declare::{Formula, Op, Pointwise};
use crate::numerics::random::{hash, unit};
use crate::objects::profile::Profile;
use crate::value::{Primitive, Record};
use evaluate::{Axis, Fractal, Octave, Octaves};

choice! {
    NoiseKind { Value = value, Perlin = perlin, Simplex = simplex, Cellular = cellular, OpenSimplex = open_simplex }
}

node! {
    /// Smooth random values within -1..1, summed over octaves of ever finer detail.
    ///
    /// A place has the same value at every resolution, and the pattern does not repeat. Two calls
    /// with the same arguments are the same noise: give one a `seed` to tell them apart. On a map that
    /// wraps, each octave is stretched to fit the map a whole number of times.
    Noise = noise(
        /// `simplex` has the least visible grid, `perlin` is the fastest with gradients, `value` is
        /// blockier, `cellular` is the distance to scattered points. `open_simplex` is many times
        /// slower, and runs only on the CPU. It cannot tile, so on a map that wraps it is `simplex`.
        kind: NoiseKind = "simplex",
        /// The size of the largest features.
        wavelength: Length = "extent() / 3" where "1mm..",
        /// How many layers of detail.
        octaves: Count = "6" where "1..24",
        /// Each octave's strength against the one before.
        gain: Number = "0.5" where "0..2",
        /// How much finer each octave is than the one before.
        lacunarity: Number = "2" where "1..16",
        /// `fbm` sums the octaves, `ridged` makes sharp crests, `billow` round lumps, and `hybrid`
        /// smooth lowlands with rough heights.
        fractal: Fractal = "fbm",
        /// Picks another pattern.
        seed: Seed = "0",
        /// Where to read the noise: `[x() + dx, y() + dy]` warps it, `[x() / 3, y()]` stretches it.
        at: Option<[FieldOf<Length>; 2]>,
        /// A region to take after: its heights are the values of `value` noise, and the lengths of
        /// the gradients of `perlin` and `simplex`. Follow it with `match_profile`.
        profile: Option<Of<Profile>>,
    ) -> FieldOf<Number>;
    .example("noise(perlin, 1500m, fractal: ridged, at: [x() + noise(seed: 1) * 300m, y()])").composed()
}

/// A coordinate as scale x position + shift + rest. The first two are worked out in double
/// precision, so only the rest, usually a small warp, is held in single.
struct Linear {
    scale: f64,
    shift: f64,
    rest: Option<Term>,
}

impl Linear {
    fn split(term: Term, axis: Primitive, cx: &mut Composer, depth: usize) -> Self {
        let opaque = Self { scale: 0.0, shift: 0.0, rest: Some(term) };
        let graph = cx.host.graph();
        if let Term::Const(shift) = graph.unspread(term) {
            return Self { scale: 0.0, shift, rest: None };
        }
        let Some(Op::Primitive { primitive, operands }) =
            term.port().filter(|_| depth > 0).map(|port| graph.op(port).clone())
        else {
            return opaque;
        };
        let mut part = |term| Self::split(term, axis, cx, depth - 1);
        let split = match (primitive, &operands[..]) {
            (own, []) if own == axis => Self { scale: 1.0, shift: 0.0, rest: None },
            (Primitive::Add, &[a, b]) => part(a).plus(part(b), cx),
            (Primitive::Subtract, &[a, b]) => {
                let (a, b) = (part(a), part(b));
                a.plus(b.times(-1.0, cx), cx)
            }
            (Primitive::Multiply, &[term, Term::Const(factor)] | &[Term::Const(factor), term]) => {
                part(term).times(factor, cx)
            }
            (Primitive::Divide, &[term, Term::Const(divisor)]) if divisor != 0.0 => {
                part(term).times(1.0 / divisor, cx)
            }
            _ => return opaque,
        };
        if split.scale == 0.0 && split.shift == 0.0 { opaque } else { split }
    }

    fn plus(self, other: Self, cx: &mut Composer) -> Self {
        let sum = self.rest.zip(other.rest).map(|(a, b)| cx.apply(Primitive::Add, &[a, b]));
        Self {
            scale: self.scale + other.scale,
            shift: self.shift + other.shift,
            rest: sum.or(self.rest).or(other.rest),
        }
    }

    fn times(self, factor: f64, cx: &mut Composer) -> Self {
        let rest =
            self.rest.map(|rest| cx.apply(Primitive::Multiply, &[rest, Term::Const(factor)]));
        Self { scale: self.scale * factor, shift: self.shift * factor, rest }
    }
}

impl Compose for Noise {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        const DEEPEST_SUM: usize = 6;
        if self.profile.is_some()
            && matches!(self.kind, NoiseKind::Cellular | NoiseKind::OpenSimplex)
        {
            let problem = Problem::error("this kind of noise takes no `profile`");
            return Err(problem.at(cx.span("profile")).hint("use `value`, `perlin` or `simplex`"));
        }
        let axes = [0, 1].map(|axis| match self.at {
            Some(at) => Linear::split(
                Term::Field(at[axis]),
                [Primitive::X, Primitive::Y][axis],
                cx,
                DEEPEST_SUM,
            ),
            None => Linear { scale: 1.0, shift: 0.0, rest: None },
        });
        let numbers = |part: fn(&Linear) -> f64| {
            Value::list(axes.iter().map(|axis| Value::constant(Kind::NUMBER, part(axis))))
        };
        let rests = Value::list(
            axes.iter()
                .map(|axis| Value::Number(Kind::LENGTH, axis.rest.unwrap_or(Term::Const(0.0)))),
        );
        let settings = cx.declaration.params.iter().map(|param| {
            (
                param.name.to_owned(),
                if param.name == "at" { Value::Absent } else { cx.argument(param.name) },
            )
        });
        let settings = Value::Record(Arc::new(Record {
            settings_of: Some(Self::TYPE_NAME),
            members: settings.collect(),
        }));
        Ok(cx.call::<FractalNoise>([
            ("settings", settings),
            ("scale", numbers(|axis| axis.scale)),
            ("shift", numbers(|axis| axis.shift)),
            (
                "warp",
                if axes.iter().any(|axis| axis.rest.is_some()) { rests } else { Value::Absent },
            ),
            ("seed", cx.argument("seed")),
        ]))
    }
}

node! {
    /// Noise whose `at` has been taken apart.
    FractalNoise = fractal_noise(
        settings: Settings<Noise>,
        scale: [Number; 2],
        shift: [Number; 2],
        warp: Option<[FieldOf<Length>; 2]>,
        seed: Seed,
    ) -> FieldOf<Number>;
    .hidden().stream("fractal_noise").pointwise()
}

impl Pointwise for FractalNoise {
    fn operands(&self) -> Vec<Port> {
        self.warp.into_iter().flatten().collect()
    }

    fn cost(&self) -> f64 {
        let per_octave = match (self.settings.kind, self.warp) {
            (NoiseKind::OpenSimplex, _) => 20.0,
            (NoiseKind::Value | NoiseKind::Perlin, None) => 0.2,
            (_, None) => 0.5,
            (_, Some(_)) => 1.5,
        };
        per_octave * self.settings.octaves as f64
    }

    fn prepare(&self, cx: &Context) -> Result<Box<dyn Formula>, Problem> {
        let Noise { kind, wavelength, octaves, gain, lacunarity, fractal, .. } = self.settings;
        let torus = cx.terrain.wraps.then(|| cx.grid.extent());
        let kind = if torus.is_some() && kind == NoiseKind::OpenSimplex {
            NoiseKind::Simplex
        } else {
            kind
        };
        let powers = |base: f64| {
            std::iter::successors(Some(1.0), move |power| Some(power * base)).take(octaves)
        };
        let total: f64 = powers(gain).sum();
        let spacing = [1.0, if kind == NoiseKind::Simplex { lattices::ROW_SPACING } else { 1.0 }];
        let octave = |((strength, fineness), index): ((f64, f64), u32)| {
            let seed = hash(cx.seed(self.seed), index);
            let frequencies = spacing.map(|spacing| fineness / (wavelength * spacing));
            let shift = [0, 1].map(|axis| frequencies[axis] * self.shift[axis]);
            let axes = [0, 1].map(|axis| {
                let frequency = frequencies[axis];
                // Shifted apart, so that no place is a lattice point of every octave.
                let offset = f64::from(unit(hash(seed, axis as u32)));
                Axis {
                    per_metre: frequency * self.scale[axis],
                    offset: shift[axis] + offset,
                    per_warp: frequency as f32,
                }
            });
            Octave { seed, strength: (strength / total) as f32, axes, shift }
        };
        let table = |profile| Arc::new(cx.object::<Profile>(profile).table(!cx.seed(self.seed)));
        Ok(lattices::formula(
            Octaves {
                kind,
                octaves: powers(gain).zip(powers(lacunarity)).zip(0..).map(octave).collect(),
                fractal,
                table: self.settings.profile.map(table),
                is_warped: self.warp.is_some(),
                cell: cx.grid.cell(),
            },
            torus,
        ))
    }

    fn has_wgsl(&self) -> bool {
        self.settings.kind != NoiseKind::OpenSimplex
    }
}
