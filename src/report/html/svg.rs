//! Shapes and text, drawn as inline SVG.

use maud::{Markup, html};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The width of every drawing, in its own units. The page scales it.
pub(super) const WIDTH: f64 = 1000.0;
/// The style sheet's font size, and about how wide a letter then is.
pub(super) const LETTER_HEIGHT: f64 = 11.0;
pub(super) const LETTER_WIDTH: f64 = 6.6;
/// From one row of text to the next.
pub(super) const ROW_HEIGHT: f64 = 12.5;
/// From the middle of a row of text down to its baseline.
const BASELINE: f64 = 4.0;

pub(super) const INK: &str = "#1b2430";
pub(super) const ALARM: &str = "#d55e00";

/// How a rectangle is painted.
#[derive(Clone, Copy, Default)]
pub(super) struct Paint {
    pub fill: &'static str,
    pub stroke: Option<&'static str>,
    pub stroke_width: Option<f64>,
    pub opacity: Option<f64>,
    /// Of a path: the lengths of its dashes and gaps.
    pub dashes: Option<&'static str>,
}

impl Paint {
    pub const fn fill(fill: &'static str) -> Self {
        Self {
            fill,
            stroke: None,
            stroke_width: None,
            opacity: None,
            dashes: None,
        }
    }

    pub fn line(colour: &'static str, width: f64) -> Self {
        Self {
            stroke_width: Some(width),
            ..Self::framed("none", colour)
        }
    }

    pub fn dashed(self) -> Self {
        Self {
            dashes: Some("6 4"),
            ..self
        }
    }

    pub const fn framed(fill: &'static str, stroke: &'static str) -> Self {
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

/// How many letters fit side by side.
pub(super) fn letters_in(width: f64) -> usize {
    (width / LETTER_WIDTH) as usize
}

/// The text, or as much as fits with "…" after it.
pub(super) fn clipped(text: &str, letters: usize) -> String {
    if text.width() <= letters {
        return text.into();
    }
    let mut used = 0;
    let fits = |letter: &char| {
        used += letter.width().unwrap_or(1);
        used < letters
    };
    let start: String = text.chars().take_while(fits).collect();
    format!("{}…", start.trim_end())
}

/// The text broken at its spaces into at most so many rows, each clipped to the width.
pub(super) fn wrapped(text: &str, letters: usize, most_rows: usize) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let is_last = rows.len() >= most_rows;
        match rows.last_mut() {
            Some(row) if is_last || row.width() + word.width() < letters => row.extend([" ", word]),
            _ => rows.push(word.into()),
        }
    }
    rows.iter().map(|row| clipped(row, letters)).collect()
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

    /// An outline given as SVG path data.
    pub fn path(&mut self, data: &str, paint: Paint) {
        self.0.push(html! {
            path d=(data) fill=(paint.fill) stroke=[paint.stroke]
                stroke-width=[paint.stroke_width] stroke-dasharray=[paint.dashes] {}
        });
    }

    pub fn circle(&mut self, centre: [f64; 2], radius: f64, paint: Paint) {
        let [x, y] = centre.map(short);
        self.0.push(html! {
            circle cx=(x) cy=(y) r=(short(radius)) fill=(paint.fill) stroke=[paint.stroke] {}
        });
    }

    /// The head of an arrow that comes from one point, with its tip at another.
    pub fn arrowhead(
        &mut self,
        [from_x, from_y]: [f64; 2],
        [x, y]: [f64; 2],
        colour: &'static str,
    ) {
        let length = (x - from_x).hypot(y - from_y).max(f64::MIN_POSITIVE);
        let (along_x, along_y) = ((x - from_x) / length, (y - from_y) / length);
        let corner = |side: f64| {
            let [x, y] = [
                x - 7.0 * along_x + side * along_y,
                y - 7.0 * along_y - side * along_x,
            ];
            format!("L{x:.1} {y:.1}")
        };
        self.path(
            &format!("M{x:.1} {y:.1}{}{}z", corner(3.5), corner(-3.5)),
            Paint::fill(colour),
        );
    }

    /// Gives the last shape a text that a browser shows under the pointer.
    pub fn tooltip(&mut self, text: &str) {
        if let Some(shape) = self.0.last_mut() {
            *shape = html! { g { title { (text) } (shape) } };
        }
    }

    pub fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        self.styled(x, y, anchor, None, text);
    }

    /// With a class of the style sheet.
    pub fn styled(&mut self, x: f64, y: f64, anchor: &str, class: Option<&str>, text: &str) {
        self.0.push(html! {
            text x=(short(x)) y=(short(y + BASELINE)) text-anchor=(anchor) class=[class] { (text) }
        });
    }

    /// With its first so many bytes in bold.
    pub fn headed(&mut self, x: f64, y: f64, text: &str, bold: usize) {
        let (head, rest) = text.split_at_checked(bold).unwrap_or((text, ""));
        self.0.push(html! {
            text x=(short(x)) y=(short(y + BASELINE)) { tspan.strong { (head) } (rest) }
        });
    }

    /// Reads from the bottom up.
    pub fn upright(&mut self, x: f64, y: f64, anchor: &str, class: Option<&str>, text: &str) {
        let place = format!("translate({} {})rotate(-90)", short(x + BASELINE), short(y));
        self.0.push(html! {
            text transform=(place) text-anchor=(anchor) class=[class] { (text) }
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
        self.finish_wide(WIDTH, height)
    }

    /// A drawing wider than [`WIDTH`] is shrunk to the page.
    pub fn finish_wide(self, width: f64, height: f64) -> Markup {
        html! {
            svg viewBox={ "0 0 " (width) " " (height.ceil()) } role="img" {
                @for shape in self.0 { (shape) }
            }
        }
    }
}
