//! Side tables for ids.

const PAGE: usize = 256;

/// A value for each id's index, the default until it is set.
///
/// It is kept in pages, so growing it copies nothing, and one that is used for a single module
/// costs nothing for the ids of the others.
#[derive(Clone, Debug)]
pub struct Table<T> {
    pages: Vec<Option<Box<[T; PAGE]>>>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table { pages: Vec::new() }
    }
}

impl<T: Copy + Default> Table<T> {
    /// The value at an index.
    #[inline]
    pub fn get(&self, index: usize) -> T {
        match self.pages.get(index / PAGE) {
            Some(Some(page)) => page[index % PAGE],
            _ => T::default(),
        }
    }

    /// The place of the value at an index.
    #[inline]
    pub fn slot(&mut self, index: usize) -> &mut T {
        if index / PAGE >= self.pages.len() {
            self.lengthen(index / PAGE + 1);
        }
        &mut self.pages[index / PAGE].get_or_insert_with(Self::page)[index % PAGE]
    }

    #[cold]
    fn lengthen(&mut self, pages: usize) {
        self.pages.resize(pages, None);
    }

    #[cold]
    fn page() -> Box<[T; PAGE]> {
        Box::new([T::default(); PAGE])
    }
}

/// Appends to one of a store's long vectors. While one is small it grows fourfold, since copying
/// it to fresh memory costs more than room that is never touched.
#[inline]
pub(crate) fn append<T>(items: &mut Vec<T>, item: T) {
    if items.len() == items.capacity() {
        items.reserve(items.len().saturating_mul(3).clamp(256, 1 << 20));
    }
    items.push(item);
}
