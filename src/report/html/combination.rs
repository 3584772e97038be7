//! The standard work combination table, as lean practice draws it: manual work solid, machine time
//! dashed, walking wavy from one row to the next, waiting as a double arrow, and the takt in red.

use maud::{Markup, html};

use super::floor::titled;
use super::markup::form;
use super::svg::{Drawing, INK, Paint, WIDTH, clipped, letters_in};
use crate::balance::combination::Combination;
use crate::line::text::decimal;
use crate::line::{Line, Time};
use crate::report::axis::ticks;
use crate::report::precision::Precision;
use crate::report::standard_work::Form;

const RED: &str = "#d0021b";
const RULE: &str = "#9aa5b1";
const FINE_RULE: &str = "#e6eaee";
/// The left edge of each column: step, work, manual, auto, walk, and the time axis.
const EDGES: [f64; 6] = [1.0, 36.0, 250.0, 305.0, 360.0, 410.0];
const RIGHT: f64 = WIDTH - 1.0;
const HEAD: f64 = 36.0;
/// What a page leaves for the rows, and the range of their height. A form has empty rows to write in.
const ROOM: f64 = 450.0;
const ROW_HEIGHTS: [f64; 2] = [14.0, 46.0];
const LEAST_ROWS: usize = 8;
/// The axis goes on by this factor beyond the longest cycle.
const MARGIN: f64 = 1.08;
const WAVE_LENGTH: f64 = 8.0;
const WAVE_HEIGHT: f64 = 4.0;

struct Sheet<'a> {
    line: &'a Line,
    table: &'a Combination,
    precision: Precision,
    drawing: Drawing,
    rows: usize,
    pitch: f64,
    /// The time at the right edge.
    longest: f64,
}

pub(super) fn draw(line: &Line, sheet: &Form, precision: Precision) -> Markup {
    let table = &sheet.table;
    let rows = table.steps.len().max(LEAST_ROWS);
    let mut drawn = Sheet {
        line,
        table,
        precision,
        drawing: Drawing::default(),
        rows,
        pitch: (ROOM / rows as f64).clamp(ROW_HEIGHTS[0], ROW_HEIGHTS[1]),
        longest: table.end().max(table.cycle).to_f64() * MARGIN,
    };
    drawn.grid();
    drawn.columns();
    drawn.strokes();
    drawn.limit(sheet.limit);
    let height = drawn.legend();
    let body = html! {
        (drawn.drawing.finish(height))
        @if !sheet.note.is_empty() { p { (sheet.note) } }
    };
    form("Standard work combination table", &sheet.boxes, &body)
}

impl Sheet<'_> {
    fn x(&self, time: f64) -> f64 {
        EDGES[5] + time / self.longest * (RIGHT - EDGES[5])
    }

    fn at(&self, time: Time) -> f64 {
        self.x(time.to_f64())
    }

    /// The middle of a row.
    fn y(&self, row: usize) -> f64 {
        HEAD + (row as f64 + 0.5) * self.pitch
    }

    fn bottom(&self) -> f64 {
        HEAD + self.rows as f64 * self.pitch
    }

    fn time(&self, time: Time) -> String {
        self.precision.time(time.to_f64())
    }

    fn grid(&mut self) {
        let (bottom, foot) = (self.bottom(), self.bottom() + 24.0);
        let labelled: Vec<f64> = ticks(0.0, self.longest, 14).collect();
        let fine = labelled.get(1).map_or(self.longest, |step| step / 5.0);
        for step in 0..(self.longest / fine).ceil() as u32 {
            let x = self.x(f64::from(step) * fine);
            self.drawing.segment([x, HEAD, x, bottom], FINE_RULE, 1.0);
        }
        for tick in labelled {
            let x = self.x(tick);
            self.drawing.segment([x, HEAD - 4.0, x, bottom], RULE, 0.7);
            if x > EDGES[5] && x < RIGHT - 14.0 {
                self.drawing
                    .text(x, HEAD - 11.0, "middle", &decimal(tick, 6));
            }
        }
        for row in 1..self.rows {
            let y = HEAD + row as f64 * self.pitch;
            self.drawing.segment([EDGES[0], y, RIGHT, y], RULE, 0.7);
        }
        for x in EDGES.into_iter().chain([RIGHT]) {
            self.drawing.segment([x, 1.0, x, foot], INK, 1.0);
        }
        for y in [1.0, HEAD, bottom, foot] {
            self.drawing.segment([EDGES[0], y, RIGHT, y], INK, 1.0);
        }
    }

    fn cells(&mut self, y: f64, texts: [&str; 5], class: &str) {
        let class = Some(class);
        self.drawing
            .styled(EDGES[0].midpoint(EDGES[1]), y, "middle", class, texts[0]);
        // The larger type takes a sixth more room.
        let name = clipped(texts[1], letters_in((EDGES[2] - EDGES[1]) * 6.0 / 7.0));
        self.drawing
            .styled(EDGES[1] + 5.0, y, "start", class, &name);
        for (text, edge) in texts[2..].iter().zip(&EDGES[3..]) {
            self.drawing.styled(edge - 4.0, y, "end", class, text);
        }
    }

    fn columns(&mut self) {
        let table = self.table;
        self.cells(
            HEAD / 2.0,
            ["Step", "Work element", "Manual", "Auto", "Walk"],
            "strong",
        );
        let unit = match self.line.time_unit.as_str() {
            "" => "Time".into(),
            unit => format!("Time ({unit})"),
        };
        self.drawing
            .styled(EDGES[5] + 5.0, 10.0, "start", Some("strong"), &unit);
        for (row, step) in table.steps.iter().enumerate() {
            let [manual, auto, walk] = [step.manual, step.unattended, step.walk].map(|time| {
                if time == Time::ZERO {
                    "–".into()
                } else {
                    self.time(time)
                }
            });
            let name = titled(&self.line.tasks[step.task]);
            self.cells(
                self.y(row),
                [&(row + 1).to_string(), &name, &manual, &auto, &walk],
                "large",
            );
        }
        let y = self.bottom() + 12.0;
        let [manual, walk] =
            [table.total(|it| it.manual), table.total(|it| it.walk)].map(|it| self.time(it));
        self.cells(y, ["", "Total", &manual, "", &walk], "strong large");
        let (text, class) = match table.waiting() {
            late if late < Time::ZERO => (
                format!("Over by {}", self.time(Time::ZERO - late)),
                "alarm large",
            ),
            waiting => (format!("Waiting {}", self.time(waiting)), "strong large"),
        };
        self.drawing
            .styled(EDGES[5] + 5.0, y, "start", Some(class), &text);
    }

    fn strokes(&mut self) {
        let table = self.table;
        let lane = (self.pitch / 7.0).min(5.0);
        for (row, step) in table.steps.iter().enumerate() {
            let y = self.y(row);
            let [start, done, arrives] =
                [step.start, step.done(), step.arrives()].map(|it| self.at(it));
            let laps = table.machine_laps(step);
            // One that comes round to its own manual work again has further places, and its own lane.
            let overlaps = step.manual + step.unattended > table.cycle;
            for (lap, [from, to]) in (0..).zip(laps) {
                let y = y + if overlaps {
                    f64::from(lap) * (lane + 1.5)
                } else {
                    0.0
                };
                self.machine([self.at(from), self.at(to)], y);
            }
            self.drawing.segment([start, y, done, y], INK, 4.5);
            let next = [arrives, self.y((row + 1) % table.steps.len())];
            if step.walk > Time::ZERO {
                self.wave([done, y], next);
            } else {
                self.drawing.segment([done, y, next[0], next[1]], INK, 1.0);
            }
        }
        if table.waiting() > Time::ZERO {
            // Above the first row's line, where a machine may run.
            let y = self.y(0) - self.pitch / 4.0;
            self.waiting([self.at(table.end()), self.at(table.cycle)], y);
        }
    }

    fn machine(&mut self, [from, to]: [f64; 2], y: f64) {
        self.drawing.path(
            &format!("M{from:.1} {y:.1}H{to:.1}"),
            Paint::line(INK, 1.8).dashed(),
        );
        self.drawing.segment([to, y - 3.5, to, y + 3.5], INK, 1.2);
    }

    fn wave(&mut self, [x, y]: [f64; 2], [to_x, to_y]: [f64; 2]) {
        let length = (to_x - x).hypot(to_y - y).max(1.0);
        let halves = (2.0 * length / WAVE_LENGTH).round().max(2.0);
        let (across, down) = ((to_x - x) / halves, (to_y - y) / halves);
        let bulge = [(to_y - y) / length, (x - to_x) / length].map(|it| it * WAVE_HEIGHT);
        let first = format!(
            "M{x:.1} {y:.1}q{:.2} {:.2} {across:.3} {down:.3}",
            across / 2.0 + bulge[0],
            down / 2.0 + bulge[1]
        );
        let rest = format!("t{across:.3} {down:.3}").repeat(halves as usize - 1);
        self.drawing.path(&(first + &rest), Paint::line(INK, 1.3));
    }

    fn waiting(&mut self, [from, to]: [f64; 2], y: f64) {
        for offset in [-1.5, 1.5] {
            self.drawing
                .segment([from, y + offset, to, y + offset], INK, 0.9);
        }
        if to - from > 14.0 {
            self.drawing.arrowhead([from, y], [to, y], INK);
            self.drawing.arrowhead([to, y], [from, y], INK);
        }
    }

    fn limit(&mut self, name: &str) {
        let x = self.at(self.table.cycle);
        self.drawing
            .segment([x, HEAD, x, self.bottom() + 24.0], RED, 2.5);
        let text = format!("{name} {}", self.time(self.table.cycle));
        self.drawing.styled(
            x - 5.0,
            self.bottom() + 12.0,
            "end",
            Some("alarm large"),
            &text,
        );
    }

    /// Returns the height of the whole.
    fn legend(&mut self) -> f64 {
        let y = self.bottom() + 42.0;
        let ends = |place: f64| [EDGES[5] + place * 145.0, EDGES[5] + place * 145.0 + 50.0];
        self.drawing
            .segment([ends(0.0)[0], y, ends(0.0)[1], y], INK, 4.5);
        self.machine(ends(1.0), y);
        self.wave([ends(2.0)[0], y], [ends(2.0)[1], y]);
        self.waiting(ends(3.0), y);
        for (place, name) in (0..).zip(["Manual", "Automatic", "Walking", "Waiting"]) {
            self.drawing
                .text(ends(f64::from(place))[1] + 7.0, y, "start", name);
        }
        y + 12.0
    }
}
