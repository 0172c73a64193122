//! Drawings in SVG. The page is laid over the terrain, with its top edge to the north.
//!
//! Only outlines count: strokes, fills and clips do not.

mod outline;
mod syntax;

use std::collections::BTreeMap;

use serde_json::json;

use super::shapes::{Geometry, Shapes};
use super::{Options, no_such_layer};
use crate::formats::FileProblem;
use crate::formats::xml::Node;
use outline::{Matrix, Pen};
use syntax::Scanner;

/// Copies of copies can ask for any number of elements and vertices. Together they end here.
const BUDGET: usize = 4_000_000;
/// Groups and copies within one another.
const DEEPEST: usize = 128;
/// Curves are followed to this share of the map's side, which is a cell at a resolution of 16,385.
const TOLERANCE: f64 = 1.0 / 16_384.0;
/// A page within this share of the terrain's shape is stretched without a word.
const UNDISTORTED: f64 = 0.02;

/// The rectangle of a drawing that shows.
#[derive(Clone, Copy)]
struct ViewBox {
    x: f64,
    y: f64,
    w: f64,
    h: f64,
}

fn length(node: Node, name: &str, whole: f64) -> Option<f64> {
    syntax::length(node.attribute(name)?, whole)
}

/// An attribute in any namespace.
fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|found| found.name() == name).map(|found| found.value())
}

/// What an editor calls an element, and its id.
fn names<'a>(node: Node<'a, '_>) -> impl Iterator<Item = &'a str> {
    ["label", "data-name", "id"].into_iter().filter_map(move |name| attribute(node, name))
}

fn is_hidden(node: Node) -> bool {
    let style = node.attribute("style").unwrap_or_default().replace(' ', "");
    node.attribute("display") == Some("none") || style.split(';').any(|rule| rule == "display:none")
}

fn view_box(node: Node) -> Option<ViewBox> {
    Scanner(node.attribute("viewBox")?).numbers().map(|[x, y, w, h]| ViewBox { x, y, w, h })
}

/// From a view box to the middle of a frame of `size`, without a change of shape.
fn fitted(view: ViewBox, size: [f64; 2]) -> Matrix {
    let scale = (size[0] / view.w).min(size[1] / view.h);
    let centred = Matrix::shift(size[0] / 2.0, size[1] / 2.0).after(Matrix::scale(scale, scale));
    centred.after(Matrix::shift(-view.x - view.w / 2.0, -view.y - view.h / 2.0))
}

struct Reader<'a, 't> {
    by_id: BTreeMap<&'a str, Node<'a, 't>>,
    page: [f64; 2],
    /// In metres.
    tolerance: f64,
    left: usize,
    options: &'a Options,
    shapes: &'a mut Shapes,
}

pub(super) fn read(
    root: Node,
    extent: [f64; 2],
    options: &Options,
    shapes: &mut Shapes,
) -> Result<(), FileProblem> {
    let sized = || {
        Some(ViewBox {
            x: 0.0,
            y: 0.0,
            w: length(root, "width", 0.0)?,
            h: length(root, "height", 0.0)?,
        })
    };
    let page =
        view_box(root).or_else(sized).filter(|page| page.w.is_normal() && page.h.is_normal());
    let page = page.ok_or_else(|| {
        FileProblem::new("the drawing has no page")
            .hint("give it a `viewBox`, or a width and a height")
    })?;
    let scales = [extent[0] / page.w, extent[1] / page.h];
    shapes.warnings.extend(((scales[0] / scales[1] - 1.0).abs() > UNDISTORTED).then(|| {
        FileProblem::new(format!(
            "its page of {:.0} x {:.0} was stretched out of shape to {:.0} x {:.0} m",
            page.w, page.h, extent[0], extent[1]
        ))
        .hint("give the page the terrain's shape")
    }));
    no_such_layer(options, root.descendants().flat_map(names))?;
    let onto_map =
        Matrix::scale(scales[0], -scales[1]).after(Matrix::shift(-page.x, -page.y - page.h));
    let mut reader = Reader {
        by_id: root.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect(),
        page: [page.w, page.h],
        tolerance: extent[0].max(extent[1]) * TOLERANCE,
        left: BUDGET,
        options,
        shapes,
    };
    root.children()
        .try_for_each(|child| reader.element(child, onto_map, options.layer.is_none(), 0))
}

impl Reader<'_, '_> {
    fn spend(&mut self, count: usize) -> Result<(), FileProblem> {
        let too_many = || {
            FileProblem::new(format!("the drawing has more than {BUDGET} elements and vertices"))
        };
        self.left = self.left.checked_sub(count).ok_or_else(too_many)?;
        Ok(())
    }

    fn element(
        &mut self,
        node: Node,
        outer: Matrix,
        is_wanted: bool,
        depth: usize,
    ) -> Result<(), FileProblem> {
        // A hidden layer is read if it is asked for by name.
        let is_named =
            self.options.layer.is_some() && names(node).any(|name| self.options.wants(Some(name)));
        self.spend(1 + node.attributes().map(|found| found.value().len() / 16).sum::<usize>())?;
        if !node.is_element() || is_hidden(node) && !is_named {
            return Ok(());
        }
        if depth > DEEPEST {
            return Err(FileProblem::unreadable("SVG", "it holds a copy of itself"));
        }
        let (mut matrix, is_wanted, page) = (
            outer.after(syntax::transform(node.attribute("transform").unwrap_or_default())?),
            is_wanted || is_named,
            self.page,
        );
        let pair = |names: [&str; 2]| {
            [0, 1].map(|axis| length(node, names[axis], page[axis]).unwrap_or(0.0))
        };
        let ([x, y], size) = (
            pair(["x", "y"]),
            [("width", 0), ("height", 1)]
                .map(|(name, axis)| length(node, name, page[axis]).unwrap_or(page[axis])),
        );
        let parent = match node.tag_name().name() {
            "g" | "a" | "switch" | "svg" => node,
            "use" => {
                let id = attribute(node, "href").and_then(|link| link.strip_prefix('#'));
                match id.and_then(|id| self.by_id.get(id).copied()) {
                    Some(symbol) if symbol.tag_name().name() == "symbol" => symbol,
                    Some(original) => {
                        return self.element(
                            original,
                            matrix.after(Matrix::shift(x, y)),
                            is_wanted,
                            depth + 1,
                        );
                    }
                    None => return Ok(()),
                }
            }
            _ if is_wanted => return self.shape(node, matrix),
            _ => return Ok(()),
        };
        if matches!(parent.tag_name().name(), "svg" | "symbol") {
            matrix = matrix.after(Matrix::shift(x, y));
            matrix = view_box(parent).map_or(matrix, |view| matrix.after(fitted(view, size)));
        }
        parent.children().try_for_each(|child| self.element(child, matrix, is_wanted, depth + 1))
    }

    /// A circle or an ellipse is a ring, and its centre a point.
    fn shape(&mut self, node: Node, matrix: Matrix) -> Result<(), FileProblem> {
        let page = self.page;
        let pair = |names: [&str; 2]| {
            [0, 1].map(|axis| length(node, names[axis], page[axis]).unwrap_or(0.0))
        };
        let mut pen = Pen::new(matrix, self.tolerance, self.left);
        match node.tag_name().name() {
            "path" => pen.path(node.attribute("d").unwrap_or_default())?,
            "line" => pen.polyline([pair(["x1", "y1"]), pair(["x2", "y2"])], false),
            kind @ ("polyline" | "polygon") => {
                let mut points = Scanner(node.attribute("points").unwrap_or_default());
                pen.polyline(std::iter::from_fn(|| points.numbers()), kind == "polygon");
            }
            "rect" => {
                let ([x, y], [width, height]) = (pair(["x", "y"]), pair(["width", "height"]));
                pen.polyline(
                    [[x, y], [x + width, y], [x + width, y + height], [x, y + height]],
                    true,
                );
            }
            kind @ ("circle" | "ellipse") => {
                let centre = pair(["cx", "cy"]);
                pen.ellipse(centre, pair(if kind == "circle" { ["r", "r"] } else { ["rx", "ry"] }));
                // Editors make up an id for everything, so only a label is a name.
                let name = attribute(node, "label").or(attribute(node, "data-name"));
                self.shapes.add(&Geometry::Point(matrix.apply(centre)), &json!({"name": name}))?;
            }
            _ => return Ok(()),
        }
        self.spend(pen.count)?;
        pen.lines.retain(|line| line.len() > 1);
        self.shapes.add(&Geometry::Polygon(pen.lines), &json!(null))
    }
}
