use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::data::Cancel;

fn open(field: &Field) -> Raster {
    Raster::from_bytes("a.tif", encoded(field, Format::Tiff), &Options::default()).unwrap()
}

fn onto(raster: &mut Raster, target: Target) -> Resampled {
    raster.resample(&target, &Cancel::default()).unwrap()
}

#[test]
fn a_file_on_the_terrains_grid_arrives_sample_for_sample() {
    let field = hills(97, 61);
    let mut raster = open(&field);
    let grid =
        Grid::covering(raster.description.extent().unwrap(), raster.description.resolution());
    let read = onto(&mut raster, Target { fit: Fit::Auto, ..Target::new(grid) });
    assert_eq!((read.values, read.voids.range(), read.warnings), (field, [0.0; 2], vec![]));
}

#[test]
fn windows_and_bands_have_the_bits_of_the_whole_even_in_voids() {
    let mut field = hills(1300, 900);
    for (at, value) in field.values.iter_mut().enumerate() {
        let (column, row) = (at % 1300, at / 1300);
        let in_lake = (1001..1090).contains(&column) && (703..790).contains(&row);
        if in_lake || column % 97 < 5 && row % 83 < 3 {
            *value = f32::NAN;
        }
    }
    let mut raster = open(&field);
    for resolution in [211, 1300, 1500] {
        let map = field.grid.at_resolution(resolution);
        let target = Target { extent: field.grid.extent(), ..Target::new(map) };
        let whole = onto(&mut raster, target);
        assert!(whole.values.values.iter().all(|height| (500.0..1500.0).contains(height)));
        assert_says(&whole.warnings[0].message, "voids");

        let banded = raster.resample_in_bands(&target, 200_000, &Cancel::default()).unwrap();
        assert!(banded.values == whole.values && banded.voids == whole.voids);
        assert_eq!(banded.warnings, whole.warnings);
        for [east, south] in [[0, 0], [29, 25], [76, 53], [89, 58]] {
            let [column, row, width, height] =
                [east, south, 10, 10].map(|percent| percent * resolution / 100);
            let grid = map.through(Window { column, row, width, height });
            let part = onto(&mut raster, Target { grid, ..target });
            assert!(
                part.values == whole.values.cropped(grid)
                    && part.voids == whole.voids.cropped(grid)
            );
        }
    }
}

/// Counts the bytes taken from a file.
struct Metered(std::io::Cursor<Vec<u8>>, Arc<AtomicUsize>);

impl std::io::Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count, Ordering::Relaxed))
    }
}

impl std::io::Seek for Metered {
    fn seek(&mut self, to: std::io::SeekFrom) -> std::io::Result<u64> {
        self.0.seek(to)
    }
}

#[test]
fn a_window_leaves_the_rest_of_the_file_unread() {
    let field = hills(500, 6000);
    let grid = field.grid.through(Window { column: 100, row: 3010, width: 50, height: 50 });
    for (format, name, options, precision) in formats([500, 6000])
        .into_iter()
        .filter(|entry| entry.0 != Format::Asc && entry.1 != "a.png")
    {
        let (bytes, taken) = (encoded(&field, format), Arc::new(AtomicUsize::new(0)));
        let length = bytes.len();
        let stream =
            Box::new(std::io::BufReader::new(Metered(std::io::Cursor::new(bytes), taken.clone())));
        let input = source::Input {
            written: String::new(),
            name: name.into(),
            length: length as u64,
            stream,
        };
        let mut raster =
            Raster::new(open::open(input, Default::default(), &options).unwrap(), &options, None)
                .unwrap();
        assert_near(
            &onto(&mut raster, Target::new(grid)).values.values,
            &field.cropped(grid).values,
            precision,
        );
        assert!(taken.load(Ordering::Relaxed) < length / 10, "{name}: {taken:?} of {length}");
    }
}

#[test]
fn each_fit_puts_the_file_where_it_says() {
    // Each height is its sample's x. The file covers 1,200 x 600 m.
    let mut raster =
        open(&Field::from_fn(Grid::new(41, 21, 30.0), |column, _| 30.0 * column as f32));
    let square = Target::new(Grid::new(4, 4, 100.0));
    let mut north_row = |target| {
        let read = onto(&mut raster, target);
        (
            read.values.row(0).iter().map(|x| x.round()).collect::<Vec<_>>(),
            read.warnings.len(),
            read.voids.range()[1],
        )
    };
    assert_eq!(north_row(square), (vec![0.0, 400.0, 800.0, 1200.0], 0, 0.0));
    assert_eq!(
        north_row(Target { fit: Fit::Auto, ..square }),
        (vec![0.0, 400.0, 800.0, 1200.0], 1, 0.0)
    );
    assert_eq!(
        north_row(Target { fit: Fit::Cover, ..square }),
        (vec![300.0, 500.0, 700.0, 900.0], 0, 0.0)
    );
    assert_eq!(
        north_row(Target { fit: Fit::Actual, ..square }),
        (vec![450.0, 550.0, 650.0, 750.0], 0, 0.0)
    );
    let map = Georeference {
        north_west: [1050.0, 400.0],
        south_east: [1350.0, 100.0],
        ..Georeference::default()
    };
    let placed = Target { fit: Fit::Auto, georeference: Some(&map), ..square };
    assert_eq!(north_row(placed), (vec![1050.0, 1150.0, 1200.0, 1200.0], 1, 1.0));
    let far =
        Georeference { north_west: [9050.0, 400.0], south_east: [9350.0, 100.0], ..map.clone() };
    assert_eq!(
        north_row(Target { georeference: Some(&far), ..placed }),
        (vec![0.0, 400.0, 800.0, 1200.0], 1, 0.0)
    );
}

#[test]
fn a_cancel_stops_the_decoder_of_an_open_file() {
    let folder = tempfile::tempdir().unwrap();
    for (format, name) in
        [(Format::Png16, "a.png"), (Format::Tiff, "a.tif"), (Format::Asc, "a.asc")]
    {
        let path = folder.path().join(name);
        std::fs::write(&path, encoded(&hills(97, 61), format)).unwrap();
        for is_cancelled in [false, true] {
            let options = Options {
                range: (format == Format::Png16).then_some([0.0, 1.0]),
                ..Options::default()
            };
            let mut raster = Raster::open(&path, &options).unwrap();
            if is_cancelled {
                options.cancel.cancel();
            }
            let read =
                raster.read(crate::data::Window { column: 0, row: 0, width: 97, height: 61 });
            assert_eq!(read.is_err(), is_cancelled, "{name}");
        }
    }
}
