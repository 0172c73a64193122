//! The nodes that place plants: `species` and `scatter`.

use std::sync::Arc;

use super::blue_noise::SITES_PER_SQUARE;
use super::scatter::{Habitat, reach, scatter};
use crate::data::{Mesh, Point, Points};
use crate::declare::prelude::*;
use crate::objects::tree::model_of;

node! {
    /// Describes a kind of plant or stone, and where it may stand.
    ///
    /// Moisture, soil and anything else that varies over the map act through `density`.
    Species = species(
        /// Names its plants in every file.
        name: Text,
        /// The least distance between two of them.
        spacing: Length = "8m" where "0.05m..",
        /// None stands on steeper ground.
        max_slope: Angle = "35deg" where "0deg..90deg",
        /// A share of the fullest stand that `spacing` allows, or plants per area, as in `40 / 1ha`.
        density: Either<Value, Varying<T>> = "100%",
        /// From `tree` or `rock`. By default a plain tree.
        model: Option<Of<Mesh>>,
        /// The lowest and highest ground that it grows on.
        heights: Option<[Length; 2]>,
        /// The smallest and largest plant, as multiples of the model.
        scale: [Number; 2] = "[0.7, 1.25]" where "0.001..1000",
    ) -> Settings<Species>;
    .example(r#"let fir = species("fir", spacing: 150m, density: smoothstep(ground, 400m, 600m), model: tree(cone))
scatter(ground, [fir])"#).settings()
}

impl Species {
    /// The density, and what turns it into a share.
    fn density(&self) -> Result<(Term, f64), Problem> {
        let (Either::First(value), name) = (&self.density, &self.name) else {
            unreachable!("any value fits the first")
        };
        match value.principal() {
            Value::Number(Kind::DENSITY, term) => {
                Ok((term, self.spacing * self.spacing / SITES_PER_SQUARE))
            }
            Value::Number(kind, term) if !kind.has_unit() => Ok((term, 1.0)),
            other => bail!(
                "the density of {name:?} is `{}`", other.ty();
                hint: "write a share such as `60%`, a mask, or plants per area such as `40 / 1ha`"
            ),
        }
    }

    fn check(&self) -> Result<(), Problem> {
        let name = &self.name;
        for (range, what) in [(self.heights, "heights"), (Some(self.scale), "scale")] {
            if range.is_some_and(|[low, high]| low > high) {
                bail!("the `{what}` of {name:?} must go from a lower value to a higher");
            }
        }
        match self.density()? {
            (Term::Const(density), _) if density < 0.0 => {
                bail!("the density of {name:?} is negative")
            }
            (Term::Const(share), 1.0) if share > 1.0 => {
                bail!("the density of {name:?} is over 100%"; hint: "for plants per hectare, write `{share} / 1ha`")
            }
            _ => Ok(()),
        }
    }

    fn habitat<'a>(&'a self, cx: &Context<'a>, seed: u32) -> Result<Habitat<'a>, Problem> {
        let (density, to_share) = self.density()?;
        let (density, cover) = match cx.varying(density) {
            Input::Uniform(value) => (None, value * to_share as f32),
            Input::Field(field) => (Some(field), to_share as f32),
        };
        Ok(Habitat {
            name: &self.name,
            spacing: self.spacing,
            max_slope: self.max_slope as f32,
            heights: self
                .heights
                .map_or([f32::MIN, f32::MAX], |range| range.map(|height| height as f32)),
            scale: self.scale.map(|scale| scale as f32),
            density,
            cover,
            seed,
        })
    }
}

node! {
    /// Places plants in blue noise, each with a species, position, scale and rotation.
    ///
    /// Species with wider spacing go first. Two plants of different species keep the mean of their
    /// spacings apart, so a full wood leaves little room for bushes. Export the points as `.csv`,
    /// `.json` or `.geojson`, or give them to `render`, `scene` or an engine preset.
    Scatter = scatter(
        /// Heights.
        ground: FieldOf<Length>,
        /// A `species`, or a list of them.
        species: Either<Settings<Species>, Vec<Settings<Species>>>,
        /// Nothing stands in a cell that has a corner above zero here: water, roads, towns.
        avoid: Option<FieldOf<Number>>,
        /// Picks other places.
        seed: Seed = "0",
    ) -> Of<Points>;
    .example(r#"scatter(ground, [species("oak", spacing: 150m), species("bush", spacing: 60m)], avoid: ground < 350m)"#).stream("scatter").kernel()
}

impl Scatter {
    fn species(&self) -> &[Species] {
        match &self.species {
            Either::First(only) => std::slice::from_ref(only),
            Either::Second(all) => all,
        }
    }
}

/// Held by `plants_keep_every_rule` and `density_is_a_share_and_thin_stands_stay_even`.
impl Kernel for Scatter {
    fn footprint(&self, grid: &Grid) -> Footprint {
        let spacings: Vec<f64> = self.species().iter().map(|species| species.spacing).collect();
        Footprint::Local(
            (reach(&spacings) / grid.cell()).ceil().min(grid.resolution() as f64) as usize + 2,
        )
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Itself
    }

    fn cost(&self, grid: &Grid) -> Cost {
        let per_sample = |species: &Species| {
            SITES_PER_SQUARE * (grid.cell() / species.spacing) * (grid.cell() / species.spacing)
        };
        let sites: f64 = self.species().iter().map(per_sample).sum();
        Cost::new(sites * 60.0, sites * 8.0)
    }

    /// As if the ground suited every site.
    fn object_bytes(&self, grid: &Grid) -> u64 {
        let [east, north] = grid.extent();
        let plants = |species: &Species| {
            let sites = SITES_PER_SQUARE * east * north / (species.spacing * species.spacing);
            match species.density() {
                Ok((Term::Const(density), to_share)) => sites * (density * to_share).min(1.0),
                _ => sites,
            }
        };
        (self.species().iter().map(plants).sum::<f64>() * size_of::<Point>() as f64) as u64
    }

    fn validate(&self, _: &Grid) -> Result<(), Problem> {
        for (i, species) in self.species().iter().enumerate() {
            species.check()?;
            if self.species()[..i].iter().any(|other| other.name == species.name) {
                bail!("two species are named {:?}", species.name; hint: "give each a `name` of its own");
            }
        }
        Ok(())
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        self.validate(&cx.grid)?;
        let habitats = self.species().iter().map(|species| species.habitat(cx, cx.seed(self.seed)));
        let habitats: Vec<Habitat> = habitats.collect::<Result<_, _>>()?;
        let points = scatter(
            cx.field(self.ground),
            &habitats,
            self.avoid.map(|mask| cx.field(mask)),
            cx.terrain.wraps,
            |bytes| cx.hold(bytes),
        )?;
        if points.is_empty() && cx.grid.is_whole() {
            let hint = "check `max_slope`, `heights` and `density`; `avoid` forbids wherever it is above zero";
            cx.warn(Problem::warning("`scatter` found no place for any plant").hint(hint));
        }
        let none = Points::default();
        let model = |species: &Species| {
            Arc::new(
                species.model.map_or_else(|| model_of(&none, 0), |model| cx.object(model)).clone(),
            )
        };
        cx.give(Points {
            species: self.species().iter().map(|species| species.name.clone()).collect(),
            models: self.species().iter().map(model).collect(),
            points,
        })
    }
}
