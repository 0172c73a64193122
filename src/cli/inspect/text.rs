//! What `inspect` prints.

use super::survey::Survey;
use crate::diag::table;
use crate::nodes::metrics::Landform;
use crate::objects::profile::Profile;

/// Rows of a label, a cell for each file, and perhaps a remark.
pub type Section = Vec<Vec<String>>;

fn row(label: &str, cells: impl Iterator<Item = String>, remark: &str) -> Vec<String> {
    [label.to_owned()].into_iter().chain(cells).chain([remark.to_owned()]).collect()
}

/// The facts and the scores, each under a row of headings.
pub fn sections(surveys: &[Survey]) -> [Section; 2] {
    let mut facts = vec![row("file", surveys.iter().map(|survey| survey.name.clone()), "")];
    for (at, (label, _)) in surveys[0].facts().into_iter().enumerate() {
        facts.push(row(label, surveys.iter().map(|survey| survey.facts().swap_remove(at).1), ""));
    }
    let mut scores = vec![row("metrics", surveys.iter().map(|_| String::new()), "real mountains")];
    for (at, (label, _, real)) in surveys[0].scores().into_iter().enumerate() {
        scores.push(row(
            label,
            surveys.iter().map(|survey| format!("{:.3}", survey.scores()[at].1)),
            real,
        ));
    }
    [facts, scores]
}

pub fn report(surveys: &[Survey]) -> String {
    let mut forms = vec![row("landforms", surveys.iter().map(|_| String::new()), "")];
    for (at, name) in Landform::NAMES.into_iter().enumerate() {
        let shares =
            surveys.iter().map(|survey| format!("{:4.1}%", survey.landforms.0[at] * 100.0));
        forms.push(row(name, shares, ""));
    }
    let [facts, scores] = sections(surveys);
    let rows = [facts, scores, forms].join(&Vec::new());
    let cell = |row: &Vec<String>, at| {
        row.get(at).map_or(String::new(), |cell: &String| cell.replace(char::is_control, " "))
    };
    let rows: Vec<[String; 4]> =
        rows.iter().map(|row| std::array::from_fn(|at| cell(row, at))).collect();
    table(&rows).trim_end().to_owned()
}

/// A call that gives the very profile of the file.
pub fn profile(profile: &Profile) -> String {
    let [low, high] = profile.range();
    let line = |weights: &[f64]| {
        format!("    {},\n", weights.iter().map(f64::to_string).collect::<Vec<_>>().join(", "))
    };
    let weights: String = profile.weights().chunks(10).map(line).collect();
    format!("profile(\n  range: [{low}m, {high}m],\n  weights: [\n{weights}  ],\n)")
}
