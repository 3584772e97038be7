//! Round numbers for the axes of charts.

/// At most about `count` multiples of 1, 2 or 5 times a power of ten, within the range.
pub(crate) fn ticks(least: f64, most: f64, count: usize) -> impl Iterator<Item = f64> {
    let rough = (most - least).max(1e-9) / count.max(1) as f64;
    let power = 10_f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .find(|factor| factor * power >= rough)
        .unwrap_or(10.0)
        * power;
    let first = (least / step).ceil();
    (0..=count)
        .map(move |index| (first + index as f64) * step)
        .take_while(move |&tick| tick <= most + step * 1e-6)
}

/// The least and the greatest of some values.
pub(super) fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(least, most), value| {
        (least.min(value), most.max(value))
    })
}
