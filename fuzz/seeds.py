#!/usr/bin/env python3
"""Has GDAL write small valid files, and packs them into corpus/PARSER/ for the fuzzer."""

import shutil
import subprocess
import tempfile
from pathlib import Path

HEIGHTS = "\n".join(" ".join(str((x * 7 + y * y) % 50) for x in range(18)) for y in range(6))
BOUNDS = "north: 5094300\nsouth: 5093700\neast: 500900\nwest: 499100\nrows: 6\ncols: 18\n"
LINES = """{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "a", "width": "4 m"},
 "geometry": {"type": "LineString", "coordinates": [[9, 46, 5], [9.001, 46.001, 6]]}}]}"""
AREAS = '{"type": "MultiPolygon", "coordinates": [[[[9, 46], [9.001, 46], [9, 46.001], [9, 46]]]]}'
DRAWING = """<svg viewBox="0 0 8 6"><g id="g" transform="rotate(9 1 1) scale(2)"><circle r="1mm"/>
<path d="m1 1h2v1c1 0 1 1 2 1s1 1 0 1q1 1 0 1t1 1a2 1 9 01-3-3z"/><polygon points="1,1 2,3 4,1"/></g>
<use href="#g" x="1"/><svg viewBox="0 0 1 1"><rect width="50%" height="1"/></svg></svg>"""

CODECS = ["NONE", "LZW -co PREDICTOR=2", "PACKBITS", "LERC", "LZMA", "ZSTD", "DEFLATE -mask 1"]
BYTES = ["JPEG", "CCITTFAX3 -co NBITS=1", "CCITTFAX4 -co NBITS=1", "CCITTRLE -co NBITS=1"]
SYSTEMS = [2056, 2154, 3035, 3375, 3413, 3857, 4326, 5070, 5514, 27700, 28992]
TILED = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"
GRID = "gdal_translate -q -a_nodata 7 ../in.asc"
UTM = f"{GRID} -a_srs EPSG:32632"
SHAPES = "ogr2ogr -t_srs EPSG:32632"

# For each parser: the file to read, and a command or a text that makes it.
# The names of vector files start with `v`.
COMMANDS = {
    "tiff": [("a.tif", f"{UTM} -co COMPRESS={codec} a.tif") for codec in CODECS]
    + [("a.tif", f"{UTM} -ot Byte -co COMPRESS={codec} a.tif") for codec in BYTES]
    + [("a.tif", f"{UTM} -ot Float32 {TILED} -co COMPRESS=LZW -co PREDICTOR=3 a.tif")]
    + [("a.tif", f"{UTM} -ot UInt16 -co NBITS=12 -b 1 -b 1 -co INTERLEAVE=BAND a.tif")],
    "dem": [
        (f"a.{end}", f"{UTM} -of {driver} a.{end}")
        for driver, end in [("BT", "bt"), ("GSBG", "grd"), ("GS7BG", "grd"), ("USGSDEM", "dem")]
    ]
    + [("a.ter", f"{GRID} -ot Float32 -co MINUSERPIXELVALUE=0 -co MAXUSERPIXELVALUE=50 a.ter")]
    + [("a.dt0", f"{GRID} -ot Int16 -a_srs EPSG:4326 -outsize 121 121 -a_ullr 9 47 10 46 a.dt0")],
    "hdr": [("a.bil", f"{UTM} -of EHdr a.bil"), ("a.dat", f"{UTM} -of ENVI a.dat")],
    "grids": [("a.asc", f"{UTM} a.asc"), ("a.grd", f"{UTM} -of GSAG a.grd"), ("a.xyz", f"{UTM} a.xyz")],
    "pictures": [(f"a.{end}", f"{UTM} -ot Byte -co WORLDFILE=YES a.{end}") for end in ["png", "jpg", "bmp"]]
    + [("a.pgm", f"{GRID} -ot UInt16 -of PNM a.pgm")],
    "systems": [
        (
            "a.asc",
            (
                f"gdalwarp -q -s_srs EPSG:32632 -t_srs EPSG:{code} -ts 4 3 ../in.asc ../w{code}.tif"
                f" ; gdal_translate -q ../w{code}.tif a.asc"
            ),
        )
        for code in SYSTEMS
    ],
    "mosaic": [
        ("a.vrt", f"{UTM} b.asc ; gdalbuildvrt -q -tr 70 70 a.vrt b.asc"),
        ("*.asc", f"{UTM} b.asc ; {UTM} -srcwin 2 1 4 4 -outsize 3 3 c.asc"),
    ],
    "shapefile": [("v.shp", f"{SHAPES} v.shp ../{name}.json") for name in ["lines", "areas"]]
    + [("v.shp.zip", f"{SHAPES} v.shp.zip ../lines.json")],
    "geopackage": [("v.gpkg", f"{SHAPES} -lco SPATIAL_INDEX=NO v.gpkg ../{name}.json") for name in ["lines", "areas"]],
    "tracks": [("v.gpx", "ogr2ogr -dsco GPX_USE_EXTENSIONS=YES v.gpx ../lines.json")]
    + [("v.kml", f"ogr2ogr -f KML v.kml ../{name}.json") for name in ["lines", "areas"]],
}
TEXTS = {
    "grids": [("a.asc", BOUNDS + HEIGHTS), ("a.txt", HEIGHTS)],
    "tables": [("v.json", LINES), ("v.json", AREAS), ("v.csv", "name;lon;lat;z (ft)\na;9,1;46;1,200\n")],
    "svg": [("v.svg", DRAWING)],
}


def pack(parser: str, number: int, files: list[tuple[str, bytes]]) -> None:
    folder = Path(__file__).parent / "corpus" / parser
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"seed-{number}").write_bytes(b"".join(b"\n==> %s\n%s" % (n.encode(), c) for n, c in files))


def main() -> None:
    with tempfile.TemporaryDirectory() as top:
        for name, text in [("in.asc", BOUNDS + HEIGHTS), ("lines.json", LINES), ("areas.json", AREAS)]:
            Path(top, name).write_text(text)
        for parser, seeds in COMMANDS.items():
            for number, (first, commands) in enumerate(seeds):
                folder = Path(top, "seed")
                folder.mkdir()
                for command in commands.split(" ; "):
                    subprocess.run(command.split(), cwd=folder, check=True, stderr=subprocess.DEVNULL)
                files = {first: b""} | {path.name: path.read_bytes() for path in folder.iterdir()}
                pack(parser, number, list(files.items()))
                shutil.rmtree(folder)
    for parser, texts in TEXTS.items():
        for number, (name, text) in enumerate(texts):
            pack(parser, 100 + number, [(name, text.encode())])


if __name__ == "__main__":
    main()
