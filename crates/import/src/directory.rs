//! Which modules have an instance that a constraint could match, though it names nothing of theirs.
//!
//! Every module above an orphan instance must consider it. If each searched every such module, a project
//! full of them would cost the square of its size, so the checks of a run share this.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use tyfam_interface::{InstanceKey, Interface, ModuleName, ModuleNames, Modules, Name};

use crate::heads::Head;

/// Lists modules by the keys of their instances. Nothing is ever taken out, so it may name a module that no
/// longer has such an instance, and never misses one that does.
#[derive(Debug, Default)]
pub struct Directory(Mutex<Listings>);

#[derive(Debug, Default)]
struct Listings {
    by_owner: FxHashMap<Name, Listing>,
    /// The modules whose present interfaces have been looked at.
    current: ModuleNames,
    /// Those of them that every check must search for itself: they are damaged, or have a boot file.
    unlisted: ModuleNames,
    /// The modules that have been listed in any version.
    listed: ModuleNames,
}

/// The modules with instances of one class or family.
#[derive(Debug, Default)]
struct Listing {
    all: Vec<ModuleName>,
    /// By the position of an argument, and what a key has there.
    by_head: FxHashMap<(usize, Option<Name>), Vec<ModuleName>>,
    /// The length of the shortest key.
    width: Option<usize>,
}

impl Listing {
    /// `is_again` if another version of the module may be listed.
    fn add(&mut self, module: ModuleName, key: &InstanceKey, is_again: bool) {
        let add_to = |modules: &mut Vec<ModuleName>| {
            let is_there = modules.last() == Some(&module) || is_again && modules.contains(&module);
            if !is_there {
                modules.push(module);
            }
        };
        add_to(&mut self.all);
        for (position, &head) in key.heads.iter().enumerate() {
            add_to(self.by_head.entry((position, head)).or_default());
        }
        self.width = Some(self.width.unwrap_or(usize::MAX).min(key.heads.len()));
    }

    /// The modules that are left by the argument that rules out most.
    fn narrowest(&self, heads: &[Head]) -> [&[ModuleName]; 2] {
        let at =
            |position, head| self.by_head.get(&(position, head)).map_or(&[][..], Vec::as_slice);
        let left_by = |(position, head): (usize, &Head)| match *head {
            Head::Named(name) => Some([at(position, Some(name)), at(position, None)]),
            Head::Unnamed => Some([&[], at(position, None)]),
            Head::Any => None,
        };
        let choices = heads.iter().take(self.width.unwrap_or(0)).enumerate().filter_map(left_by);
        choices.min_by_key(|[named, open]| named.len() + open.len()).unwrap_or([&self.all, &[]])
    }
}

impl Listings {
    fn add(&mut self, interface: &Interface) {
        let module = interface.module();
        let is_again = self.listed.contains(module);
        for (_, key) in interface.instance_keys() {
            self.by_owner.entry(key.of).or_default().add(module, key, is_again);
        }
        self.listed.insert(module);
    }
}

impl Directory {
    fn lock(&self) -> MutexGuard<'_, Listings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says that a module's interface is about to be replaced.
    pub fn outdate(&self, module: ModuleName) {
        self.lock().current.remove(module);
    }

    /// Says that any may have been.
    pub fn outdate_all(&self) {
        self.lock().current = ModuleNames::default();
    }

    /// Lists the modules of `sight` that are not yet, and returns those that cannot be.
    pub(crate) fn cover(&self, modules: &dyn Modules, sight: &ModuleNames) -> Vec<ModuleName> {
        let new = Vec::from_iter(sight.without(&self.lock().current));
        for module in new {
            // Reading its keys is the slow part, and needs no lock.
            let interface = modules.peek(module).filter(|interface| {
                interface.instance_owners();
                interface.damage().is_none() && !modules.may_have_boot_file(module)
            });
            let mut listings = self.lock();
            if listings.current.contains(module) {
                continue;
            }
            match interface {
                Some(interface) => {
                    listings.add(&interface);
                    listings.unlisted.remove(module);
                }
                None => listings.unlisted.insert(module),
            }
            listings.current.insert(module);
        }
        self.lock().unlisted.among(sight).collect()
    }

    /// The listed modules of `sight` that may have an instance of `owner` for arguments with these heads.
    pub(crate) fn candidates(
        &self,
        sight: &ModuleNames,
        owner: Name,
        heads: &[Head],
    ) -> Vec<ModuleName> {
        let listings = self.lock();
        let Some(listing) = listings.by_owner.get(&owner) else { return Vec::new() };
        let modules = listing.narrowest(heads).into_iter().flatten().copied();
        modules.filter(|&module| sight.contains(module)).collect()
    }
}
