//! Formats that are known and not read.

use crate::formats::FileProblem;

const SIGNATURES: [(&[u8], &str); 21] = [
    (b"CDF\x01", "netCDF"),
    (b"CDF\x02", "netCDF"),
    (b"CDF\x05", "netCDF"),
    (b"\x89HDF", "HDF5 (netCDF-4 or BAG)"),
    (b"\x0e\x03\x13\x01", "HDF4"),
    (b"GRIB", "GRIB"),
    (b"\0\0\0\x0cjP  ", "JPEG 2000"),
    (b"\xff\x4f\xff\x51", "JPEG 2000"),
    (b"EHFA_HEADER_TAG", "Erdas Imagine"),
    (b"msid", "MrSID"),
    (b"SQLite format 3", "GeoPackage or MBTiles raster"),
    (b"GRID1.2", "ArcInfo binary grid"),
    (b"PCIDSK", "PCIDSK"),
    (b"PDS_VERSION_ID", "PDS"),
    (b"Object = IsisCube", "ISIS cube"),
    (b"SIMPLE  =", "FITS"),
    (b"HF2\0", "HF2"),
    (b"NITF", "NITF"),
    (b"GIF8", "GIF"),
    (b"%PDF", "PDF"),
    (b"<VRTDataset", "VRT whose name does not end in `.vrt`, or which is packed,"),
];

const EXTENSIONS: [(&str, &str); 8] = [
    ("adf", "ArcInfo binary grid"),
    ("ecw", "ECW"),
    ("sdat", "SAGA grid"),
    ("sgrd", "SAGA grid"),
    ("rst", "Idrisi raster"),
    ("ers", "ER Mapper"),
    ("gtx", "GTX"),
    ("ddf", "SDTS"),
];

/// How to make a file readable.
pub(super) fn conversion(name: &str) -> String {
    let name = if name.contains(' ') { format!("{name:?}") } else { name.to_owned() };
    format!("convert it: gdal_translate -b 1 -co COMPRESS=DEFLATE {name} out.tif")
}

/// The refusal of a file that starts with `start`, if its format is one of these.
pub(super) fn refusal(start: &[u8], extension: &str, name: &str) -> Option<FileProblem> {
    let other =
        |what: &str, hint: &str| Some(FileProblem::new(format!("this is {what}")).hint(hint));
    match start {
        [b'L', b'A', b'S', b'F', ..] => {
            return other(
                "a LAS point cloud, not a grid",
                "grid it: pdal translate in.laz out.tif --writers.gdal.resolution=1",
            );
        }
        [b'7', b'z', 0xbc, 0xaf, ..]
        | [b'R', b'a', b'r', b'!', ..]
        | [b'B', b'Z', b'h', ..]
        | [0xfd, b'7', b'z', b'X', ..] => {
            return other("an archive other than zip or gzip", "unpack it first");
        }
        _ if start.get(257..262) == Some(b"ustar") => {
            return other("a tar archive", "unpack it first");
        }
        [b'8', b'B', b'P', b'S', ..] | [b'g', b'i', b'm', b'p', b' ', ..] => {
            return other("a Photoshop or GIMP document", "export it as PNG or TIFF");
        }
        _ if matches!(extension, "shp" | "geojson" | "gpx" | "kml" | "svg") => {
            return other(
                "a file of lines or points, not a grid",
                "read it with `paths` or `points`",
            );
        }
        _ if extension == "hdr" && start.is_ascii() => {
            return other("only a header", "name the `.bil` or `.flt` file beside it");
        }
        _ => {}
    }
    let signed = SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature));
    let named = || Some(EXTENSIONS.iter().find(|known| known.0 == extension)?.1);
    let format = signed.map(|found| found.1).or_else(named)?;
    Some(FileProblem::new(format!("the format {format} is not read")).hint(conversion(name)))
}
