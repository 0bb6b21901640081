use std::collections::BinaryHeap;

/// The standard sort adds 8 KB of Wasm for each type that it sorts.
pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    BinaryHeap::from_iter(items).into_sorted_vec()
}
