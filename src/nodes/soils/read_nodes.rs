//! The nodes that read fields off soils.

use super::stack_nodes::{Layers, Strata};
use crate::declare::Upstream;
use crate::declare::prelude::*;
use crate::objects::soils::Soils;
use crate::objects::soils::columns::SEDIMENT;

node! {
    /// Where a soil shows: 1 if bare, fading to 0 as sediment covers it.
    ///
    /// The exposures of all the soils and of `"sediment"` sum to 1, so they serve as splat maps.
    Exposure = exposure(
        /// From `layers`, `strata` or an erosion.
        soils: Of<Soils>,
        /// A soil's name, or `"sediment"`.
        name: Text,
    ) -> FieldOf<Number>;
    .example("layers([soil(\"granite\", ground), soil(\"sand\", 500m)]) |> exposure(\"sand\")").kernel()
}

node! {
    /// How much of a soil is left under each sample. Of repeating beds, the uppermost counts.
    Thickness = thickness(
        /// From `layers`, `strata` or an erosion.
        soils: Of<Soils>,
        /// A soil's name, or `"sediment"`.
        name: Text,
    ) -> FieldOf<Length>;
    .example(
        "strata(ground, [soil(\"loam\", thickness: 5m, talus: 20deg), soil(\"rock\", talus: 80deg)])\n\
         |> erode_thermal(iterations: 10) |> thickness(\"loam\")",
    ).kernel()
}

node! {
    /// How wet the rain of erosion has left a soil: 1 is saturated.
    Moisture = moisture(
        /// From an erosion by water.
        soils: Of<Soils>,
        /// A soil's name, or `"sediment"`. By default, whatever lies on top.
        name: Option<Text>,
    ) -> FieldOf<Number>;
    .example(
        "strata(ground, [soil(\"sand\", thickness: 60m, permeability: 1), soil(\"clay\")])\n\
         |> erode_droplets(radius: 200m) |> moisture(\"clay\")",
    ).kernel()
}

node! {
    /// The top of each column.
    SoilsHeight = soils_height(soils: Of<Soils>) -> FieldOf<Length>;
    .hidden().kernel()
}

node! {
    /// The colour of what shows.
    SoilsColor = soils_color(soils: Of<Soils>) -> FieldOf<Color>;
    .hidden().kernel()
}

node! {
    /// The saturation of what lies on top.
    SoilsMoisture = soils_moisture(soils: Of<Soils>) -> FieldOf<Number>;
    .hidden().kernel()
}

/// The names in the stack that `soils` were eroded from, where the graph already tells them.
fn names_in(graph: &dyn Upstream, mut soils: Port) -> Option<Vec<String>> {
    loop {
        let node = graph.op(soils);
        let layers = node.call_of::<Layers>().map(|layers| layers.soils);
        if let Some(stack) = layers.or_else(|| Some(node.call_of::<Strata>()?.beds)) {
            return Some(
                stack.into_iter().map(|soil| soil.name).chain([SEDIMENT.into()]).collect(),
            );
        }
        soils = node.arguments().iter().find_map(Of::<Soils>::read)?.0;
    }
}

fn require<'n>(name: &str, names: impl Iterator<Item = &'n String> + Clone) -> Result<(), Problem> {
    if names.clone().any(|known| known == name) {
        return Ok(());
    }
    let names: Vec<_> = names.map(|name| format!("{name:?}")).collect();
    bail!("no soil is named {name:?}"; hint: "these soils are {}", names.join(", "))
}

fn named(soils: &Soils, name: &str) -> Result<Vec<usize>, Problem> {
    require(name, soils.materials.iter().map(|soil| &soil.name))?;
    Ok(soils.named(name))
}

/// Gives each node a kernel that reads its fields off the columns of its `soils`.
macro_rules! surveys {
    ($($Node:ident $(by $name:ident)?: |$node:pat_param, $soils:ident| $fields:expr;)*) => {$(
        /// Held by `the_highest_layer_shows_and_the_rest_lie_in_order`.
        impl Kernel for $Node {
            fn footprint(&self, _: &Grid) -> Footprint {
                Footprint::Local(0)
            }

            fn cost(&self, _: &Grid) -> Cost {
                Cost::new(20.0, 0.0)
            }

            $(fn validate_inputs(&self, graph: &dyn Upstream) -> Result<(), Problem> {
                let name: Option<&String> = (&self.$name).into();
                let both = name.zip(names_in(graph, self.soils.0));
                both.map_or(Ok(()), |(name, names)| require(name, names.iter()))
            })?

            fn run(&self, cx: &Context) -> Result<(), Problem> {
                let ($node, $soils) = (self, &*cx.object(self.soils).within(cx.grid));
                cx.put_all("", $fields);
                Ok(())
            }
        }
    )*};
}

surveys! {
    Exposure by name: |node, soils| [soils.exposure(&named(soils, &node.name)?)];
    Thickness by name: |node, soils| [soils.thickness(&named(soils, &node.name)?)];
    Moisture by name: |node, soils| [match &node.name {
        Some(name) => soils.moisture_of(&named(soils, name)?),
        None => soils.top_moisture(),
    }];
    SoilsHeight: |_, soils| [soils.height.clone()];
    SoilsColor: |_, soils| soils.color();
    SoilsMoisture: |_, soils| [soils.top_moisture()];
}
