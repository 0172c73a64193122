//! GDAL's virtual rasters, as far as they lay files side by side: `gdalbuildvrt`'s and
//! `gdal_translate`'s.

use std::path::{Path, PathBuf};

use super::{Mapping, Member, Mosaic, ON_SAMPLE, for_members};
use crate::formats::raster::affine::Affine;
use crate::formats::raster::open::open_path;
use crate::formats::raster::options::{Options, Sample};
use crate::formats::raster::source::{Header, Kind, NoData, Opened};
use crate::formats::raster::{side_files, unsupported};
use crate::formats::system::Transform;
use crate::formats::xml::{self, Node};
use crate::formats::{FileProblem, inputs, text};

/// VRTs within VRTs. Each level multiplies the work.
const DEEPEST: usize = 4;
const SOURCES: [&str; 3] = ["SimpleSource", "ComplexSource", "AveragedSource"];
/// What changes a source's values in ways that are not done here.
const FILTERS: [&str; 4] = ["LUT", "Exponent", "ColorTableComponent", "Kernel"];

fn text_of(path: &Path) -> Result<String, FileProblem> {
    if !path.is_file() {
        return Err(FileProblem::new("there is no such file"));
    }
    Ok(text::decode(std::fs::read(path)?))
}

fn sources<'a, 't>(band: Node<'a, 't>) -> impl Iterator<Item = Node<'a, 't>> {
    band.children().filter(|child| child.tag_name().name().ends_with("Source"))
}

/// Every name is taken to be relative to the VRT, where GDAL may take the folder that it ran in.
fn path_of(source: Node, vrt: &Path) -> Option<PathBuf> {
    let name = xml::text_of(source, "SourceFilename")?.replace('\\', "/");
    // `/vsizip/a.zip/a.tif` is the one raster in an archive, which is found without its name.
    let unpacked = ["/vsizip/", "/vsigzip/"].iter().find_map(|prefix| name.strip_prefix(prefix));
    let name =
        unpacked.map_or(&name[..], |rest| rest.find(".zip/").map_or(rest, |end| &rest[..end + 4]));
    Some(vrt.parent()?.join(name))
}

/// The files that a VRT names.
pub fn members(vrt: &Path) -> Vec<PathBuf> {
    let text = text_of(vrt).unwrap_or_default();
    let Ok(document) = xml::parse(&text, "VRT") else { return Vec::new() };
    let band = side_files::first_band(document.root_element());
    band.into_iter().flat_map(sources).filter_map(|source| path_of(source, vrt)).collect()
}

pub fn open(path: &Path, options: &Options, within: &[PathBuf]) -> Result<Opened, FileProblem> {
    let own = path.canonicalize()?;
    if within.len() >= DEEPEST || within.contains(&own) {
        return Err(FileProblem::new("the VRT leads back to itself, or through too many others"));
    }
    let text = text_of(path)?;
    let document = xml::parse(&text, "VRT")?;
    let dataset = document.root_element();
    let band = side_files::first_band(dataset)
        .ok_or_else(|| FileProblem::unreadable("VRT", "it has no raster band"))?;
    let refusal = |what: &str| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        FileProblem::new(format!("a VRT with {what} is not read"))
            .hint(unsupported::conversion(&name))
    };
    let kinds = [dataset, band].into_iter().filter_map(|node| node.attribute("subClass"));
    let parts = sources(band)
        .flat_map(|source| source.children().chain([source]))
        .map(|node| node.tag_name().name());
    let is_foreign =
        |name: &&str| FILTERS.contains(name) || name.ends_with("Source") && !SOURCES.contains(name);
    if let Some(kind) =
        kinds.filter(|&kind| kind != "VRTSourcedRasterBand").chain(parts.filter(is_foreign)).next()
    {
        return Err(refusal(&format!("a `{kind:.40}`")));
    }
    let side = |name| {
        dataset.attribute(name).and_then(|side| side.trim().parse::<u32>().ok()).unwrap_or(0)
            as usize
    };
    let mut header = Header::new("VRT", ["rasterXSize", "rasterYSize"].map(side), sample(band));
    let nodata = side_files::apply_dataset(&mut header, dataset);
    (header.kind, header.bands) = (Kind::Vrt, xml::children(dataset, "VRTRasterBand").count());
    let mut members = Vec::new();
    for source in sources(band) {
        if xml::text_of(source, "SourceFilename").is_some_and(|name| name.contains("://")) {
            return Err(refusal("members on the web"));
        }
        let member = member(source, path, header.size, header.bands);
        members.push(member.ok_or_else(|| {
            FileProblem::unreadable("VRT", "a source has no file or no sound rectangle")
        })?);
    }
    let (options, within) = (for_members(options), [within, &[own]].concat());
    // gdalbuildvrt leaves the unit of heights behind.
    if let (None, Some(first)) = (header.unit, members.iter().find(|member| member.path.is_file()))
    {
        let is_plain =
            inputs::extension(&first.path) != "vrt" && first.scale_and_offset == [1.0, 0.0];
        let opened = is_plain.then(|| open_path(&first.path, &options, &within)).transpose();
        header.unit =
            opened.map_err(|problem| problem.within(&first.path))?.and_then(|opened| opened.0.unit);
    }
    let nodata = NoData::new(nodata, options.nodata);
    Ok((header, Box::new(Mosaic { members, options, within, nodata, warnings: Vec::new() })))
}

fn sample(band: Node) -> Sample {
    match band.attribute("dataType").unwrap_or("Byte") {
        "Byte" => Sample::U8,
        "Int8" => Sample::I8,
        "UInt16" => Sample::U16,
        "Int16" => Sample::I16,
        "UInt32" => Sample::U32,
        "Int32" => Sample::I32,
        _ => Sample::F32,
    }
}

/// A rectangle's corner and size, in pixels.
fn rectangle(source: Node, name: &'static str, whole: [usize; 2]) -> Option<[[f64; 2]; 2]> {
    let Some(node) = xml::children(source, name).next() else {
        return Some([[0.0; 2], whole.map(|side| side as f64)]);
    };
    let number = |key| {
        node.attribute(key)?.trim().parse().ok().filter(|n: &f64| n.abs() < f64::from(u32::MAX))
    };
    let size = [number("xSize")?, number("ySize")?];
    size.iter().all(|&side| side > 0.0).then_some([[number("xOff")?, number("yOff")?], size])
}

fn member(source: Node, vrt: &Path, whole: [usize; 2], bands: usize) -> Option<Member> {
    let ([from, taken], [to, covered]) =
        (rectangle(source, "SrcRect", whole)?, rectangle(source, "DstRect", whole)?);
    // It covers the samples whose centres lie in its rectangle.
    let start = to.map(|edge| (edge - 0.5).ceil());
    let size = [0, 1].map(|axis| ((to[axis] + covered[axis] - 0.5).ceil() - start[axis]) as usize);
    let step = [0, 1].map(|axis| taken[axis] / covered[axis]);
    let origin = [0, 1].map(|axis| from[axis] + (0.5 - to[axis]) * step[axis] - 0.5);
    let first = [0, 1].map(|axis| origin[axis] + start[axis] * step[axis]);
    let is_aligned = (0..2).all(|axis| {
        (first[axis] - first[axis].round()).abs() + (taken[axis] - covered[axis]).abs() < ON_SAMPLE
    });
    let mapping = match is_aligned {
        true => Mapping::Aligned(first.map(|at| at.round() as i64)),
        false => Mapping::Resampled {
            mosaic: Affine { origin, across: [step[0], 0.0], down: [0.0, step[1]] },
            transform: Box::new(Transform::NONE),
            member: Affine::IDENTITY,
            is_nearest: source
                .attribute("resampling")
                .is_none_or(|method| method.starts_with("near"))
                && !source.has_tag_name("AveragedSource"),
        },
    };
    let number = |name| xml::text_of(source, name)?.parse::<f64>().ok();
    // The first band of several stands for the whole pixel, as it does in a file.
    let band = (number("SourceBand").unwrap_or(1.0) as usize)
        .checked_sub(1)
        .filter(|&band| band > 0 || bands == 1);
    Some(Member {
        path: path_of(source, vrt)?,
        band,
        start: start.map(|at| at as i64),
        size,
        mapping,
        scale_and_offset: [
            number("ScaleRatio").unwrap_or(1.0),
            number("ScaleOffset").unwrap_or(0.0),
        ],
        nodata: number("NODATA"),
    })
}
