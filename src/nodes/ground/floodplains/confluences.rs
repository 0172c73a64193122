//! Joins rivers that have wandered apart from each other.

use std::collections::BTreeMap;

use crate::data::{Path, Vertex};
use crate::numerics::polyline::{between, crossing, separation, subdivided};

pub struct Course {
    pub path: Path,
    /// The path that it ends on.
    pub joins: Option<usize>,
}

/// Rivers that meet and never cross: each ends where it first touches a larger one.
pub struct Confluences {
    pub courses: Vec<Course>,
    /// The course and first vertex of each segment, by the squares of `side` that the vertex lies in.
    /// No segment is longer than half a side.
    squares: BTreeMap<[i32; 2], Vec<(usize, usize)>>,
    side: f64,
}

impl Confluences {
    pub fn new(side: f64) -> Self {
        Self { courses: Vec::new(), squares: BTreeMap::new(), side }
    }

    fn square(&self, at: &Vertex) -> [i32; 2] {
        [at.x, at.y].map(|metres| (metres / self.side).floor() as i32)
    }

    /// The segments within `reach` squares of a place, each with its course.
    fn near(&self, at: &Vertex, reach: i32) -> impl Iterator<Item = (usize, &[Vertex])> {
        let [x, y] = self.square(at);
        let squares = (x - reach..=x + reach)
            .flat_map(move |x| self.squares.range([x, y - reach]..=[x, y + reach]));
        squares
            .flat_map(|(_, segments)| segments)
            .map(|&(course, first)| (course, &self.courses[course].path.vertices[first..first + 2]))
    }

    /// The first course that the step from `from` to `to` meets, and how far along the step.
    fn meeting(&self, from: &Vertex, to: &Vertex) -> Option<(usize, f64)> {
        let met = |(course, ends): (usize, &[Vertex])| Some((course, crossing(from, to, ends)?));
        self.near(from, 1).filter_map(met).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Adds a river. True if it reaches its own end, and not another river.
    pub fn add(&mut self, mut line: Vec<Vertex>, order: u32, ends_on_river: bool) -> bool {
        let last = line[line.len() - 1];
        // The river that it joins has moved: aim a little past its nearest point.
        let middles = self
            .near(&last, 8)
            .filter(|_| ends_on_river)
            .map(|(_, ends)| between(&ends[0], &ends[1], 0.5));
        if let Some(aim) =
            middles.min_by(|a, b| separation(a, &last).total_cmp(&separation(b, &last)))
        {
            let beyond = 1.0 + 1e-3 * self.side / separation(&last, &aim).max(1e-9);
            line.push(Vertex { width: last.width, ..between(&last, &aim, beyond) });
        }
        line = unlooped(&subdivided(&line, 0.5 * self.side), 0.5 * self.side);
        let meeting = line
            .windows(2)
            .enumerate()
            .find_map(|(i, step)| Some((i, self.meeting(&step[0], &step[1])?)));
        if let Some((i, (_, along))) = meeting {
            line[i + 1] = between(&line[i], &line[i + 1], along);
            line.truncate(i + 2);
        }
        for (first, vertex) in line[..line.len() - 1].iter().enumerate() {
            self.squares.entry(self.square(vertex)).or_default().push((self.courses.len(), first));
        }
        self.courses.push(Course {
            path: Path::new(line, order),
            joins: meeting.map(|(_, (course, _))| course),
        });
        meeting.is_none()
    }
}

/// The line without the loops that it makes over itself. No step of it is longer than `step`.
fn unlooped(line: &[Vertex], step: f64) -> Vec<Vertex> {
    let (mut kept, mut next) = (vec![line[0]], 1);
    while next < line.len() {
        let (from, mut to, mut other) = (kept[kept.len() - 1], line[next], next + 1);
        let (end, mut after) = (to, next + 1);
        while other + 1 < line.len() {
            if let Some(along) = crossing(&from, &end, &line[other..other + 2]) {
                (to, after) = (between(&from, &end, along), other + 1);
            }
            // The vertices that follow a far one are far too.
            other += ((separation(&from, &line[other]) / step) as usize).saturating_sub(2).max(1);
        }
        kept.push(to);
        next = after;
    }
    kept
}
