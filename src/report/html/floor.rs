//! A line's columns, drawn on one page. The more there are, the less is written of each.

use maud::Markup;
use unicode_width::UnicodeWidthStr;

use super::svg::{
    ALARM, Drawing, LETTER_HEIGHT, LETTER_WIDTH, Paint, ROW_HEIGHT, WIDTH, clipped, letters_in,
    wrapped,
};
use crate::line::text::listing;
use crate::line::{Layout, Line, Task};
use crate::report::standard_work::MACHINE;

/// What a page leaves below the heading.
const MOST_HEIGHT: f64 = 560.0;
/// Room for "In" and "Out", and for the turn or the exit.
const LEFT: f64 = 34.0;
const RIGHT: f64 = 80.0;
const WIDEST_COLUMN: f64 = 220.0;
/// The thickness of the conveyor, and the room between it and what stands beside it.
const BELT: f64 = 18.0;
const GAP: f64 = 5.0;
const PADDING: f64 = 4.0;
/// The height of the row where the operators of a one-sided line stand.
const AISLE: f64 = 84.0;
/// Narrower boxes list ids without names, and still narrower ones write them on end.
const LETTERS_FOR_NAMES: usize = 10;
const LETTERS_FOR_ROWS: usize = 5;
const BLUE: &str = "#0072b2";

/// The rows of boxes from the top: on either side of the way in, and then of the way back.
const OUTER_IN: usize = 0;
const INNER_IN: usize = 1;
const INNER_BACK: usize = 2;
const OUTER_BACK: usize = 3;

/// The tasks at one place beside the conveyor.
pub(super) struct Workplace {
    /// The operator's label, on a two-sided line.
    pub heading: Option<String>,
    pub tasks: Vec<usize>,
    pub is_bottleneck: bool,
}

/// A station, or the positions that face each other.
pub(super) struct Column {
    pub workplaces: [Option<Workplace>; 4],
    /// The numbers of the positions on the way in and on the way back.
    pub positions: [Option<usize>; 2],
    /// A station's label, and its load or its worker.
    pub station: Option<[String; 2]>,
    /// Whether one operator works on both legs.
    pub crosses: bool,
}

impl Column {
    fn is_bottleneck(&self) -> bool {
        self.workplaces.iter().flatten().any(|it| it.is_bottleneck)
    }
}

/// What is written in a box.
enum Text {
    /// Each with how many of its first bytes are bold.
    Rows(Vec<(String, usize)>),
    Upright(String),
}

impl Text {
    fn height(&self) -> f64 {
        let inside = match self {
            Self::Rows(rows) => rows.len() as f64 * ROW_HEIGHT,
            Self::Upright(text) => text.width() as f64 * LETTER_WIDTH,
        };
        inside + 2.0 * PADDING
    }
}

/// Where everything stands.
pub(super) struct Floor<'a> {
    line: &'a Line,
    columns: &'a [Column],
    is_u: bool,
    pitch: f64,
    /// The most rows of text in a box.
    most_rows: usize,
    /// The top of each row of boxes, and its height.
    tops: [f64; 4],
    heights: [f64; 4],
    /// The middle of the conveyor on the way in and on the way back, and of the aisle.
    belts: [f64; 2],
    aisle: f64,
    height: f64,
}

impl<'a> Floor<'a> {
    pub fn new(line: &'a Line, layout: Layout, columns: &'a [Column]) -> Self {
        let is_u = matches!(layout, Layout::U | Layout::TwoSidedU);
        let aisle = match layout {
            Layout::U | Layout::Straight => AISLE,
            Layout::TwoSided => 0.0,
            Layout::TwoSidedU => AISLE / 4.0,
        };
        let legs = if is_u { 2.0 } else { 1.0 };
        let rows_of_boxes = legs * if layout.is_two_sided() { 2.0 } else { 1.0 };
        let for_each = (MOST_HEIGHT - aisle - legs * (BELT + 2.0 * GAP)) / rows_of_boxes;
        let mut floor = Self {
            line,
            columns,
            is_u,
            pitch: ((WIDTH - LEFT - RIGHT) / columns.len() as f64).min(WIDEST_COLUMN),
            most_rows: ((for_each - 2.0 * PADDING) / ROW_HEIGHT) as usize,
            tops: [0.0; 4],
            heights: [0.0; 4],
            belts: [0.0; 2],
            aisle: 0.0,
            height: 0.0,
        };
        let heights = [OUTER_IN, INNER_IN, INNER_BACK, OUTER_BACK].map(|row| {
            let boxes = columns.iter().filter_map(|it| it.workplaces[row].as_ref());
            boxes.map(|it| floor.text(it).height()).fold(0.0, f64::max)
        });
        let mut y = 2.0;
        let mut take = |height: f64| {
            y += height;
            y - height
        };
        let belt = BELT + 2.0 * GAP;
        floor.tops[OUTER_IN] = take(heights[OUTER_IN]);
        floor.belts[0] = take(belt) + belt / 2.0;
        floor.tops[INNER_IN] = take(heights[INNER_IN]);
        floor.aisle = take(aisle) + aisle / 2.0;
        if is_u {
            floor.tops[INNER_BACK] = take(heights[INNER_BACK]);
            floor.belts[1] = take(belt) + belt / 2.0;
            floor.tops[OUTER_BACK] = take(heights[OUTER_BACK]);
        }
        floor.height = y + 2.0;
        floor.heights = heights;
        floor
    }

    fn box_width(&self) -> f64 {
        self.pitch - (0.12 * self.pitch).min(8.0)
    }

    /// A box's text, as fully as it fits: names whole, names cut, or ids alone.
    fn text(&self, workplace: &Workplace) -> Text {
        let letters = letters_in(self.box_width() - 2.0 * PADDING);
        let tasks = || workplace.tasks.iter().map(|&task| &self.line.tasks[task]);
        let mark = |task: &Task| if task.is_machine() { MACHINE } else { "" };
        let ids: Vec<String> = tasks()
            .map(|task| format!("{}{}", task.id, mark(task)))
            .collect();
        let ids = ids.join(" ");
        if letters < LETTERS_FOR_ROWS {
            let heading = workplace.heading.as_ref().map(|it| format!("{it}: "));
            let most = letters_in(self.most_rows as f64 * ROW_HEIGHT);
            return Text::Upright(clipped(&(heading.unwrap_or_default() + &ids), most));
        }
        let heading = workplace.heading.iter();
        let mut rows: Vec<_> = heading.map(|it| (clipped(it, letters), it.len())).collect();
        let room = self.most_rows - rows.len();
        let named = |rows_each: usize| {
            let of_task = |task: &Task| {
                // A bold id tells where a name of several rows begins.
                let id = if task.name.is_empty() {
                    0
                } else {
                    task.id.len()
                };
                let bold = std::iter::once(id).chain(std::iter::repeat(0));
                wrapped(
                    &format!("{}{} {}", task.id, mark(task), task.name),
                    letters,
                    rows_each,
                )
                .into_iter()
                .zip(bold)
            };
            tasks().flat_map(of_task).collect::<Vec<_>>()
        };
        let with_names = [3, 2, 1]
            .into_iter()
            .filter(|_| letters >= LETTERS_FOR_NAMES);
        match with_names.map(named).find(|named| named.len() <= room) {
            Some(named) => rows.extend(named),
            None => rows.extend(wrapped(&ids, letters, room).into_iter().map(|row| (row, 0))),
        }
        Text::Rows(rows)
    }

    fn middle(&self, column: usize) -> f64 {
        LEFT + (column as f64 + 0.5) * self.pitch
    }

    pub fn draw(&self) -> Markup {
        let mut drawing = Drawing::default();
        self.conveyor(&mut drawing);
        // Of labels that would overlap, those are written that include the bottleneck's.
        let every = ((LETTER_HEIGHT + 4.0) / self.pitch).ceil() as usize;
        let bottleneck = self.columns.iter().position(Column::is_bottleneck);
        for (c, column) in self.columns.iter().enumerate() {
            self.links(&mut drawing, c);
            for (row, workplace) in column.workplaces.iter().enumerate() {
                if let Some(workplace) = workplace {
                    self.workplace(&mut drawing, c, row, workplace);
                }
            }
        }
        for (c, column) in self.columns.iter().enumerate() {
            if c.abs_diff(bottleneck.unwrap_or(0)) % every == 0 {
                self.labels(&mut drawing, self.middle(c), column);
            }
        }
        drawing.finish(self.height)
    }

    fn conveyor(&self, drawing: &mut Drawing) {
        let [way_in, way_back] = self.belts;
        let end = LEFT + self.columns.len() as f64 * self.pitch;
        let radius = (way_back - way_in) / 2.0;
        let reach = radius.min(RIGHT - BELT);
        let path = if self.is_u {
            format!("M{LEFT} {way_in}H{end:.1}A{reach} {radius} 0 0 1 {end:.1} {way_back}H{LEFT}")
        } else {
            format!("M{LEFT} {way_in}H{:.1}", end + BELT)
        };
        let paint = Paint {
            stroke_width: Some(BELT),
            ..Paint::framed("none", "#c9dcea")
        };
        drawing.path(&path, paint);
        drawing.styled(LEFT - 5.0, way_in, "end", Some("strong"), "In");
        if self.is_u {
            drawing.styled(LEFT - 5.0, way_back, "end", Some("strong"), "Out");
            let tip = format!("M{:.1} {}l-6 -10h12z", end + reach, way_in + radius + 5.0);
            drawing.path(&tip, Paint::fill(BLUE));
        } else {
            drawing.styled(end + BELT + 5.0, way_in, "start", Some("strong"), "Out");
        }
        let every = (WIDEST_COLUMN / 3.0 / self.pitch).ceil() as usize;
        for c in (0..=self.columns.len()).step_by(every) {
            let x = (LEFT + c as f64 * self.pitch).max(LEFT + 6.0);
            for (y, back) in [(way_in, -8), (way_back, 8)]
                .into_iter()
                .take(1 + usize::from(self.is_u))
            {
                let tip = x - f64::from(back) / 2.0;
                drawing.path(&format!("M{tip:.1} {y}l{back} -5v10z"), Paint::fill(BLUE));
            }
        }
    }

    /// From the aisle to each leg at which a column's operator works.
    fn links(&self, drawing: &mut Drawing, c: usize) {
        let column = &self.columns[c];
        let x = self.middle(c);
        let (colour, width) = if column.crosses {
            (ALARM, 2.5)
        } else {
            (BLUE, 1.5)
        };
        let ends = [self.belts[0] + BELT / 2.0, self.belts[1] - BELT / 2.0];
        for (row, end) in [OUTER_IN, OUTER_BACK].into_iter().zip(ends) {
            if column.crosses || (column.station.is_some() && column.workplaces[row].is_some()) {
                drawing.segment(
                    [x, self.aisle, x, end],
                    colour,
                    (self.pitch / 3.0).min(width),
                );
            }
        }
    }

    /// Each box stands against its conveyor.
    fn workplace(&self, drawing: &mut Drawing, c: usize, row: usize, workplace: &Workplace) {
        let text = self.text(workplace);
        let (width, height) = (self.box_width(), text.height());
        let is_above = row == OUTER_IN || row == INNER_BACK;
        let top = self.tops[row]
            + if is_above {
                self.heights[row] - height
            } else {
                0.0
            };
        let left = self.middle(c) - width / 2.0;
        let frame = Paint {
            stroke_width: Some((width / 10.0).min(1.0)),
            ..paint(workplace.is_bottleneck)
        };
        drawing.rect([left, top, width, height], frame);
        let ids = workplace
            .tasks
            .iter()
            .map(|&task| &self.line.tasks[task].id);
        drawing.tooltip(&listing(ids));
        match text {
            Text::Rows(rows) => {
                for (place, (text, bold)) in rows.iter().enumerate() {
                    let y = top + PADDING + (place as f64 + 0.5) * ROW_HEIGHT;
                    drawing.headed(left + PADDING, y, text, *bold);
                }
            }
            Text::Upright(text) if width >= LETTER_HEIGHT => {
                drawing.upright(self.middle(c), top + height / 2.0, "middle", None, &text);
            }
            Text::Upright(_) => {}
        }
    }

    fn labels(&self, drawing: &mut Drawing, x: f64, column: &Column) {
        for (position, y) in column.positions.into_iter().zip(self.belts) {
            let number = position.map(|number| number.to_string());
            if let Some(number) = number.filter(|it| it.len() <= letters_in(self.pitch)) {
                drawing.styled(x, y, "middle", Some("strong"), &number);
            }
        }
        let Some([label, load]) = &column.station else {
            return;
        };
        let paint = paint(column.is_bottleneck());
        let letters = letters_in(self.box_width() - PADDING);
        if letters >= LETTERS_FOR_NAMES - 2 {
            let label = clipped(label, letters - 1);
            let width = (label.width().max(load.width()) + 3) as f64 * LETTER_WIDTH;
            let width = width.min(self.box_width());
            drawing.rect([x - width / 2.0, self.aisle - 16.0, width, 32.0], paint);
            drawing.styled(x, self.aisle - 6.5, "middle", Some("strong"), &label);
            drawing.text(x, self.aisle + 6.5, "middle", load);
        } else {
            let length = AISLE - 4.0 * GAP;
            let label = clipped(label, letters_in(length));
            let height = ((label.width() + 1) as f64 * LETTER_WIDTH).min(length);
            drawing.rect([x - 7.0, self.aisle - height / 2.0, 14.0, height], paint);
            drawing.upright(x, self.aisle, "middle", None, &label);
        }
    }
}

/// "F1 Mount frame".
pub(super) fn titled(task: &Task) -> String {
    format!("{} {}", task.id, task.name).trim_end().into()
}

fn paint(is_bottleneck: bool) -> Paint {
    if is_bottleneck {
        Paint::framed("#fae6ba", "#a86f00")
    } else {
        Paint::framed("#f0f7fc", BLUE)
    }
}
