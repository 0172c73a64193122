//! Systems in well-known text: OGC's first and second version, and ESRI's dialect.

use super::{Datum, Ellipsoid, GRAD, Method, Parameters, System, register};

/// Deeper than any system nests.
const DEEPEST: usize = 16;

const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const GEOGRAPHIC: &[&str] = &["GEOGCS", "GEOGCRS", "GEODCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const VERTICAL: &[&str] = &["VERT_CS", "VERTCS", "VERTCRS"];
const UNIT: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];

/// `KEYWORD["text", 1.5, CHILD[...]]`.
#[derive(Default)]
struct Element<'a> {
    keyword: &'a str,
    values: Vec<&'a str>,
    children: Vec<Element<'a>>,
}

/// Reads the items up to a closing bracket or the end.
fn items<'a>(text: &mut &'a str, keyword: &'a str, depth: usize) -> Option<Element<'a>> {
    let mut element = Element { keyword, ..Element::default() };
    loop {
        *text = text.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        if text.is_empty() || depth > DEEPEST {
            return (depth == 0).then_some(element);
        } else if let Some(rest) = text.strip_prefix([']', ')']) {
            *text = rest;
            return Some(element);
        } else if let Some(rest) = text.strip_prefix('"') {
            let (value, rest) = rest.split_once('"')?;
            element.values.push(value);
            *text = rest;
        } else {
            let end = text.find([',', '[', ']', '(', ')', '"']).unwrap_or(text.len());
            let word = text[..end].trim();
            *text = &text[end..];
            match text.strip_prefix(['[', '(']) {
                Some(rest) => {
                    *text = rest;
                    element.children.push(items(text, word, depth + 1)?);
                }
                None => element.values.push(word),
            }
        }
    }
}

impl Element<'_> {
    fn is(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.keyword.eq_ignore_ascii_case(keyword))
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keywords))
    }

    /// The first such element at any depth.
    fn find(&self, keywords: &[&str]) -> Option<&Self> {
        let within = || self.children.iter().find_map(|child| child.find(keywords));
        if self.is(keywords) { Some(self) } else { within() }
    }

    /// In lower-case letters and digits, since spellings differ in all else.
    fn name(&self) -> String {
        let name = self.values.first().unwrap_or(&"").chars();
        name.filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
    }

    fn number(&self, index: usize) -> Option<f64> {
        self.values.get(index)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// In metres or radians.
    fn unit(&self) -> Option<f64> {
        let unit = self.child(UNIT).or_else(|| self.child(&["AXIS"])?.child(UNIT))?;
        unit.number(1).filter(|&size| size > 0.0)
    }

    /// Degrees in the element's unit of angles, without the rounding of its text.
    fn degrees(&self) -> Option<f64> {
        let degrees = self.unit()?.to_degrees();
        Some(
            [1.0, GRAD].into_iter().find(|exact| (degrees - exact).abs() < 1e-7).unwrap_or(degrees),
        )
    }

    fn code(&self) -> Option<u16> {
        let authority = self.child(&["AUTHORITY", "ID"]).filter(|id| id.name() == "epsg")?;
        authority.values.get(1)?.parse().ok()
    }
}

/// A parsed text.
pub struct Text<'a>(Element<'a>);

impl<'a> Text<'a> {
    /// None unless the text defines a map or a globe.
    pub fn parse(mut text: &'a str) -> Option<Self> {
        Some(Self(items(&mut text, "", 0)?)).filter(|text| text.horizontal().is_some())
    }

    fn horizontal(&self) -> Option<&Element<'a>> {
        self.0.find(PROJECTED).or_else(|| self.0.find(GEOGRAPHIC))
    }

    /// The EPSG code that the text gives its horizontal system.
    pub fn code(&self) -> Option<u16> {
        self.horizontal()?.code()
    }

    /// Metres in a unit of height.
    pub fn height_unit(&self) -> Option<f64> {
        self.0.find(VERTICAL)?.unit()
    }

    /// Of the equator, in metres.
    pub fn radius(&self) -> Option<f64> {
        self.0.find(&["SPHEROID", "ELLIPSOID"])?.number(1)
    }

    /// Whether x and y are angles, and the degrees or else the metres in their unit.
    pub fn unit(&self) -> (bool, f64) {
        match self.horizontal() {
            Some(top) if top.is(PROJECTED) => (false, top.unit().unwrap_or(1.0)),
            top => (true, top.and_then(Element::degrees).unwrap_or(1.0)),
        }
    }

    pub fn system(&self) -> Option<System> {
        let top = self.horizontal()?;
        let globe = top.find(GEOGRAPHIC)?;
        let degrees = globe.degrees().unwrap_or(1.0);
        let (_, unit) = self.unit();
        // Programs change the unit and keep the code.
        if let Some(listed) = top.code().and_then(System::of_code)
            && listed.is_geographic() != top.is(PROJECTED)
        {
            let is_same = (listed.unit / unit - 1.0).abs() < 1e-9;
            return Some(if is_same { listed } else { System { unit, ..listed } });
        }
        let meridian = globe.child(&["PRIMEM"]);
        let prime_meridian =
            meridian.and_then(|at| Some(at.number(1)? * at.degrees().unwrap_or(1.0)));
        let projection = top.is(PROJECTED).then(|| parameters(top, degrees, unit));
        let is_web = projection.is_some_and(|found| found.method == Method::WebMercator);
        Some(System {
            datum: if is_web { Datum::WGS_84 } else { datum(globe)? },
            prime_meridian: prime_meridian.unwrap_or(0.0),
            projection,
            unit,
        })
    }
}

fn datum(globe: &Element) -> Option<Datum> {
    let figure = globe.find(&["SPHEROID", "ELLIPSOID"])?;
    let radius = figure.number(1).filter(|&radius| radius > 0.0)? * figure.unit().unwrap_or(1.0);
    let ellipsoid = Ellipsoid::new(radius, figure.number(2)?);
    if let Some(shift) = globe.find(&["TOWGS84"]) {
        return Some(Datum::new(
            ellipsoid,
            &Vec::from_iter((0..7).map_while(|at| shift.number(at))),
        ));
    }
    let listed = globe.code().and_then(System::of_code).map(|system| system.datum);
    let named = || register::datum_called(&globe.child(&["DATUM"])?.name(), ellipsoid);
    Some(listed.or_else(named).unwrap_or(Datum::new(ellipsoid, &[])))
}

fn parameters(top: &Element, degrees: f64, metres: f64) -> Parameters {
    let list = top.child(&["CONVERSION"]).unwrap_or(top);
    let find = |names: &[&str]| {
        let mut stated = list.children.iter().filter(|child| child.is(&["PARAMETER"]));
        stated.find(|parameter| names.iter().any(|name| parameter.name().starts_with(name)))
    };
    let angle = |names: &[&str]| {
        find(names).and_then(|found| Some(found.number(1)? * found.degrees().unwrap_or(degrees)))
    };
    let length = |names: [&str; 2]| {
        find(&names).and_then(|found| Some(found.number(1)? * found.unit().unwrap_or(metres)))
    };
    let name = list.child(&["PROJECTION", "METHOD"]).map(Element::name).unwrap_or_default();
    let mut method = method(&name);
    let title = top.name();
    if method == Method::Mercator && (title.contains("pseudo") || title.contains("webmercator")) {
        method = Method::WebMercator;
    }
    // Only the form whose axes run east and north is known. ESRI turns the other to get it.
    let runs_south = top
        .child(&["AXIS"])
        .and_then(|axis| axis.values.get(1))
        .is_some_and(|way| way.eq_ignore_ascii_case("south"));
    let is_unturned = angle(&["xyplanerotation"]) == Some(0.0);
    if method == Method::Krovak && (runs_south || is_unturned) {
        method = Method::Unknown;
    }
    let origins = [
        "latitudeoforigin",
        "latitudeofcent",
        "latitudeofnatural",
        "latitudeoffalse",
        "latitudeofprojection",
    ];
    Parameters {
        method,
        longitude: angle(&["centralmeridian", "longitudeof"]).unwrap_or(0.0),
        latitude: angle(&origins).unwrap_or(0.0),
        parallels: [
            angle(&["standardparallel1", "latitudeof1st", "latitudeofstandard"]),
            angle(&["standardparallel2", "latitudeof2nd"]),
        ],
        scale: find(&["scalefactor"]).and_then(|found| found.number(1)),
        azimuth: angle(&["azimuth"]),
        grid_angle: angle(&["rectifiedgridangle", "anglefromrectified", "xyplanerotation"]),
        false_origin: [["falseeasting", "eastingat"], ["falsenorthing", "northingat"]]
            .map(|names| length(names).unwrap_or(0.0)),
    }
}

fn method(name: &str) -> Method {
    match name {
        "transversemercator" | "gausskruger" => Method::TransverseMercator,
        "transversemercatorsouthorientated" => Method::TransverseMercatorSouth,
        "mercatorauxiliarysphere" | "popularvisualisationpseudomercator" => Method::WebMercator,
        "mercator" | "mercator1sp" | "mercator2sp" | "mercatorvarianta" | "mercatorvariantb" => {
            Method::Mercator
        }
        "equirectangular"
        | "equidistantcylindrical"
        | "equidistantcylindricalspherical"
        | "platecarree" => Method::Equirectangular,
        "cylindricalequalarea" | "lambertcylindricalequalarea" => Method::CylindricalEqualArea,
        "sinusoidal" => Method::Sinusoidal,
        "lambertconformalconic"
        | "lambertconformalconic1sp"
        | "lambertconformalconic2sp"
        | "lambertconicconformal1sp"
        | "lambertconicconformal2sp" => Method::LambertConic,
        "albers" | "albersconicequalarea" | "albersequalarea" => Method::Albers,
        "lambertazimuthalequalarea" => Method::LambertAzimuthal,
        "polarstereographic"
        | "polarstereographicvarianta"
        | "polarstereographicvariantb"
        | "stereographicnorthpole"
        | "stereographicsouthpole" => Method::PolarStereographic,
        "stereographic" => Method::Stereographic,
        "obliquestereographic" | "doublestereographic" => Method::DoubleStereographic,
        "hotineobliquemercator"
        | "hotineobliquemercatorvarianta"
        | "hotineobliquemercatorazimuthnaturalorigin"
        | "rectifiedskeworthomorphicnaturalorigin" => Method::HotineNatural,
        "hotineobliquemercatorazimuthcenter"
        | "hotineobliquemercatorvariantb"
        | "rectifiedskeworthomorphiccenter"
        | "swissobliquecylindrical" => Method::HotineCentred,
        "krovak" | "krovaknorthorientated" => Method::Krovak,
        "cassini" | "cassinisoldner" => Method::Cassini,
        "polyconic" | "americanpolyconic" => Method::Polyconic,
        _ => Method::Unknown,
    }
}
