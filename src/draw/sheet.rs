//! Figures in rows on one sheet.

use super::figure::Figure;
use super::geometry::{Bounds, Point};

/// The white space around a sheet and between its figures, in points.
const MARGIN: f64 = 4.0;
const GAP: f64 = 24.0;

/// The centres of boxes in rows, from the top left. Rows are `least_width` wide, or wider to keep
/// the whole about square.
pub(super) fn rows(sizes: &[Point], least_width: f64) -> Vec<Point> {
    let area: f64 = sizes.iter().map(|size| size.x * size.y).sum();
    let width = least_width.max(1.3 * area.sqrt());
    let mut centres = Vec::new();
    let mut top = 0.0;
    while centres.len() < sizes.len() {
        let (mut right, mut height) = (0.0, 0.0_f64);
        let first = centres.len();
        for size in &sizes[first..] {
            if right > 0.0 && right + size.x > width {
                break;
            }
            centres.push(Point::new(right + size.x / 2.0, 0.0));
            (right, height) = (right + size.x, height.max(size.y));
        }
        for centre in &mut centres[first..] {
            *centre = Point::new(centre.x - right / 2.0, top - height / 2.0);
        }
        top -= height;
    }
    centres
}

/// Figures between the origin and `size`.
pub(super) struct Sheet {
    pub(super) figures: Vec<Figure>,
    pub(super) size: Point,
}

impl Sheet {
    pub(super) fn new(mut figures: Vec<Figure>) -> Self {
        let bounds: Vec<Bounds> = figures.iter().map(Figure::bounds).collect();
        let sizes: Vec<Point> =
            bounds.iter().map(|bounds| bounds.widened(GAP / 2.0).size()).collect();
        let centres = rows(&sizes, 800.0);
        let corners = centres.iter().zip(&bounds).flat_map(|(&centre, bounds)| {
            [centre - bounds.size() * 0.5, centre + bounds.size() * 0.5]
        });
        let whole = Bounds::around(corners).widened(MARGIN);
        for (at, figure) in figures.iter_mut().enumerate() {
            figure.shift(centres[at] - bounds[at].centre() - whole.low);
        }
        Self { figures, size: whole.size() }
    }
}
