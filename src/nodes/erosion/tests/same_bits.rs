//! Threads, instruction sets and windows change no bit.

use super::*;
use crate::data::Window;
use crate::declare::common::Edges;
use crate::numerics::SimdLevel;

fn bits(eroded: &Eroded) -> Vec<u32> {
    let soils = eroded.soils.iter().flat_map(|soils| soils.moisture.iter().chain([&soils.intact]));
    let planes = [&eroded.height].into_iter().chain(&eroded.flow).chain(soils);
    planes.flat_map(|plane| &plane.values).map(|value| value.to_bits()).collect()
}

#[test]
fn fast_kernels_match_the_reference_on_any_threads_and_instructions() {
    // More than one tile each way, and no multiple of any lane count.
    let ground = mountains(grid(311, 137), 1500.0);
    let (soils, patches) = (bedded(&ground), patches(ground.grid));
    let varying = Amount::Varying(&patches.values);
    let sites = [
        Site::bare(&ground),
        Site { mask: varying, edges: Edges::Closed, ..Site::bare(&ground) },
        Site { mask: varying, resistance: Amount::Uniform(0.3), ..Site::layered(&soils) },
    ];
    let runs = [(SimdLevel::Baseline, 2), (SimdLevel::Avx2, 1), (SimdLevel::Avx512, 5)];
    let [four, eight] = [Neighbours::Four, Neighbours::Eight].map(|count| thermal(8, count));
    for kind in [four, eight, hydraulic(14), droplets(5.0)] {
        for (index, site) in sites.iter().enumerate() {
            let expected = bits(&kind.erode_plainly(site));
            for (level, threads) in runs {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                let eroded = pool.install(|| kind.erode_at(site, level.detect()));
                assert!(eroded.height != ground);
                assert!(bits(&eroded) == expected, "site {index}, {level:?}, {}", kind.name());
            }
        }
    }
}

#[test]
fn settings_that_are_fields_match_the_reference() {
    let ground = mountains(grid(70, 45), 600.0);
    let scaled = |by: f32| patches(ground.grid).values.iter().map(|v| v * by).collect::<Vec<_>>();
    let (angles, small) = (scaled(40.0), scaled(0.05));
    let (talus, field) = (Amount::Varying(&angles), Amount::Varying(&small));
    let (rain, solubility, evaporation) = (field, field, field);
    for kind in [
        Kind::Thermal(Thermal { talus, neighbours: Neighbours::Four, ..Thermal::default() }),
        Kind::Hydraulic(Hydraulic { rain, solubility, evaporation, ..Hydraulic::default() }),
        Kind::Droplets(Droplets { density: Some(field), radius: 80.0, ..Droplets::default() }),
    ] {
        let site = Site { resistance: field, ..Site::bare(&ground) };
        assert!(bits(&kind.erode(&site)) == bits(&kind.erode_plainly(&site)), "{}", kind.name());
    }
}

#[test]
fn a_window_with_its_halo_gives_the_bits_of_the_whole_map() {
    let short = |cells: f64| Droplets { radius: cells * CELL, lifetime: 20, ..Droplets::default() };
    for kind in [
        thermal(9, Neighbours::Eight),
        hydraulic(13),
        Kind::Droplets(short(4.0)),
        Kind::Droplets(Droplets { detail: 0, ..short(7.3) }),
    ] {
        let reach = |grid: &Grid| match kind {
            Kind::Thermal(settings) => Thermal::reach(settings.iterations),
            Kind::Hydraulic(settings) => Hydraulic::reach(settings.iterations),
            Kind::Droplets(settings) => settings.reach(grid),
        };
        let long = 2 * reach(&grid(2000, 40)) + 150;
        // A steady fall along the strip carries influence as far as it can go.
        for (map, part) in [
            (grid(long, 31), Window { column: long / 2 - 20, row: 0, width: 41, height: 31 }),
            (grid(31, long), Window { column: 0, row: long / 2 - 20, width: 31, height: 41 }),
        ] {
            let rough = mountains(map, 300.0);
            let ground = Field::from_fn(map, |x, y| rough.at(x, y) - 6.0 * x.max(y) as f32);
            let (soils, mask) = (bedded(&ground), patches(map));
            let erode = |grid: Grid| {
                let (soils, mask) =
                    (soils.map_planes(|plane| plane.cropped(grid)), mask.cropped(grid));
                let resistance = Amount::Varying(&mask.values);
                let eroded = kind.erode(&Site { resistance, ..Site::layered(&soils) });
                let crop = |field: &Field| field.cropped(map.through(part));
                let soils = eroded.soils.map(|soils| soils.map_planes(crop));
                bits(&Eroded {
                    height: crop(&eroded.height),
                    flow: eroded.flow.as_ref().map(crop),
                    soils,
                })
            };
            let (whole, window) = (erode(map), map.through(part).grown(reach(&map)));
            assert!(!window.is_whole());
            assert!(erode(window) == whole, "{}", kind.name());
            assert!(erode(map.through(part).grown(1)) != whole);
        }
    }
}

#[test]
fn a_cancelled_erosion_stops() {
    let (ground, cancel) = (mountains(grid(40, 40), 300.0), Cancel::default());
    let site = Site::bare(&ground);
    let cpu = Cpu { level: Level::new(), cancel: &cancel, progress: &|_| {} };
    cancel.cancel();
    assert!(Thermal::default().erode(&site, cpu).is_err());
    assert!(Hydraulic::default().erode(&site, cpu).is_err());
    assert!(Droplets::default().erode(&site, cpu).is_err());
}
