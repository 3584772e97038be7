//! How far each list is scrolled.
//!
//! That depends on the room that a list gets, so it is a result of drawing. The application hands
//! it to the next drawing, so that a list moves only when its selection would leave it.

use std::ops::Range;

use rustc_hash::FxHashMap;

/// The first item in view of each list, by a name that is unique within its screen or dialog.
#[derive(Debug, Clone, Default)]
pub(super) struct Scrolls(FxHashMap<&'static str, usize>);

impl Scrolls {
    /// The items in view, where `room` of them fit.
    pub fn visible(
        &mut self,
        list: &'static str,
        selected: usize,
        count: usize,
        room: i32,
    ) -> Range<usize> {
        let room = room.max(1) as usize;
        let first = self.0.entry(list).or_default();
        *first = (*first)
            .clamp((selected + 1).saturating_sub(room), selected)
            .min(count.saturating_sub(room));
        *first..(*first + room).min(count)
    }

    /// The first item in view, where items differ in size.
    pub fn first_visible(
        &mut self,
        list: &'static str,
        selected: usize,
        room: i32,
        size: impl Fn(usize) -> i32,
    ) -> usize {
        let previous = self.0.entry(list).or_default();
        let mut first = selected;
        let mut used = size(selected);
        while first > *previous && used + size(first - 1) <= room {
            first -= 1;
            used += size(first);
        }
        *previous = first;
        first
    }
}

/// A screen or a dialog, with its lists as they were last drawn.
pub(super) struct Scrolled<T: ?Sized> {
    pub content: Box<T>,
    pub scrolls: Scrolls,
}

impl<T: ?Sized> Scrolled<T> {
    pub fn new(content: Box<T>) -> Self {
        Self {
            content,
            scrolls: Scrolls::default(),
        }
    }
}
