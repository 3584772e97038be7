//! Changes to a launch sequence that several searches share.

use super::Searcher;

/// Takes the item at `from` out and puts it back in at `to`.
pub(crate) fn shift<T>(items: &mut [T], from: usize, to: usize) {
    if from < to {
        items[from..=to].rotate_left(1);
    } else {
        items[to..=from].rotate_right(1);
    }
}

/// Swaps two random units, with the given chance, or else moves one.
pub(crate) fn swap_or_shift<T>(items: &mut [T], swap_chance: f64, searcher: &mut Searcher) {
    let a = searcher.below(items.len());
    let b = searcher.below(items.len());
    if searcher.chance(swap_chance) {
        items.swap(a, b);
    } else {
        shift(items, a, b);
    }
}

/// Steps to the next distinct order of the items. After the last it sorts them again and returns
/// false.
pub(crate) fn next_permutation<T: Ord>(items: &mut [T]) -> bool {
    let Some(pivot) = (1..items.len())
        .rev()
        .find(|&i| items[i - 1] < items[i])
        .map(|i| i - 1)
    else {
        items.reverse();
        return false;
    };
    let successor = (pivot + 1..items.len())
        .rev()
        .find(|&i| items[i] > items[pivot])
        .unwrap_or(pivot);
    items.swap(pivot, successor);
    items[pivot + 1..].reverse();
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn visits_each_order_of_a_multiset_once() {
        let mut items = [0, 0, 1, 1, 2];
        let mut seen = std::collections::BTreeSet::from([items]);
        while next_permutation(&mut items) {
            assert!(seen.insert(items));
        }
        assert_eq!((seen.len(), items), (30, [0, 0, 1, 1, 2]));
    }
}
