//! Colours and symbols. Screens always draw in full; a last pass strips what the terminal cannot
//! show.
//!
//! Text keeps the terminal's own colours or takes a mid-tone that reads on light and dark. Filled
//! cells set both colours. Blue against orange, and the tints after Okabe and Ito, stay apart for
//! colour-blind users.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::line::ValueClass;

pub(super) const PLAIN: Style = Style::new();
pub(super) const BOLD: Style = Style::new().add_modifier(Modifier::BOLD);
pub(super) const FAINT: Style = Style::new().fg(Color::Indexed(244));
pub(super) const ACCENT: Style = Style::new().fg(Color::Indexed(32));
pub(super) const KEY: Style = ACCENT.add_modifier(Modifier::BOLD);
pub(super) const GOOD: Style = Style::new()
    .fg(Color::Indexed(29))
    .add_modifier(Modifier::BOLD);
pub(super) const WARM: Style = Style::new().fg(Color::Indexed(166));
pub(super) const ALARM: Style = WARM.add_modifier(Modifier::BOLD);
pub(super) const SELECTED: Style = Style::new()
    .add_modifier(Modifier::REVERSED)
    .add_modifier(Modifier::BOLD);
pub(super) const MARKED: Style = Style::new()
    .add_modifier(Modifier::UNDERLINED)
    .add_modifier(Modifier::BOLD);
pub(super) const OVERLOAD: Style = Style::new()
    .fg(Color::Indexed(231))
    .bg(Color::Indexed(130))
    .add_modifier(Modifier::BOLD);

const INK: Color = Color::Indexed(16);
const TINTS: [u8; 8] = [74, 215, 79, 218, 186, 147, 250, 180];
const LINES: [u8; 6] = [32, 166, 29, 133, 136, 244];
/// Neighbouring tasks of a bar alternate between a tint and its pale shade.
const PALE_TINTS: [u8; 8] = [117, 223, 122, 225, 229, 189, 254, 187];
/// The same for work that is no one model's, and for that of a task that moves.
const WORK: [[u8; 2]; 2] = [[110, 153], [114, 157]];
/// The same for each value class, and for a task with none.
const VALUE: [[u8; 2]; 4] = [[79, 122], [221, 229], [209, 217], [250, 254]];
/// Idle time is no alarm, so it has no fill: only overloads do.
const HEAT: [Style; 4] = [FAINT, PLAIN, ACCENT, KEY];

fn filled(colour: u8) -> Style {
    Style::new().fg(INK).bg(Color::Indexed(colour))
}

/// A filled cell in the colour of a model.
pub(super) fn tint(model: usize) -> Style {
    shade(model, false)
}

pub(super) fn shade(model: usize, is_pale: bool) -> Style {
    filled(if is_pale { PALE_TINTS } else { TINTS }[model % TINTS.len()])
}

pub(super) fn work(moves: bool, is_pale: bool) -> Style {
    filled(WORK[usize::from(moves)][usize::from(is_pale)])
}

pub(super) fn value(class: Option<ValueClass>, is_pale: bool) -> Style {
    filled(VALUE[class.map_or(VALUE.len() - 1, |class| class as usize)][usize::from(is_pale)])
}

/// A curve's colour, which matches the tint of the same number.
pub(super) fn curve(index: usize) -> Style {
    Style::new().fg(Color::Indexed(LINES[index % LINES.len()]))
}

/// Stronger for a larger share.
pub(super) fn heat(share: f64) -> Style {
    HEAT[((share * HEAT.len() as f64) as usize).min(HEAT.len() - 1)]
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Theme {
    pub colour: bool,
    pub ascii: bool,
}

impl Theme {
    pub fn apply(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.colour {
                if cell.fg == INK {
                    cell.modifier.toggle(Modifier::REVERSED);
                }
                (cell.fg, cell.bg) = (Color::Reset, Color::Reset);
            }
            if let Some(plain) = cell
                .symbol()
                .chars()
                .next()
                .filter(|_| self.ascii)
                .and_then(ascii)
            {
                cell.set_char(plain);
            }
        }
    }
}

/// Only our own symbols: the letters of users' names stay as they are.
fn ascii(symbol: char) -> Option<char> {
    Some(match symbol {
        '─' | '━' | '╌' | '–' | '—' | '−' => '-',
        '═' => '=',
        '│' | '┃' | '║' | '▏' => '|',
        '┊' => ':',
        '▶' | '▸' | '→' | '›' | '»' => '>',
        '◀' | '←' | '‹' => '<',
        '↑' | '▲' => '^',
        '↓' | '▼' => 'v',
        '·' | '…' | '░' => '.',
        '✕' | '×' => 'x',
        '÷' => '/',
        '●' | '•' | '◆' | '\u{2801}'..='\u{28ff}' => '*',
        '\u{2800}' => ' ',
        '✓' | '\u{2500}'..='\u{257f}' => '+',
        '▣' => '@',
        '±' => '~',
        '■' | '\u{2580}'..='\u{259f}' => '#',
        char::REPLACEMENT_CHARACTER => '?',
        _ => return None,
    })
}
