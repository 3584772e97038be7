//! Shapes and text, drawn as inline SVG.

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

/// The width of every drawing, in its own units. The page scales it.
pub(super) const WIDTH: f64 = 1000.0;
/// The style sheet's font size, and about how wide a letter then is.
const LETTER_HEIGHT: f64 = 11.0;
const LETTER_WIDTH: f64 = 6.6;
/// From the middle of a row of text down to its baseline.
const BASELINE: f64 = 4.0;

/// How a rectangle is painted.
#[derive(Clone, Copy, Default)]
pub(super) struct Paint {
    pub fill: &'static str,
    pub stroke: Option<&'static str>,
    pub stroke_width: Option<f64>,
    pub opacity: Option<f64>,
}

impl Paint {
    pub fn fill(fill: &'static str) -> Self {
        Self {
            fill,
            ..Self::default()
        }
    }

    pub fn framed(fill: &'static str, stroke: &'static str) -> Self {
        Self {
            stroke: Some(stroke),
            ..Self::fill(fill)
        }
    }
}

/// A tenth of a unit is finer than any screen or printer shows.
fn short(coordinate: f64) -> String {
    format!("{coordinate:.1}")
}

#[derive(Default)]
pub(super) struct Drawing(Vec<Markup>);

impl Drawing {
    pub fn rect(&mut self, area: [f64; 4], paint: Paint) {
        let [x, y, width, height] = area.map(short);
        self.0.push(html! {
            rect x=(x) y=(y) width=(width) height=(height) fill=(paint.fill) stroke=[paint.stroke]
                stroke-width=[paint.stroke_width] opacity=[paint.opacity] {}
        });
    }

    pub fn segment(&mut self, ends: [f64; 4], colour: &str, width: f64) {
        let [x, y, to_x, to_y] = ends.map(short);
        self.0.push(html! {
            path d={ "M" (x) " " (y) "L" (to_x) " " (to_y) } stroke=(colour) stroke-width=(width) {}
        });
    }

    pub fn polyline(&mut self, points: &[(f64, f64)], colour: &str) {
        let pair = |&(x, y): &(f64, f64)| format!("{},{}", short(x), short(y));
        let points: Vec<String> = points.iter().map(pair).collect();
        self.0.push(html! {
            polyline points=(points.join(" ")) fill="none" stroke=(colour) stroke-width="2" {}
        });
    }

    pub fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        self.0.push(html! {
            text x=(short(x)) y=(short(y + BASELINE)) text-anchor=(anchor) { (text) }
        });
    }

    /// Writes the first of the labels that fits in the middle of a box.
    pub fn label(&mut self, [x, y, width, height]: [f64; 4], labels: &[&str]) {
        let fits =
            |label: &&&str| height >= LETTER_HEIGHT && label.width() as f64 * LETTER_WIDTH <= width;
        if let Some(label) = labels.iter().find(fits) {
            self.text(x + width / 2.0, y + height / 2.0, "middle", label);
        }
    }

    pub fn finish(self, height: f64) -> Markup {
        html! {
            svg viewBox={ "0 0 " (WIDTH) " " (height) } role="img" {
                @for shape in self.0 { (shape) }
            }
        }
    }
}
