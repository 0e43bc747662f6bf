//! Side tables for ids.

const PAGE: usize = 256;

/// A value for each id's index, the default until it is set.
///
/// It is kept in pages, so growing it copies nothing, and ids that are far from any in use cost nothing.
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
        // Built in place: `Box::new` would copy it from the stack.
        let page = vec![T::default(); PAGE].into_boxed_slice().try_into();
        page.unwrap_or_else(|_| unreachable!("it has that length"))
    }
}

/// How much room to add to a full table. While one is small it grows fourfold, since moving its items
/// costs more than the room.
pub(crate) fn growth(length: usize) -> usize {
    length.saturating_mul(3).clamp(200, 1 << 20)
}

/// Appends to one of a store's long vectors.
#[inline]
pub(crate) fn append<T>(items: &mut Vec<T>, item: T) {
    if items.len() == items.capacity() {
        items.reserve(growth(items.len()));
    }
    items.push(item);
}
