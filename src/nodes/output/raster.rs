//! Writes fields as raster files, whole or in tiles.

use crate::data::output_path::extension;
use crate::declare::prelude::*;
use crate::formats::encode::Format;
use crate::objects::raster_file::{RasterFile, TileSize};

choice! { Encoding { TerrainRgb = terrain_rgb, Terrarium = terrarium } }

node! {
    /// Writes one, three or four fields as a raster.
    WriteRaster = write_raster(
        planes: Vec<FieldOf<T>>,
        path: OutputPath,
        range: Option<[T; 2]>,
        unit: Text,
        bits: Option<Count>,
        encoding: Option<Encoding>,
        tile: Option<Count>,
    ) -> Output;
    .hidden().kernel()
}

/// The format that an export's options ask for.
pub fn chosen_format(
    path: &str,
    planes: usize,
    unit: &str,
    bits: Option<usize>,
    encoding: Option<Encoding>,
) -> Result<Format, Problem> {
    let extension = extension(path);
    let by_name = Format::from_extension(&extension).unwrap_or(Format::Png16);
    if planes > 1 && !by_name.holds_color() {
        bail!("`.{extension}` holds one field, not a colour"; hint: "use `.png` or `.exr`");
    }
    Ok(match (by_name, bits, encoding) {
        (Format::Png16, None, Some(_)) if unit != "m" || planes > 1 => {
            bail!("`encoding` is for heights")
        }
        (Format::Png16, None, Some(Encoding::TerrainRgb)) => Format::TerrainRgb,
        (Format::Png16, None, Some(Encoding::Terrarium)) => Format::Terrarium,
        (_, _, Some(_)) => bail!("`encoding` needs a `.png`, and no `bits`"),
        (Format::Png16, Some(8), _) => Format::Png8,
        (Format::Png16, None, _) if planes > 1 => Format::Png8,
        (Format::Png16 | Format::R16, Some(16), _) | (_, None, _) => by_name,
        (Format::Png16, Some(bits), _) => bail!("`bits` must be 8 or 16, found {bits}"),
        _ => bail!("`bits` applies only to `.png`"),
    })
}

impl Kernel for WriteRaster {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, grid: &Grid) -> Cost {
        let share = self
            .tile
            .map_or(1.0, |side| (4.0 * (side * side) as f64 / grid.samples() as f64).min(1.0));
        let encoded = if extension(&self.path) == "asc" { 3.0 } else { 1.0 };
        Cost::new(8.0 * self.planes.len() as f64, encoded * share * self.planes.len() as f64)
    }

    fn tile_size(&self) -> TileSize {
        self.tile
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let [low, high] = self.range.unwrap_or([0.0, 1.0]);
        if low > high {
            bail!("`range` must go from a lower value to a higher");
        }
        let file = RasterFile {
            path: &self.path,
            format: chosen_format(
                &self.path,
                self.planes.len(),
                &self.unit,
                self.bits,
                self.encoding,
            )?,
            // A level field has no range of its own.
            range: [low, if high > low { high } else { low + 1.0 }],
            unit: &self.unit,
            south_first: false,
            tile: self.tile,
            tiles_from_south: false,
            import: None,
        };
        file.write(cx, &self.planes.iter().map(|&plane| cx.field(plane)).collect::<Vec<_>>())
    }
}
