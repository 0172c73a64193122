//! The nodes that describe soils and stack them.

use crate::declare::prelude::*;
use crate::objects::soils::{Cycle, MAX_SOILS, Material, Soils};

node! {
    /// Describes a soil or a rock, for `layers` or `strata`.
    Soil = soil(
        /// What `exposure`, `thickness` and `moisture` call it. Several beds may share a name.
        name: Text,
        /// The height of its top, for `layers`.
        surface: FieldOf<Length> = "0m",
        /// The share of its surplus water that it passes down.
        permeability: Number = "0.5" where "0..1",
        /// How readily it takes up water.
        absorption: Number = "0.5" where "0..1",
        /// The share of wear by water that it resists.
        hardness: Number = "0.5" where "0..1",
        /// The steepest slope at which it stands.
        talus: Angle = "35deg" where "0deg..90deg",
        /// Its colour.
        color: Color = "\"#8c7a62\"",
        /// Its depth, for `strata`. By default as much as it would have alone: its `surface`.
        thickness: FieldOf<Length> = "surface",
    ) -> Settings<Soil>;
    .example("layers([soil(\"granite\", ground, hardness: 0.9), soil(\"sand\", 500m)]).height").settings()
}

node! {
    /// Stacks soils by their surfaces: at each sample the highest shows, and each reaches down to
    /// the next.
    ///
    /// The result has the members `height`, `color` and `moisture`, and every erosion takes it.
    Layers = layers(
        /// Up to 16 soils. Of two at one height, the later shows.
        soils: Vec<Settings<Soil>>,
        /// The colour of what erosion lays down.
        sediment: Color = "\"#b5a584\"",
    ) -> Of<Soils>;
    .example("layers([soil(\"granite\", ground), soil(\"sand\", 500m, color: \"#dcc48e\")]).color").kernel()
}

node! {
    /// Fills the ground with beds, by their thickness.
    ///
    /// The beds follow the ground like a blanket. With a level or tilted `top` they lie flat, the
    /// ground cuts through them, and erosion leaves the hard ones as ledges.
    Strata = strata(
        /// Heights.
        ground: FieldOf<Length>,
        /// Up to 16 soils, from the top down.
        beds: Vec<Settings<Soil>>,
        /// Where the first bed starts.
        top: FieldOf<Length> = "ground",
        /// Whether the beds repeat above and below. If not, the first and last go on instead.
        repeat: Bool = "false",
        /// The colour of what erosion lays down.
        sediment: Color = "\"#b5a584\"",
    ) -> Of<Soils>;
    .example(
        "let beds = [soil(\"sandstone\", thickness: 40m, color: \"#b9744a\"), soil(\"shale\", thickness: 70m)]\n\
         strata(ground, beds, top: 0m, repeat: true).color",
    ).kernel()
}

impl Soil {
    fn material(&self) -> Material {
        Material {
            name: self.name.clone(),
            permeability: self.permeability as f32,
            absorption: self.absorption as f32,
            hardness: self.hardness as f32,
            talus: self.talus as f32,
            color: self.color,
        }
    }
}

fn validate(soils: &[Soil]) -> Result<(), Problem> {
    match soils.len() {
        0 => {
            bail!("the list of soils is empty"; hint: "give at least one, such as `[soil(\"rock\", 100m)]`")
        }
        1..=MAX_SOILS => Ok(()),
        count => {
            bail!("a stack holds at most {MAX_SOILS} soils, found {count}"; hint: "`strata` can repeat a few beds, with `repeat: true`")
        }
    }
}

fn cost(soils: &[Soil]) -> Cost {
    Cost::new(4.0 * soils.len() as f64, 2.0 * soils.len() as f64 + 4.0)
}

/// Held by `the_highest_layer_shows_and_the_rest_lie_in_order`.
impl Kernel for Layers {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(0)
    }

    fn cost(&self, _: &Grid) -> Cost {
        cost(&self.soils)
    }

    fn object_bytes(&self, grid: &Grid) -> u64 {
        Soils::bytes_for(self.soils.len(), grid)
    }

    fn validate(&self, _: &Grid) -> Result<(), Problem> {
        validate(&self.soils)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let soils = self.soils.iter().map(|soil| (soil.material(), cx.field(soil.surface)));
        cx.give(Soils::layers(soils.collect(), self.sediment))
    }
}

/// Held by `repeated_beds_go_on_above_and_below`.
impl Kernel for Strata {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(0)
    }

    fn cost(&self, _: &Grid) -> Cost {
        cost(&self.beds)
    }

    fn object_bytes(&self, grid: &Grid) -> u64 {
        Soils::bytes_for(self.beds.len(), grid)
    }

    fn validate(&self, _: &Grid) -> Result<(), Problem> {
        validate(&self.beds)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let beds = self.beds.iter().map(|bed| (bed.material(), cx.field(bed.thickness))).collect();
        let cycle = if self.repeat { Cycle::Repeated } else { Cycle::Once };
        cx.give(Soils::strata(
            cx.field(self.ground),
            beds,
            cx.field(self.top),
            cycle,
            self.sediment,
        ))
    }
}
