//! The table of types. Building a type is the checker's most frequent step, so all that one look-up
//! reads and writes lies together: a node, its summary, and the first nodes that it anchors.

use crate::intern::Crowded;
use crate::summary::Summary;
use crate::table::append;
use crate::{Table, Ty, Type};

/// One more than the index of a node, or 0.
type Slot = u32;

#[derive(Clone, Copy, Debug)]
struct Entry {
    node: Type,
    summary: Summary,
    /// The first nodes of two parts in which this is the younger.
    users: [Slot; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Nodes {
    entries: Vec<Entry>,
    /// The first calls with each list of arguments.
    calls: Table<[Slot; 2]>,
    constructors: Table<Slot>,
    vars: Table<Slot>,
    metas: Table<Slot>,
    bound: [Slot; 32],
    crowded: Crowded,
}

impl Nodes {
    pub(crate) fn with_capacity(capacity: usize) -> Nodes {
        let entries = Vec::with_capacity(capacity);
        let crowded = Crowded::with_capacity(448);
        Nodes {
            entries,
            calls: Default::default(),
            constructors: Default::default(),
            vars: Default::default(),
            metas: Default::default(),
            bound: Default::default(),
            crowded,
        }
    }

    /// The id of a node. If there is none, it reserves the next, and [`Nodes::add`] must follow.
    /// Where the sort of node is known, this compiles to much less.
    #[inline(always)]
    pub(crate) fn find(&mut self, node: Type) -> Option<Ty> {
        let next = self.entries.len() as u32;
        let only = |slot: &mut Slot| {
            let known = slot.checked_sub(1).map(Ty);
            *slot = known.map_or(next, |Ty(number)| number) + 1;
            known
        };
        let slots = match node {
            Type::Con(tycon) => return only(self.constructors.slot(tycon.index())),
            Type::Var(var) => return only(self.vars.slot(var.index())),
            Type::Meta(meta) => return only(self.metas.slot(meta.index())),
            Type::Bound(index @ ..32) => return only(&mut self.bound[index as usize]),
            Type::Bound(_) | Type::Lit(_) => return self.find_crowded(node),
            _ => *self.slots(node),
        };
        for (position, slot) in slots.into_iter().enumerate() {
            match slot.checked_sub(1) {
                Some(index) if self.entries[index as usize].node == node => return Some(Ty(index)),
                Some(_) => {}
                None => {
                    self.slots(node)[position] = next + 1;
                    return None;
                }
            }
        }
        self.find_crowded(node)
    }

    /// Where a node with parts is looked for first.
    #[inline(always)]
    fn slots(&mut self, node: Type) -> &mut [Slot; 2] {
        match node {
            Type::Call(_, args) => self.calls.slot(args.0 as usize),
            Type::App(a, b) | Type::Forall(_, a, b) | Type::Qualified(a, b) => {
                &mut self.entries[a.max(b).index()].users
            }
            _ => unreachable!("a leaf has one slot"),
        }
    }

    #[inline(always)]
    fn find_crowded(&mut self, node: Type) -> Option<Ty> {
        let next = self.entries.len() as u32;
        let index = self.crowded.find(&node, next, |at| self.entries[at as usize].node == node);
        (index != next).then_some(Ty(index))
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, node: Type, summary: Summary) -> Ty {
        append(&mut self.entries, Entry { node, summary, users: [0; 2] });
        Ty(self.entries.len() as u32 - 1)
    }

    #[inline]
    pub(crate) fn node(&self, ty: Ty) -> Type {
        self.entries[ty.index()].node
    }

    #[inline]
    pub(crate) fn summary(&self, ty: Ty) -> Summary {
        self.entries[ty.index()].summary
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }
}
