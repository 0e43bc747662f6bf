//! An installed module's file, opened when it is first needed.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use tyfam_ghc_interface as ghc;
use tyfam_interface::{
    Contents, Damage, Declaration, Dependencies, Exports, FamilyKeys, Instance, InstanceId,
    InstanceKey, ModuleName, Name, Names, Namespace, OtherRelease,
};
use tyfam_release::{Home, Release};

use crate::declarations;
use crate::failure::{Failure, Result};
use crate::instances::{self, Listed};
use crate::integrity::{self, Inventory};
use crate::names::{Namer, is_made_up};
use crate::summary::{self, Fixities};

#[derive(Debug)]
pub(crate) struct Installed {
    names: Arc<Names>,
    module: ModuleName,
    path: PathBuf,
    inventory: Option<Arc<dyn Inventory>>,
    file: OnceLock<Result<ghc::Interface>>,
    fixities: OnceLock<Result<Fixities>>,
    deprecations: OnceLock<Result<summary::Deprecations>>,
    instances: OnceLock<Result<Vec<Listed>>>,
}

fn once<T>(cell: &OnceLock<Result<T>>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    cell.get_or_init(make).as_ref().map_err(Failure::clone)
}

/// Whether it is a value, and neither a field nor a method.
fn is_variable(declaration: &ghc::Declaration) -> bool {
    let is_selector = |it: &ghc::Value| matches!(it.details, ghc::ValueDetails::Selector { .. });
    matches!(declaration, ghc::Declaration::Value(it) if !is_selector(it))
}

/// What a release declares in no file.
fn wired_in(release: Release) -> &'static ghc::Interface {
    let version = ghc::versions().find(|&version| is_of(release, version));
    version.and_then(ghc::Interface::wired_in_for).expect("each release has a format")
}

fn is_of(release: Release, version: ghc::Version) -> bool {
    release.series() == [version.major, version.minor].map(u32::from)
}

impl Installed {
    pub(crate) fn new(
        names: Arc<Names>,
        module: ModuleName,
        path: PathBuf,
        inventory: Option<Arc<dyn Inventory>>,
    ) -> Installed {
        Installed {
            names,
            module,
            path,
            inventory,
            file: Default::default(),
            fixities: Default::default(),
            deprecations: Default::default(),
            instances: Default::default(),
        }
    }

    fn spelt(&self) -> ghc::Module<'_> {
        let names = &self.names;
        let module = self.module;
        ghc::Module { unit: names.unit(module), name: names.module_spelling(module) }
    }

    /// Whether this is `GHC.Prim`, which has no file.
    fn is_primitive(&self) -> bool {
        self.names.as_home(self.module) == Some(Home::Primitives)
    }

    fn file(&self) -> Result<&ghc::Interface> {
        if self.is_primitive() {
            return Ok(wired_in(self.names.release()));
        }
        once(&self.file, || self.read())
    }

    fn read(&self) -> Result<ghc::Interface> {
        let bytes = std::fs::read(&self.path).map_err(|it| Failure::Unreadable(it.to_string()))?;
        let expected = self.names.release();
        let file = ghc::Interface::open(bytes).map_err(|error| match error {
            ghc::Error::Version { found: Some(found), .. } if !is_of(expected, found) => {
                Failure::OtherRelease { found, expected }
            }
            _ => Failure::Format(error),
        })?;
        let found = file.header().version;
        if !is_of(expected, found) {
            return Err(Failure::OtherRelease { found, expected });
        }
        let module = file.module();
        if module != self.spelt() {
            return Err(Failure::OtherModule(module.name.into(), module.unit.into()));
        }
        if let Some(inventory) = &self.inventory {
            integrity::check_modules(&file, &**inventory)?;
        }
        Ok(file)
    }

    /// The files that may declare the module's entities. One declares those of other modules too.
    fn sources(&self) -> Result<impl Iterator<Item = &ghc::Interface>> {
        let release = self.names.release();
        let is_wired = release.wires_in(self.spelt().unit) && !self.is_primitive();
        let wired_in = std::iter::once_with(move || -> &ghc::Interface { wired_in(release) });
        Ok([self.file()?].into_iter().chain(wired_in.take(is_wired.into())))
    }

    fn namer(&self) -> Result<Namer<'_>> {
        Ok(Namer::new(self.file()?, &self.names))
    }

    fn instances(&self) -> Result<&Vec<Listed>> {
        once(&self.instances, || instances::list(self.file()?))
    }

    fn translate(&self, name: Name) -> Result<Option<Declaration>> {
        let namespace = self.names.namespace(name);
        let spelling = self.names.spelling(name);
        let spaces: &[_] = match namespace {
            Namespace::Type => &[ghc::Namespace::Type],
            Namespace::Value => &[ghc::Namespace::Constructor, ghc::Namespace::Value],
        };
        for file in self.sources()? {
            for &space in spaces {
                let Some(entry) = file.find(space, spelling)? else { continue };
                let found = file.declaration(entry)?;
                let namer = Namer::new(file, &self.names);
                if file.name(found.name()).module != self.spelt() {
                    continue;
                }
                let mut declaration = declarations::translate(namer, &found, name)?;
                if let Some(Declaration { entity, types, .. }) = &mut declaration {
                    let fixities = once(&self.fixities, || summary::fixities(self.file()?))?;
                    // A field in a namespace of its own has its fixity under its label.
                    let is_by_label = self.names.release().fields_name_their_constructor();
                    let key = if is_by_label { &entity.label } else { spelling };
                    entity.fixity = fixities.get(&(namespace, key.clone())).copied();
                    let pragmas = once(&self.deprecations, || summary::deprecations(self.file()?))?;
                    let own = pragmas.get(&Some((namespace, entity.label.clone())));
                    types.pragmas.deprecation = own.or(pragmas.get(&None)).cloned();
                }
                return Ok(declaration);
            }
        }
        Ok(None)
    }

    /// A variable that is not exported is left out, as nothing tells it from the optimiser's own.
    fn entities(&self) -> Result<Vec<Name>> {
        let exports = summary::exports(self.namer()?)?;
        let mut defined = Vec::new();
        for file in self.sources()? {
            let mut namer = Namer::new(file, &self.names);
            for (id, entry) in file.binders()? {
                let ghc::Name { module, namespace, spelling } = file.name(id);
                if module != self.spelt() {
                    continue;
                }
                let mut namesakes = exports.named(Namespace::Value, &spelling);
                let is_left_out = namespace == ghc::Namespace::Value
                    && !namesakes.any(|it| it.name == namer.name(id))
                    && (is_made_up(&spelling) || is_variable(&file.declaration(entry)?));
                if !is_left_out {
                    let name = namer.name(id);
                    defined.extend(self.translate(name)?.map(|_| name));
                }
            }
        }
        Ok(defined)
    }

    fn reporting<T>(&self, part: impl FnOnce() -> Result<T>) -> std::result::Result<T, Damage> {
        part().map_err(|failure| {
            let path = self.path.display();
            let remedy = failure.remedy(self.spelt().unit, self.names.release());
            Damage(format!("cannot read the interface file {path}: {failure}; {remedy}"))
        })
    }
}

impl Contents for Installed {
    fn exports(&self) -> std::result::Result<Exports, Damage> {
        self.reporting(|| {
            // GHC's own packages export what is wired in, and declared in no file.
            if !self.names.release().wires_in(self.spelt().unit) {
                integrity::check_exports(self.file()?)?;
            }
            summary::exports(self.namer()?)
        })
    }

    fn dependencies(&self) -> std::result::Result<Dependencies, Damage> {
        self.reporting(|| {
            // GHC counts orphan rewrite rules too.
            let has_orphans = self.file()?.header().has_orphans
                && self.instances()?.iter().any(Listed::is_orphan);
            summary::dependencies(&self.namer()?, has_orphans)
        })
    }

    fn defined(&self) -> std::result::Result<Vec<Name>, Damage> {
        self.reporting(|| self.entities())
    }

    fn declaration(&self, name: Name) -> std::result::Result<Option<Declaration>, Damage> {
        if self.names.module_of(name) != self.module {
            return Ok(None);
        }
        self.reporting(|| self.translate(name))
    }

    fn instance_keys(&self) -> std::result::Result<Vec<InstanceKey>, Damage> {
        self.reporting(|| {
            let mut namer = self.namer()?;
            Ok(self.instances()?.iter().map(|it| it.key(&mut namer)).collect())
        })
    }

    fn family_keys(&self) -> std::result::Result<FamilyKeys, Damage> {
        self.reporting(|| {
            let mut namer = self.namer()?;
            let all = (0..).map(InstanceId).zip(self.instances()?);
            let of_families = all.filter(|(_, listed)| matches!(listed, Listed::Family(_)));
            Ok(of_families.map(|(id, listed)| (id, listed.key(&mut namer))).collect())
        })
    }

    fn instance(&self, id: InstanceId) -> std::result::Result<Instance, Damage> {
        self.reporting(|| {
            let listed = self.instances()?.get(id.0 as usize);
            listed.ok_or(Failure::Inconsistent("an instance is missing"))?.translate(self.namer()?)
        })
    }

    fn other_release(&self) -> Option<OtherRelease> {
        let Err(Failure::OtherRelease { found, expected }) = self.file() else { return None };
        Some(OtherRelease { path: self.path.clone(), found: found.to_string(), expected })
    }
}
