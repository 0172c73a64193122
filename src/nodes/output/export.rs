//! `export`: picks the writer for a value and a file name.

use serde_json::json;

use super::raster::{Encoding, WriteRaster, chosen_format};
use crate::data::output_path::extension;
use crate::declare::prelude::*;
use crate::diag::one_of;
use crate::formats::encode::Format;
use crate::types::Data;

node! {
    /// Writes a value to a file in the output folder. The extension picks the format.
    ///
    /// Fields go to `.png`, `.r16`, `.raw`, `.r32`, `.exr`, `.tif`, `.asc` or `.npy`. Colours, and
    /// lists of up to four masks as channels, go to `.png` or `.exr`. Float formats hold metres and
    /// degrees; integer formats spread `range` over their values, and warn of what lies outside.
    Export = export(
        /// A field, a colour, a list of masks, a mesh, a picture, points or paths.
        value: Either<Value, FieldOf<T>>,
        /// Inside the output folder.
        path: OutputPath,
        /// What an integer format's lowest and highest values stand for. By default, `[0, 1]` for
        /// a plain number, and the field's own range for anything with a unit.
        range: Option<[Late<T>; 2]>,
        /// For PNG: 8 or 16. By default, 16 for one field and 8 for colours.
        bits: Option<Count>,
        /// Writes heights into a PNG's three colour channels, as web maps do.
        encoding: Option<Encoding>,
        /// Cuts a raster into tiles of this many samples a side, which share their edge samples and
        /// one range. `{x}` and `{y}` in the path count from 0 at the north-west tile.
        tile: Option<Count> where "2..65537",
    ) -> Output;
    .example(r#"ground |> export("height.png", range: [0m, 1200m])"#).composed()
}

impl Compose for Export {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let (value, extension) = (cx.argument("value"), extension(&self.path));
        let parts: Vec<_> = match &value {
            Value::Record(record) => record.members.iter().map(|member| &member.1).collect(),
            only => vec![only],
        };
        let formats_of =
            |part: &Value| if let Value::Object(object, _) = part { object.formats } else { &[] };
        if let Some(&object) =
            parts.iter().find(|part| formats_of(part).contains(&extension.as_str()))
        {
            if let Some(option) = ["range", "bits", "encoding", "tile"]
                .into_iter()
                .find(|name| cx.argument(name) != Value::Absent)
            {
                return Err(Problem::error(format!(
                    "`{option}` does not apply to `{}`",
                    object.ty()
                ))
                .at(cx.span(option)));
            }
            return Ok(
                cx.call::<WriteObject>([("value", object.clone()), ("path", cx.argument("path"))])
            );
        }

        let value = value.principal();
        let is_raster = formats_of(&value).is_empty();
        let Some(format) = Format::from_extension(&extension).filter(|_| is_raster) else {
            let formats = if is_raster { &Format::EXTENSIONS[..] } else { formats_of(&value) };
            let what = if extension.is_empty() {
                "without an extension".to_owned()
            } else {
                format!("as `.{extension}`")
            };
            let hint = format!("use {}", one_of(formats.iter().map(|format| format!(".{format}"))));
            return Err(Problem::error(format!("cannot export `{}` {what}", value.ty()))
                .at(cx.span("path"))
                .hint(hint));
        };
        let planes = match &value {
            Value::Color(channels) => channels.map(|term| Value::Number(Kind::NUMBER, term)).into(),
            Value::List(masks) if (1..=4).contains(&masks.len()) => {
                let missing = if masks.len() == 2 { 1 } else { 0 };
                masks
                    .iter()
                    .cloned()
                    .chain(std::iter::repeat_n(Value::constant(Kind::NUMBER, 0.0), missing))
                    .collect()
            }
            Value::Number(..) => vec![value.clone()],
            Value::Object(object, _) if cx.host.registry().members(object).next().is_some() => {
                vec![value.clone()]
            }
            _ => {
                return Err(
                    Problem::error(format!("cannot export `{}`", value.ty())).at(cx.span("value"))
                );
            }
        };
        let is_spread = format.maps_range() && self.encoding.is_none();
        let kind = cx
            .evaluate("abs(first)", &[("first", planes[0].clone())])
            .ty()
            .kind()
            .unwrap_or(Kind::NUMBER);
        let range = match self.range {
            None if is_spread && kind.has_unit() && planes.len() == 1 => {
                cx.evaluate("[lowest(value), highest(value)]", &[])
            }
            Some([Term::Const(low), Term::Const(high)]) if low >= high => {
                return Err(Problem::error("`range` must go from a lower value to a higher")
                    .at(cx.span("range")));
            }
            _ => cx.argument("range"),
        };
        let unit = kind.suffix();
        chosen_format(&self.path, planes.len(), &unit, self.bits, self.encoding)?;
        check_tile_path(&self.path, self.tile).map_err(|problem| problem.at(cx.span("path")))?;
        let unit = Value::text(&unit);
        let passed = ["path", "bits", "encoding", "tile"].map(|name| (name, cx.argument(name)));
        Ok(cx.call::<WriteRaster>(
            [("planes", Value::list(planes)), ("range", range), ("unit", unit)]
                .into_iter()
                .chain(passed),
        ))
    }
}

fn check_tile_path(path: &str, tile: Option<usize>) -> Result<(), Problem> {
    match (tile, path.contains("{x}"), path.contains("{y}")) {
        (Some(_), true, true) | (None, false, false) => Ok(()),
        (Some(_), ..) => {
            bail!("a tiled export needs `{{x}}` and `{{y}}` in its path"; hint: "write `\"height_x{{x}}_y{{y}}.png\"`")
        }
        (None, ..) => bail!("this path counts tiles, but there are none"; hint: "add `tile: 1025`"),
    }
}

node! {
    /// Writes an object in a format of its own.
    WriteObject = write_object(value: Value, path: OutputPath) -> Output;
    .hidden().kernel()
}

impl Kernel for WriteObject {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(2.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let Data::Object(object) = cx.data(self.value.ports()[0]) else {
            unreachable!("`export` passes an object")
        };
        let format = extension(&self.path);
        let mut details = json!({ "format": format, "type": self.value.ty().to_string() });
        if let (Some(details), serde_json::Value::Object(summary)) =
            (details.as_object_mut(), object.summary())
        {
            details.extend(summary);
        }
        let samples = matches!(format.as_str(), "png" | "jpg" | "jpeg")
            .then(|| blake3::hash(&object.encode()));
        cx.write_compressed(&self.path, &object.write(&format, cx.terrain)?, samples, details)
    }
}
