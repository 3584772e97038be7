//! Where times lie across the canvas.

#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub left: i32,
    pub room: i32,
    pub longest: f64,
}

impl Scale {
    pub fn x(self, time: f64) -> i32 {
        self.left + (time / self.longest * f64::from(self.room)).round() as i32
    }
}
