//! The standard work chart, as lean practice draws it: each workplace, each operator's numbered loop with
//! the way back to its start dashed, and a dot for each piece in process.

use std::ops::Range;

use maud::{Markup, html};

use super::floor::titled;
use super::layout::crewed_label;
use super::markup::form;
use super::svg::{Drawing, INK, Paint, ROW_HEIGHT, WIDTH, clipped, letters_in, wrapped};
use crate::balance::{Balance, Evaluation};
use crate::line::text::counted;
use crate::line::{Layout, Line};
use crate::report::standard_work::{Spot, boxes, spots};

/// With more workplaces side by side, no name could be read, so the chart goes on over further pages.
const MOST_COLUMNS: usize = 20;
const MOST_PAGES: usize = 20;
const NARROWEST_COLUMN: f64 = 71.0;
const WIDEST_COLUMN: f64 = 170.0;
/// Room for "In" and "Out", and for the turn.
const LEFT: f64 = 36.0;
const RIGHT: f64 = 36.0;
/// The way of the pieces, the workplaces beside it, and the aisle between them, from the top.
const FLOW: f64 = 22.0;
const BOX_HEIGHT: f64 = 112.0;
const AISLE: f64 = 184.0;
/// From a workplace to where its operator stands.
const STANCE: f64 = 30.0;
const STEP_RADIUS: f64 = 11.0;
const PIECE_RADIUS: f64 = 5.0;
/// Neighbouring operators differ in colour.
const LOOPS: [(&str, &str); 2] = [("#0072b2", "#f0f7fc"), ("#a85400", "#fdf5ea")];
const BENCH: Paint = Paint::framed("#fff", INK);
const MACHINE: Paint = Paint {
    stroke_width: Some(2.5),
    ..Paint::framed("#d9dee4", INK)
};

/// The stations of each page.
pub(super) fn pages(evaluation: &Evaluation) -> Vec<Range<usize>> {
    let mut pages: Vec<Range<usize>> = Vec::new();
    let mut used = 0;
    for station in 0..evaluation.placed_tasks.len() {
        let columns = spots(evaluation, station).1;
        used += columns;
        match pages.last_mut() {
            Some(page) if used <= MOST_COLUMNS => page.end += 1,
            _ => {
                used = columns;
                pages.push(station..station + 1);
            }
        }
    }
    pages
}

pub(super) fn draw(line: &Line, balance: &Balance, evaluation: &Evaluation) -> Markup {
    let pages = pages(evaluation);
    let own = vec![
        ("Operators", balance.metrics.operators.to_string()),
        (
            "Standard work in process",
            counted(balance.metrics.work_in_process, "piece"),
        ),
    ];
    let boxes = boxes(line, balance, own);
    html! {
        @for (number, stations) in pages.iter().enumerate().take(MOST_PAGES) {
            @let title = match pages.len() {
                1 => "Standard work chart".into(),
                all => format!("Standard work chart, part {} of {all}", number + 1),
            };
            (form(&title, &boxes, &Chart::new(line, balance, evaluation, stations).draw()))
        }
        @if pages.len() > MOST_PAGES { p.note { "Only the first " (MOST_PAGES) " parts are drawn." } }
    }
}

struct Chart<'a> {
    line: &'a Line,
    balance: &'a Balance,
    evaluation: &'a Evaluation,
    stations: Range<usize>,
    columns: usize,
    pitch: f64,
    width: f64,
    left: f64,
    drawing: Drawing,
}

impl<'a> Chart<'a> {
    fn new(
        line: &'a Line,
        balance: &'a Balance,
        evaluation: &'a Evaluation,
        stations: &Range<usize>,
    ) -> Self {
        let columns: usize = stations.clone().map(|k| spots(evaluation, k).1).sum();
        let pitch =
            ((WIDTH - LEFT - RIGHT) / columns as f64).clamp(NARROWEST_COLUMN, WIDEST_COLUMN);
        let width = WIDTH.max((LEFT + pitch * columns as f64 + RIGHT).round());
        Self {
            line,
            balance,
            evaluation,
            stations: stations.clone(),
            columns,
            pitch,
            width,
            left: (width - pitch * columns as f64) / 2.0,
            drawing: Drawing::default(),
        }
    }

    fn is_u(&self) -> bool {
        self.balance.plan.layout == Layout::U
    }

    fn bottom(&self) -> f64 {
        let one_leg = FLOW + BOX_HEIGHT;
        AISLE + one_leg + if self.is_u() { one_leg } else { -STANCE }
    }

    fn draw(mut self) -> Markup {
        self.flow();
        let mut left = self.left;
        for station in self.stations.clone() {
            let (spots, columns) = spots(self.evaluation, station);
            self.station(station, &spots, left, columns);
            left += columns as f64 * self.pitch;
        }
        let y = self.bottom() + 22.0;
        self.legend(y);
        self.drawing.finish_wide(self.width, y + 14.0)
    }

    /// The way of the pieces runs behind the workplaces.
    fn flow(&mut self) {
        let (start, end) = (self.left, self.left + self.columns as f64 * self.pitch);
        let (way_in, way_out) = (FLOW / 2.0, self.bottom() - FLOW / 2.0);
        let is_first = self.stations.start == 0;
        let is_last = self.stations.end == self.balance.plan.stations.len();
        let paint = Paint::line("#9fb8cc", 5.0);
        let name = |text: &'static str, is_end: bool| if is_end { text } else { "…" };
        self.drawing.styled(
            start - 6.0,
            way_in,
            "end",
            Some("strong"),
            name("In", is_first),
        );
        let turn = if is_last {
            format!("h14V{way_out}")
        } else {
            format!("M{end:.1} {way_out}")
        };
        let mut ways = vec![(way_in, 1.0)];
        if self.is_u() {
            self.drawing.path(
                &format!("M{start:.1} {way_in}H{end:.1}{turn}H{start:.1}"),
                paint,
            );
            self.drawing.styled(
                start - 6.0,
                way_out,
                "end",
                Some("strong"),
                name("Out", is_first),
            );
            ways.push((way_out, -1.0));
        } else {
            self.drawing
                .path(&format!("M{start:.1} {way_in}H{end:.1}"), paint);
            self.drawing.styled(
                end + 6.0,
                way_in,
                "start",
                Some("strong"),
                name("Out", is_last),
            );
        }
        for (y, ahead) in ways {
            for column in (0..self.columns).step_by(self.columns.div_ceil(MOST_COLUMNS)) {
                let x = start + (column as f64 + 0.5) * self.pitch;
                self.drawing.arrowhead([x - ahead, y], [x, y], INK);
            }
        }
    }

    fn station(&mut self, station: usize, spots: &[Spot], left: f64, columns: usize) {
        let (colour, tint) = LOOPS[station % LOOPS.len()];
        let (top, width) = (FLOW + BOX_HEIGHT, columns as f64 * self.pitch);
        let depth = if self.is_u() { AISLE } else { AISLE - STANCE };
        self.drawing.rect(
            [left + 2.0, top + 4.0, width - 4.0, depth - 8.0],
            Paint::fill(tint),
        );
        let stand = |spot: &Spot| {
            let y = if spot.back {
                top + AISLE - STANCE
            } else {
                top + STANCE
            };
            [left + (spot.column as f64 + 0.5) * self.pitch, y]
        };
        let stands: Vec<[f64; 2]> = spots.iter().map(stand).collect();
        let radius = STEP_RADIUS.min(self.pitch / 3.0);
        for pair in stands.windows(2) {
            self.walk(
                [pair[0], pair[1]],
                [0.0; 2],
                radius,
                Paint::line(colour, 2.0),
            );
        }
        if let [first, .., last] = stands[..] {
            // It keeps clear of the way there.
            let bow = if spots.iter().all(|spot| spot.back == spots[0].back) {
                [0.0, if spots[0].back { -64.0 } else { 64.0 }]
            } else {
                [-(0.6 * self.pitch).min(56.0), 0.0]
            };
            self.walk(
                [last, first],
                bow,
                radius,
                Paint::line(colour, 2.0).dashed(),
            );
        }
        for (number, (spot, &[x, y])) in (1..).zip(spots.iter().zip(&stands)) {
            self.workplace(spot, x);
            self.drawing
                .circle([x, y], radius, Paint::framed("#fff", colour));
            if radius > STEP_RADIUS / 2.0 {
                self.drawing
                    .styled(x, y, "middle", Some("strong"), &u32::to_string(&number));
            }
        }
        self.label(station, left + width / 2.0, width - 8.0);
    }

    fn label(&mut self, station: usize, x: f64, room: f64) {
        let plan = &self.balance.plan;
        let load =
            self.evaluation.mean_load(station) / plan.stations[station].operators.max(1) as f64;
        let y = FLOW + BOX_HEIGHT + AISLE / 2.0;
        let width = room.min(62.0);
        let (colour, _) = LOOPS[station % LOOPS.len()];
        let label = crewed_label(plan, station);
        let width = width
            .max(super::svg::LETTER_WIDTH * (label.len() + 2) as f64)
            .min(room);
        self.drawing.rect(
            [x - width / 2.0, y - 16.0, width, 32.0],
            Paint::framed("#fff", colour),
        );
        let letters = letters_in(width);
        self.drawing.styled(
            x,
            y - 6.5,
            "middle",
            Some("strong"),
            &clipped(&label, letters),
        );
        self.drawing.text(
            x,
            y + 6.5,
            "middle",
            &clipped(&self.line.duration(load), letters),
        );
    }

    /// An arrow from one stand to another, whose middle is drawn towards `bow`.
    fn walk(&mut self, [from, to]: [[f64; 2]; 2], bow: [f64; 2], radius: f64, paint: Paint) {
        let via = [0, 1].map(|axis| from[axis].midpoint(to[axis]) + bow[axis]);
        let length = (via[0] - to[0]).hypot(via[1] - to[1]).max(1.0);
        let tip = [0, 1].map(|axis| to[axis] + (via[axis] - to[axis]) * radius / length);
        let [a, b, c] = [from, via, tip].map(|[x, y]| format!("{x:.1} {y:.1}"));
        self.drawing.path(&format!("M{a}Q{b} {c}"), paint);
        self.drawing
            .arrowhead(via, tip, paint.stroke.unwrap_or(INK));
    }

    fn workplace(&mut self, spot: &Spot, x: f64) {
        let task = &self.line.tasks[spot.task];
        let width = self.pitch - (0.12 * self.pitch).min(8.0);
        let top = if spot.back {
            FLOW + BOX_HEIGHT + AISLE
        } else {
            FLOW
        };
        let paint = if task.is_machine() { MACHINE } else { BENCH };
        self.drawing
            .rect([x - width / 2.0, top, width, BOX_HEIGHT], paint);
        self.drawing.tooltip(&titled(task));
        let letters = letters_in(width - 2.0);
        let mut rows = wrapped(&task.name, letters, 3);
        if task.is_machine() {
            let text = format!("auto {}", self.line.duration(task.unattended.to_f64()));
            rows.extend(wrapped(&text, letters, 2));
        }
        self.drawing.styled(
            x,
            top + 12.0,
            "middle",
            Some("strong"),
            &clipped(&task.id, letters),
        );
        for (row, text) in (1..).zip(rows.iter().filter(|_| letters > 4)) {
            self.drawing
                .text(x, top + 12.0 + f64::from(row) * ROW_HEIGHT, "middle", text);
        }
        let held = task.pieces_held();
        let y = top + BOX_HEIGHT - 14.0;
        let pitch = 2.0 * PIECE_RADIUS + 3.0;
        if held as f64 * pitch > width {
            self.drawing.text(x, y, "middle", &format!("●{held}"));
        } else {
            for piece in 0..held {
                let x = x + (piece as f64 - (held - 1) as f64 / 2.0) * pitch;
                self.drawing.circle([x, y], PIECE_RADIUS, Paint::fill(INK));
            }
        }
        if spot.has_piece {
            // The leg's own piece, where it is handed on.
            let (ahead, y) = if spot.back {
                (-1.0, self.bottom() - FLOW / 2.0)
            } else {
                (1.0, FLOW / 2.0)
            };
            self.drawing.circle(
                [x + ahead * 0.42 * self.pitch, y],
                PIECE_RADIUS,
                Paint::fill(INK),
            );
        }
    }

    fn legend(&mut self, y: f64) {
        let (colour, _) = LOOPS[0];
        self.drawing
            .circle([130.0, y], PIECE_RADIUS, Paint::fill(INK));
        self.drawing.rect([290.0, y - 8.0, 26.0, 16.0], MACHINE);
        self.walk(
            [[420.0, y], [470.0, y]],
            [0.0; 2],
            0.0,
            Paint::line(colour, 2.0),
        );
        self.walk(
            [[640.0, y], [690.0, y]],
            [0.0; 2],
            0.0,
            Paint::line(colour, 2.0).dashed(),
        );
        for (x, text) in [
            (142.0, "A piece in process"),
            (324.0, "Machine"),
            (478.0, "Walk to the next step"),
            (698.0, "Back to the first step"),
        ] {
            self.drawing.text(x, y, "start", text);
        }
    }
}
