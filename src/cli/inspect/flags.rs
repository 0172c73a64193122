//! The reader's options as flags.

use crate::data::Window;
use crate::formats::raster::{
    ByteOrder, Channel, Column, Coordinates, Decimal, Encoding, HeightUnit, Options, Sample,
};
use crate::types::{Kind, UNITS};

#[derive(clap::Parser, Debug, Clone)]
#[command(no_binary_name = true, name = "relevo inspect FILE --against OTHER --", about = None, next_help_heading = "Reading")]
pub struct ReaderFlags {
    /// The heights of black and white, or of 0 and 1 in a file of floats
    #[arg(long, value_name = "LOW,HIGH", value_parser = range, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    /// The distance between samples, for a file that does not say
    #[arg(long, value_name = "LENGTH", value_parser = cell)]
    cell: Option<f64>,
    /// How a pixel's colour holds a height
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The one channel of an image to read
    #[arg(long)]
    channel: Option<Channel>,
    /// Columns and rows of a headerless file
    #[arg(long, value_name = "COLUMNS,ROWS", value_parser = counts::<2>)]
    size: Option<[usize; 2]>,
    /// The byte order of a headerless file
    #[arg(long, value_name = "ORDER")]
    byte_order: Option<ByteOrder>,
    /// The type of a headerless file's samples
    #[arg(long, value_name = "TYPE")]
    sample: Option<Sample>,
    /// What each column of a text file holds, such as y,x,z
    #[arg(long, value_name = "ROLES", value_parser = Column::list)]
    columns: Option<std::vec::Vec<Column>>,
    /// The decimal mark of a text file
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// A stored value that marks voids
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    nodata: Option<f64>,
    /// The unit of the stored heights
    #[arg(long)]
    unit: Option<HeightUnit>,
    /// The unit of x and y
    #[arg(long, value_name = "UNIT")]
    coordinates: Option<Coordinates>,
    /// The file is upside down
    #[arg(long)]
    flip: bool,
    /// The part to read, counted in samples from the north-west
    #[arg(long, value_name = "COLUMN,ROW,WIDTH,HEIGHT", value_parser = counts::<4>)]
    window: Option<[usize; 4]>,
}

impl From<ReaderFlags> for Options {
    fn from(flags: ReaderFlags) -> Self {
        let window =
            |[column, row, width, height]: [usize; 4]| Window { column, row, width, height };
        Self {
            range: flags.range,
            cell: flags.cell,
            encoding: flags.encoding,
            channel: flags.channel,
            size: flags.size,
            byte_order: flags.byte_order,
            sample: flags.sample,
            columns: flags.columns,
            decimal: flags.decimal,
            nodata: flags.nodata,
            unit: flags.unit,
            coordinates: flags.coordinates,
            flip: flags.flip,
            window: flags.window.map(window),
            ..Self::default()
        }
    }
}

/// The items of `a,b`, or of a list pasted from a recipe.
fn items(text: &str) -> impl Iterator<Item = &str> {
    text.trim_matches(['[', ']']).split(',').map(str::trim)
}

fn length(text: &str) -> Result<f64, String> {
    let lengths = UNITS.iter().filter(|(_, kind, _)| *kind == Kind::LENGTH);
    let mut readings = lengths.filter_map(|(unit, _, [times, over])| {
        Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * times / over)
    });
    let metres = readings.next().or(text.parse().ok()).filter(|metres| metres.abs() < 1e9);
    metres.ok_or_else(|| format!("`{text}` is not a length such as 30m"))
}

fn cell(text: &str) -> Result<f64, String> {
    length(text).and_then(|metres| {
        if metres >= 1e-3 { Ok(metres) } else { Err("a cell is at least 0.001m".into()) }
    })
}

fn range(text: &str) -> Result<[f64; 2], String> {
    let ends: Vec<f64> = items(&text.replace("..", ",")).map(length).collect::<Result<_, _>>()?;
    ends.try_into().map_err(|_| "give two heights, such as 0m,2km".into())
}

fn counts<const N: usize>(text: &str) -> Result<[usize; N], String> {
    let counts: Option<Vec<usize>> =
        items(&text.replace('x', ",")).map(|item| item.parse().ok()).collect();
    counts
        .and_then(|counts| counts.try_into().ok())
        .ok_or_else(|| format!("give {N} whole numbers with commas between them"))
}

/// Respells the options that a message quotes: `` `size: [2, 3]` `` becomes `` `--size 2,3` ``.
pub fn as_flags(message: &str) -> String {
    let respell = |(index, part): (usize, &str)| match part.split_once(':') {
        Some((name, value)) if index % 2 == 1 => {
            format!("--{} {}", name.replace('_', "-"), value.replace([' ', '[', ']'], ""))
                .trim_end()
                .to_owned()
        }
        _ => part.to_owned(),
    };
    message.split('`').enumerate().map(respell).collect::<Vec<_>>().join("`")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn values_are_read_as_typed_or_as_pasted_from_a_recipe() {
        for text in ["-50,2000", "-50m..2km", "[-50m, 2km]"] {
            assert_eq!(range(text), Ok([-50.0, 2000.0]));
        }
        assert_eq!(
            as_flags("say: `byte_order: big` or `size: [2, 3]`"),
            "say: `--byte-order big` or `--size 2,3`"
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn any_text_is_refused_or_makes_sense(text in r"([-0-9.,xyz\[\] é]|km|e99|nan|inf|skip){0,8}") {
            prop_assert!(range(&text).iter().flatten().all(|end| end.is_finite()));
            prop_assert!(cell(&text).iter().all(|&cell| cell > 0.0));
            prop_assert!(counts::<2>(&text).is_err() || text.contains([',', 'x']));
            prop_assert!(Column::list(&text).is_err() || !text.contains("km"));
        }
    }
}
