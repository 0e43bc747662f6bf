//! The tables that the build script makes.

use tyfam_interface::Fixity::{self, Left, Right};
use tyfam_interface::{Namespace, Sort};

use crate::hash;

/// A range of `NAMES`, `LISTS` or `SOURCE`.
type Range = (u32, u32);

/// Name, defining module, sort, fixity, whether it is supported, unit and parent. Sorted by name,
/// with the types first.
struct EntityRow(Range, Range, Sort, Option<Fixity>, bool, u16, Option<u16>);

/// Source, the units that it needs, the instances that wait for it, and how many it waits for.
struct UnitRow(Range, Range, Range, u8);

/// Name, package, sorted exports, pairs of a pattern synonym and the type it is exported with, and
/// whether it is safe.
struct ModuleRow(Range, Range, Range, Range, bool);

static SOURCE: &str = include_str!("../haskell/declarations.hs");

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

fn name((start, end): Range) -> &'static str {
    &NAMES[start as usize..end as usize]
}

fn list((start, end): Range) -> &'static [u16] {
    &LISTS[start as usize..end as usize]
}

/// The name and the version of each bundled package.
pub fn packages() -> impl Iterator<Item = (&'static str, &'static str)> {
    PACKAGES.iter().copied()
}

/// A bundled value, constructor, type or class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entity(u16);

impl Entity {
    /// How many there are.
    pub const COUNT: usize = ENTITIES.len();

    /// The entity whose [`Entity::index`] this is.
    pub fn from_index(index: usize) -> Option<Entity> {
        (index < Entity::COUNT).then_some(Entity(index as u16))
    }

    /// All that have this unqualified name.
    pub fn named(
        namespace: Namespace,
        wanted: &str,
    ) -> impl Iterator<Item = Entity> + Clone + use<> {
        let is_value = namespace == Namespace::Value;
        let is_wanted = |&index: &usize| {
            (index >= TYPE_COUNT) == is_value
                && ENTITIES.get(index).is_some_and(|row| name(row.0) == wanted)
        };
        let entries = hash::slots(is_value, wanted).map(|slot| usize::from(BY_NAME[slot]));
        let first = entries.take_while(|&index| index < Entity::COUNT).find(is_wanted);
        let range =
            first.map_or(0..0, |first| first..first + (first..).take_while(is_wanted).count());
        range.map(|index| Entity(index as u16))
    }

    /// The one that `module` defines under this name.
    pub fn defined_in(module: &str, namespace: Namespace, name: &str) -> Option<Entity> {
        Entity::named(namespace, name).find(|entity| entity.module() == module)
    }

    fn row(self) -> &'static EntityRow {
        &ENTITIES[self.index()]
    }

    /// A number below [`Entity::COUNT`].
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// Its unqualified name.
    pub fn name(self) -> &'static str {
        name(self.row().0)
    }

    /// The module that defines it, which may be one that cannot be imported.
    pub fn module(self) -> &'static str {
        name(self.row().1)
    }

    /// What it is.
    pub fn sort(self) -> Sort {
        self.row().2
    }

    /// Its declared fixity.
    pub fn fixity(self) -> Option<Fixity> {
        self.row().3
    }

    /// Whether it has a declaration. One that involves unlifted types has only its name.
    pub fn is_supported(self) -> bool {
        self.row().4
    }

    pub(crate) fn unit(self) -> Item {
        Item(self.row().5)
    }

    /// The type or class that it belongs to.
    pub fn parent(self) -> Option<Entity> {
        self.row().6.map(Entity)
    }

    /// A constructor's field labels, in order.
    pub fn fields(self) -> Vec<Entity> {
        let own = format!("{}.{}", self.module(), self.name());
        let words =
            |line: &'static str| line.split_whitespace().map(|it| it.trim_matches(['(', ')']));
        let mut members = self.unit().source().lines().filter(|line| line.starts_with(' '));
        let line = members.find(|line| words(line).next() == Some(&own)).unwrap_or("");
        let names = words(line).filter_map(|it| it.strip_prefix(self.module())?.strip_prefix('.'));
        let values = names.filter_map(|it| Entity::defined_in(self.module(), Namespace::Value, it));
        values.filter(|entity| entity.sort() == Sort::Field).collect()
    }
}

/// A bundled module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Module(u16);

impl Module {
    /// All of them, in order of name.
    pub fn all() -> impl Iterator<Item = Module> {
        (0..MODULES.len() as u16).map(Module)
    }

    /// The module of this name.
    pub fn named(wanted: &str) -> Option<Module> {
        MODULES.binary_search_by(|row| name(row.0).cmp(wanted)).ok().map(|at| Module(at as u16))
    }

    fn row(self) -> &'static ModuleRow {
        &MODULES[usize::from(self.0)]
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        name(self.row().0)
    }

    /// The package that it is from.
    pub fn package(self) -> &'static str {
        name(self.row().1)
    }

    /// Whether Safe Haskell lets it be imported.
    pub fn is_safe(self) -> bool {
        self.row().4
    }

    /// Whether it exports `entity`.
    pub fn exports(self, entity: Entity) -> bool {
        list(self.row().2).binary_search(&entity.0).is_ok()
    }

    /// What it exports.
    pub fn entities(self) -> impl Iterator<Item = Entity> {
        list(self.row().2).iter().copied().map(Entity)
    }

    /// The type or class that it exports `entity` with.
    pub fn parent_of(self, entity: Entity) -> Option<Entity> {
        let mut bundled = list(self.row().3).chunks_exact(2);
        entity
            .parent()
            .or_else(|| bundled.find(|pair| pair[0] == entity.0).map(|pair| Entity(pair[1])))
    }
}

/// One declaration or instance, or the tuples of one arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Item(u16);

impl Item {
    pub(crate) const COUNT: usize = UNITS.len();

    pub(crate) fn tuple(arity: usize) -> Option<Item> {
        (arity < TUPLES).then_some(Item(arity as u16))
    }

    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }

    pub(crate) fn source(self) -> &'static str {
        let (start, end) = UNITS[self.index()].0;
        &SOURCE[start as usize..end as usize]
    }

    pub(crate) fn needs(self) -> impl Iterator<Item = Item> {
        list(UNITS[self.index()].1).iter().copied().map(Item)
    }

    /// The instances whose heads mention it.
    pub(crate) fn instances(self) -> impl Iterator<Item = Item> {
        list(UNITS[self.index()].2).iter().copied().map(Item)
    }

    /// For an instance, how many units its head mentions.
    pub(crate) fn awaited(self) -> u8 {
        UNITS[self.index()].3
    }
}
