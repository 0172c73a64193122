//! SVG's curves as lines of straight pieces. Angles go through `libm`, for the same bits everywhere.

use std::f64::consts::TAU;

use libm::{atan2, cos, hypot, sin};

use super::syntax::Scanner;
use crate::formats::FileProblem;
use crate::formats::vector::shapes::Position;

type Place = [f64; 2];

/// Pieces of one curve. More are needed only by a curve far larger than the page.
const MOST_PIECES: f64 = 512.0;

/// SVG's `a b c d e f`.
#[derive(Clone, Copy)]
pub(super) struct Matrix(pub [f64; 6]);

impl Matrix {
    pub fn shift(x: f64, y: f64) -> Self {
        Self([1.0, 0.0, 0.0, 1.0, x, y])
    }

    pub fn scale(x: f64, y: f64) -> Self {
        Self([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    pub fn turn(degrees: f64) -> Self {
        let (sine, cosine) = (sin(degrees.to_radians()), cos(degrees.to_radians()));
        Self([cosine, sine, -sine, cosine, 0.0, 0.0])
    }

    /// `inner` first, and then this.
    pub fn after(self, Self([g, h, i, j, k, l]): Self) -> Self {
        let [a, b, c, d, e, f] = self.0;
        Self([
            a * g + c * h,
            b * g + d * h,
            a * i + c * j,
            b * i + d * j,
            a * k + c * l + e,
            b * k + d * l + f,
        ])
    }

    pub fn apply(self, [x, y]: Place) -> Position {
        let [a, b, c, d, e, f] = self.0;
        [a * x + c * y + e, b * x + d * y + f, 0.0]
    }
}

/// Draws in an element's own coordinates, and keeps lines on the map.
pub(super) struct Pen {
    matrix: Matrix,
    tolerance: f64,
    pub lines: Vec<Vec<Position>>,
    /// Vertices drawn, and how many are kept at most.
    pub count: usize,
    limit: usize,
    start: Place,
    at: Place,
}

impl Pen {
    pub fn new(matrix: Matrix, tolerance: f64, limit: usize) -> Self {
        Self {
            matrix,
            tolerance,
            lines: Vec::new(),
            count: 0,
            limit,
            start: [0.0; 2],
            at: [0.0; 2],
        }
    }

    fn move_to(&mut self, to: Place) {
        self.lines.push(Vec::new());
        self.start = to;
        self.line_to(to);
    }

    fn line_to(&mut self, to: Place) {
        (self.at, self.count) = (to, self.count + 1);
        let vertex = self.matrix.apply(to);
        if let Some(line) = self
            .lines
            .last_mut()
            .filter(|line| self.count <= self.limit && line.last() != Some(&vertex))
        {
            line.push(vertex);
        }
    }

    /// What is drawn next starts a line of its own.
    fn close(&mut self) {
        self.line_to(self.start);
        self.move_to(self.start);
    }

    /// Follows `curve` from 0 to 1. `bend` bounds its second derivative, and a chord over a span h
    /// misses by at most an eighth of that times h².
    fn follow(&mut self, bend: f64, end: Place, curve: impl Fn(f64) -> Place) {
        let [a, b, c, d, ..] = self.matrix.0;
        let pieces = (bend * hypot(hypot(a, b), hypot(c, d)) / (8.0 * self.tolerance))
            .sqrt()
            .ceil()
            .clamp(1.0, MOST_PIECES);
        (1..pieces as usize).for_each(|piece| self.line_to(curve(piece as f64 / pieces)));
        self.line_to(end);
    }

    fn cubic(&mut self, b: Place, c: Place, d: Place) {
        let a = self.at;
        let bend = |p: Place, q: Place, r: Place| {
            6.0 * hypot(p[0] - 2.0 * q[0] + r[0], p[1] - 2.0 * q[1] + r[1])
        };
        self.follow(bend(a, b, c).max(bend(b, c, d)), d, |t| {
            let s = 1.0 - t;
            [0, 1]
                .map(|i| s * s * (s * a[i] + 3.0 * t * b[i]) + t * t * (3.0 * s * c[i] + t * d[i]))
        });
    }

    fn quadratic(&mut self, control: Place, end: Place) {
        let towards = |from: Place| [0, 1].map(|axis| (from[axis] + 2.0 * control[axis]) / 3.0);
        self.cubic(towards(self.at), towards(end), end);
    }

    /// From an arc's ends to its centre, as in the specification's implementation notes.
    fn arc(&mut self, radii: Place, degrees: f64, [is_large, is_forward]: [bool; 2], end: Place) {
        let [x, y, _] =
            Matrix::turn(-degrees).apply([0, 1].map(|axis| (self.at[axis] - end[axis]) / 2.0));
        // Half the chord, where the ellipse is a circle of radius 1. One too small for it grows.
        let half = [x / radii[0].abs(), y / radii[1].abs()];
        let length = hypot(half[0], half[1]);
        if !length.is_normal() {
            return self.line_to(end);
        }
        let (growth, sign) = (length.max(1.0), if is_large == is_forward { -1.0 } else { 1.0 });
        let (half, radii) =
            (half.map(|side| side / growth), radii.map(|radius| radius.abs() * growth));
        let offset = sign * ((growth / length) * (growth / length) - 1.0).max(0.0).sqrt();
        let centre = [offset * half[1], -offset * half[0]];
        let [from, to] =
            [1.0, -1.0].map(|side| atan2(side * half[1] - centre[1], side * half[0] - centre[0]));
        let sweep =
            if is_forward { (to - from).rem_euclid(TAU) } else { -(from - to).rem_euclid(TAU) };
        let middle = Matrix::shift((self.at[0] + end[0]) / 2.0, (self.at[1] + end[1]) / 2.0);
        let frame = middle.after(Matrix::turn(degrees)).after(Matrix::scale(radii[0], radii[1]));
        self.follow(radii[0].max(radii[1]) * sweep * sweep, end, |t| {
            let [x, y, _] =
                frame.apply([centre[0] + cos(from + t * sweep), centre[1] + sin(from + t * sweep)]);
            [x, y]
        });
    }

    pub fn ellipse(&mut self, [x, y]: Place, [across, down]: Place) {
        self.move_to([x + across, y]);
        self.follow(across.max(down) * TAU * TAU, self.start, |t| {
            [x + across * cos(t * TAU), y + down * sin(t * TAU)]
        });
    }

    pub fn polyline(&mut self, places: impl IntoIterator<Item = Place>, is_closed: bool) {
        let mut places = places.into_iter();
        let Some(first) = places.next() else { return };
        self.move_to(first);
        places.chain(is_closed.then_some(first)).for_each(|place| self.line_to(place));
    }

    pub fn path(&mut self, data: &str) -> Result<(), FileProblem> {
        let (mut scanner, mut command, mut controls) = (Scanner(data), ' ', [None; 2]);
        while !scanner.is_done() && self.count <= self.limit {
            // Further numbers repeat a command, and draw lines after a move.
            command = scanner.letter(char::is_ascii_alphabetic).unwrap_or(match command {
                'M' => 'L',
                'm' => 'l',
                'Z' | 'z' => ' ',
                same => same,
            });
            self.command(command, &mut scanner, &mut controls).ok_or_else(|| scanner.problem())?;
        }
        Ok(())
    }

    /// `controls` holds the last control point of a cubic and of a quadratic curve, which a smooth
    /// one mirrors.
    fn command(
        &mut self,
        letter: char,
        scanner: &mut Scanner,
        controls: &mut [Option<Place>; 2],
    ) -> Option<()> {
        let (here, last) = (self.at, std::mem::take(controls));
        let origin = if letter.is_ascii_lowercase() { here } else { [0.0; 2] };
        let place =
            |scanner: &mut Scanner| scanner.numbers().map(|[x, y]| [origin[0] + x, origin[1] + y]);
        let mirrored = |kind: usize| {
            last[kind].map_or(here, |control| [0, 1].map(|axis| 2.0 * here[axis] - control[axis]))
        };
        match letter.to_ascii_uppercase() {
            'M' => self.move_to(place(scanner)?),
            'L' => self.line_to(place(scanner)?),
            'H' => self.line_to([origin[0] + scanner.number()?, here[1]]),
            'V' => self.line_to([here[0], origin[1] + scanner.number()?]),
            'C' => {
                self.cubic(place(scanner)?, *controls[0].insert(place(scanner)?), place(scanner)?)
            }
            'S' => self.cubic(mirrored(0), *controls[0].insert(place(scanner)?), place(scanner)?),
            'Q' => self.quadratic(*controls[1].insert(place(scanner)?), place(scanner)?),
            'T' => self.quadratic(*controls[1].insert(mirrored(1)), place(scanner)?),
            'A' => self.arc(
                scanner.numbers()?,
                scanner.number()?,
                [scanner.flag()?, scanner.flag()?],
                place(scanner)?,
            ),
            'Z' => self.close(),
            _ => return None,
        }
        Some(())
    }
}
