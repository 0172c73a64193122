//! The worked examples of IOGP's Guidance Note 7-2 and of Snyder's manual.

use super::*;

fn degrees(whole: f64, minutes: f64, seconds: f64) -> f64 {
    whole.signum() * (whole.abs() + minutes / 60.0 + seconds / 3600.0)
}

fn system(text: &str) -> System {
    System::of_proj_string(text).unwrap()
}

/// Both ways, on the system's own datum.
#[track_caller]
fn assert_projects(system: &System, angles: [f64; 2], expected: [f64; 2], tolerance: f64) {
    let globe = System { projection: None, unit: 1.0, ..system.clone() };
    let found = Transform::new(&globe, system, 0.0).unwrap().apply(angles);
    assert!((0..2).all(|axis| (found[axis] - expected[axis]).abs() < tolerance), "{found:?}");
    let back = Transform::new(system, &globe, 0.0).unwrap().apply(found);
    assert!((0..2).all(|axis| (back[axis] - angles[axis]).abs() < 1e-8), "{back:?}");
}

#[test]
fn projections_give_the_published_examples() {
    let listed = |code, angles, expected| {
        assert_projects(&System::of_code(code).unwrap(), angles, expected, 0.03)
    };
    listed(27_700, [0.5, 50.5], [577_274.99, 69_740.50]);
    listed(32_040, [-96.0, 28.5], [2_963_503.91, 254_759.80]);
    listed(28_992, [6.0, 53.0], [196_105.283, 557_057.739]);
    listed(3035, [5.0, 50.0], [3_962_799.45, 2_999_718.85]);
    listed(3002, [120.0, -3.0], [5_009_726.58, 569_150.82]);
    listed(32_661, [44.0, 73.0], [3_320_416.75, 632_668.43]);
    listed(3032, [120.0, -75.0], [7_255_380.79, 7_053_389.56]);
    listed(
        3857,
        [degrees(-100.0, 20.0, 0.0), degrees(24.0, 22.0, 54.433)],
        [-11_169_055.58, 2_800_000.0],
    );
    listed(
        29_873,
        [degrees(115.0, 48.0, 19.8196), degrees(5.0, 23.0, 14.1129)],
        [679_245.73, 596_562.78],
    );
    listed(
        5514,
        [degrees(16.0, 50.0, 59.179), degrees(50.0, 12.0, 32.442)],
        [-568_991.0, -1_050_538.63],
    );
    let clarke = |text: &str, latitude, expected| {
        assert_projects(
            &system(&format!("{text} +lon_0=-96 +ellps=clrk66")),
            [-75.0, latitude],
            expected,
            0.1,
        )
    };
    clarke("+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23", 35.0, [1_885_472.7, 1_535_925.0]);
    clarke("+proj=poly +lat_0=30", 40.0, [1_776_774.5, 1_319_657.8]);
}

#[test]
fn a_datum_is_shifted_and_says_how_well() {
    let way = Transform::new(&System::of_code(4277).unwrap(), &System::wgs84(), 0.0).unwrap();
    // Airy's transit circle, the zero of the British survey, lies 5.3 seconds west of WGS 84's.
    // The survey's own zero is Bradley's, 0.4 seconds further west.
    let [longitude, _] = way.apply([0.0, 51.477]);
    assert!((longitude * 3600.0 + 5.8).abs() < 0.2, "{longitude}");
    assert!(way.warning().unwrap().message.contains("about 2 m"));
    let modern = Transform::new(&System::of_code(25_832).unwrap(), &System::wgs84(), 0.0).unwrap();
    assert_eq!(modern.warning(), None);
    assert!(Transform::new(&system("+proj=longlat +R=1737400"), &System::wgs84(), 0.0).is_none());
}

#[test]
fn the_ground_scale_of_mercator_is_the_cosine_of_the_latitude() {
    let sphere = system("+proj=merc +R=6371000");
    let northing = 6_371_000.0 * libm::asinh(3.0_f64.sqrt());
    assert!(
        sphere
            .ground_scale([0.0, northing])
            .unwrap()
            .iter()
            .all(|scale| (scale - 0.5).abs() < 1e-6)
    );
}
