//! Damaged files may be refused or read, but nothing may panic, and what is read is finite.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::data::Cancel;

#[derive(Debug, Clone)]
enum Damage {
    Set(Index, u8),
    Insert(Index, &'static str),
    Remove(Index, usize),
    Cut(Index),
}

fn damage() -> impl Strategy<Value = Vec<Damage>> {
    let words = [
        "-",
        "0",
        "e308",
        "e-320",
        "e9",
        "99999999999999999999",
        "nan",
        "inf",
        ",",
        ".",
        ";",
        "\"",
        " ",
        "\n",
        "\r",
        "\0",
        "é",
        "−",
        "\u{feff}",
        "#",
        "(",
        ")",
        "[",
        "x",
        "ncols 2\n",
        "UNIT[",
    ];
    let byte = prop_oneof![any::<u8>(), select(vec![0, 1, 0x7f, 0x80, 0xff])];
    let one = prop_oneof![
        6 => (any::<Index>(), byte).prop_map(|(at, byte)| Damage::Set(at, byte)),
        4 => (any::<Index>(), select(words.to_vec())).prop_map(|(at, word)| Damage::Insert(at, word)),
        2 => (any::<Index>(), 1..12_usize).prop_map(|(at, count)| Damage::Remove(at, count)),
        1 => any::<Index>().prop_map(Damage::Cut),
    ];
    prop::collection::vec(one, 1..4)
}

fn damaged(mut bytes: Vec<u8>, damage: &[Damage]) -> Vec<u8> {
    for damage in damage {
        let length = bytes.len();
        match *damage {
            _ if length == 0 => {}
            Damage::Set(at, byte) => bytes[at.index(length)] = byte,
            Damage::Insert(at, word) => {
                drop(bytes.splice(at.index(length)..at.index(length), word.bytes()))
            }
            Damage::Remove(at, count) => {
                drop(bytes.drain(at.index(length)..length.min(at.index(length) + count)))
            }
            Damage::Cut(at) => bytes.truncate(at.index(length)),
        }
    }
    bytes
}

fn files() -> Vec<(&'static str, Vec<u8>)> {
    let field = hills(4, 4);
    let map = Georeference { north_west: [7.0, 46.0], south_east: [7.1, 45.9], ..geokeys::wgs84() };
    let placed = encode::Options { georeference: Some(&map), ..encode::Options::new(Format::Tiff) };
    let sheet =
        format!("Título\nlat;lon;\"Elev (ft)\"\n{}", text::XYZ.replace(' ', ";").replace('.', ","));
    let mut files = vec![
        ("a.tif", encode::encode(&[&field], &placed).unwrap().bytes),
        ("N45E007.hgt", encoded(&field, Format::R16)),
        ("a.asc", text::ASC.into()),
        ("a.xyz", text::XYZ.into()),
        ("a.txt", text::XYZ.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("a.csv", sheet.into()),
    ];
    files.extend(
        formats([4, 4]).into_iter().map(|(format, name, ..)| (name, encoded(&field, format))),
    );
    files
}

fn check(raster: Result<Raster, FileProblem>) -> Result<(), TestCaseError> {
    let target = Target { fit: Fit::Auto, ..Target::new(Grid::new(5, 7, 10.0)) };
    // A damaged coordinate can make a huge, empty grid, which is only slow.
    let small = raster.ok().filter(|raster| raster.whole().width * raster.whole().height < 20_000);
    if let Some(read) =
        small.and_then(|mut raster| raster.resample(&target, &Cancel::default()).ok())
    {
        prop_assert!(read.values.values.iter().all(|height| height.is_finite()));
    }
    Ok(())
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn files_of_every_format((name, bytes) in select(files()), damage in damage(), cell in select(vec![None, None, Some(7.0)])) {
        check(Raster::from_bytes(name, damaged(bytes, &damage), &Options { cell, ..Options::default() }))?;
    }

    #[test]
    fn the_files_beside_them(world in damage(), projection in damage()) {
        let options = Options::default();
        let text = r#"PROJCS["P",GEOGCS["G",SPHEROID["S",6378137,298]],UNIT["Foot",0.3048]],VERTCS["V",UNIT["Meter",1]]"#;
        let sides = [
            ("a.wld", damaged("0.5\n0\n0\n-0.5\n10\n20\n".into(), &world)),
            ("a.prj", damaged(text.into(), &projection)),
        ];
        let image = encoded(&hills(2, 2), Format::Png16);
        check(Raster::from_bytes("a.zip", zipped([("a.png", image)].into_iter().chain(sides)), &options))?;
    }
}
