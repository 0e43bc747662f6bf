//! An opened file.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use crate::declarations::{ClassInstance, Declaration, FamilyInstance};
use crate::decoder::{Contents, FORMATS, File, Format};
use crate::error::{Result, Version};
use crate::index::{Entry, Index};
use crate::names::{Module, ModuleId, Name, NameId, Namespace, Text};
use crate::summary::{
    CompleteSet, Dependencies, Export, Exported, Fingerprint, Fixity, Header, Trust, Usage,
};

/// The interface of a module. Threads can share it.
///
/// A method that returns a `Vec` or a declaration decodes it anew at each call. An id of another
/// interface gives a meaningless answer, but no panic.
pub struct Interface {
    file: File,
    contents: OnceLock<Result<Contents>>,
    index: OnceLock<Index>,
}

impl Interface {
    /// Opens the bytes of a `.hi`, `.dyn_hi`, `.p_hi` or `.hi-boot` file.
    ///
    /// A file that is cut short or of an unknown series fails here. Other damage may show only when
    /// the damaged part is read; [`Interface::verify`] reads all.
    pub fn open(bytes: impl Into<Cow<'static, [u8]>>) -> Result<Interface> {
        let file = File::open(bytes.into())?;
        Ok(Interface { file, contents: OnceLock::new(), index: OnceLock::new() })
    }

    /// What is wired into GHC 9.6, and so declared in no file.
    ///
    /// Its module, exports and fixities are those of `GHC.Prim`, which has no file. Its declarations
    /// are of that module and of others, such as `Bool` of `GHC.Types` and `+` of
    /// `GHC.TypeNats`; no two have the same namespace and spelling. Of the tuples and sums, which
    /// follow one pattern, it declares only the boxed tuples of no component and of one.
    pub fn wired_in() -> &'static Interface {
        Interface::wired_in_format(0)
    }

    /// What is wired into the GHCs of this version's series, if their files can be read. It is laid
    /// out as [`Interface::wired_in`] is. That of 9.10 also declares the class `CSolo`.
    pub fn wired_in_for(version: Version) -> Option<&'static Interface> {
        Format::position(version).map(Interface::wired_in_format)
    }

    fn wired_in_format(position: usize) -> &'static Interface {
        static OPENED: [OnceLock<Interface>; FORMATS.len()] = [const { OnceLock::new() }; _];
        let bytes = FORMATS[position].wired_in;
        OPENED[position].get_or_init(|| Interface::open(bytes).expect("the bundled file is tested"))
    }

    /// The start of the file.
    pub fn header(&self) -> &Header {
        &self.file.header
    }

    /// The module that this is the interface of.
    pub fn module(&self) -> Module<'_> {
        self.module_of(self.file.header.module)
    }

    /// Resolves a module.
    pub fn module_of(&self, module: ModuleId) -> Module<'_> {
        self.file.module(module)
    }

    /// Resolves a name.
    pub fn name(&self, name: NameId) -> Name<'_> {
        self.file.name(name)
    }

    /// Resolves a string. One with a NUL or a surrogate, which only a literal can have, gives `�`.
    pub fn text(&self, text: Text) -> &str {
        self.file.text(text)
    }

    /// The code points of a string, exactly.
    pub fn code_points(&self, text: Text) -> impl Iterator<Item = u32> {
        self.file.code_points(text)
    }

    /// What lies below the module.
    pub fn dependencies(&self) -> Result<Dependencies> {
        self.file.dependencies()
    }

    /// What compiling the module read: by these, one can tell whether the file is up to date.
    pub fn usages(&self) -> Result<Vec<Usage>> {
        self.file.usages()
    }

    /// What the module exports.
    ///
    /// A file of GHC 9.10 does not say how a field of another module was declared. Such a field is
    /// given as an ordinary one, and the labels in its own module's declarations have the truth.
    pub fn exports(&self) -> Result<Vec<Export>> {
        let mut exports = self.file.exports()?;
        if !self.file.exports_bare_fields() {
            return Ok(exports);
        }
        let items = exports.iter_mut().flat_map(|export| match export {
            Export::Alone(item) => std::slice::from_mut(item),
            Export::Parent(_, items) => items,
        });
        for item in items {
            let Exported::Field(field) = item else { continue };
            let name = self.name(field.selector);
            if name.module == self.module()
                && let Some(Entry(offset)) = self.find(name.namespace, &name.spelling)?
            {
                *field = self.file.selected_field(offset)?;
            }
        }
        Ok(exports)
    }

    /// The hash of the exports, which [`Usage::HomeModule`] refers to.
    pub fn exports_hash(&self) -> Result<Fingerprint> {
        Ok(self.contents()?.exports_hash)
    }

    /// Whether compiling the module ran a splice.
    pub fn ran_splices(&self) -> Result<bool> {
        Ok(self.contents()?.ran_splices)
    }

    /// The fixities of the names that the module declares.
    pub fn fixities(&self) -> Result<Vec<Fixity>> {
        self.file.fixities(self.contents()?)
    }

    /// The module's `DEPRECATED` and `WARNING` pragmas, but for those of exports and instances.
    pub fn warnings(&self) -> Result<Vec<crate::Warning>> {
        self.file.warnings(self.contents()?)
    }

    /// The declaration that binds a name of this module, itself or as one of its constructors,
    /// methods or associated types. The selector of a field has a declaration of its own.
    pub fn find(&self, namespace: Namespace, spelling: &str) -> Result<Option<Entry>> {
        let contents = self.contents()?;
        let index = self.index.get_or_init(|| Index::new(&self.file, contents));
        Ok(index.find(&self.file, namespace, spelling))
    }

    /// The module of each name that it mentions, apart from the names that GHC knows by a key.
    #[doc(hidden)]
    pub fn modules_of_names(&self) -> impl Iterator<Item = ModuleId> {
        self.file.modules_of_names()
    }

    /// Each name that [`Interface::find`] finds, with its declaration, in the order of the file.
    pub fn binders(&self) -> Result<impl Iterator<Item = (NameId, Entry)>> {
        Ok(self.contents()?.binders.iter().map(|&(name, offset)| (name, Entry(offset))))
    }

    /// Each declaration, in the order of the file.
    pub fn entries(&self) -> Result<impl Iterator<Item = Entry>> {
        Ok(self.contents()?.binders.chunk_by(|a, b| a.1 == b.1).map(|chunk| Entry(chunk[0].1)))
    }

    /// Decodes a declaration.
    pub fn declaration(&self, entry: Entry) -> Result<Declaration> {
        self.file.declaration(entry.0)
    }

    /// The hash of a declaration and all that it depends on.
    pub fn declaration_hash(&self, entry: Entry) -> Result<Fingerprint> {
        self.file.declaration_hash(entry.0)
    }

    /// The instances of classes that the module declares.
    pub fn class_instances(&self) -> Result<Vec<ClassInstance>> {
        self.file.class_instances(self.contents()?)
    }

    /// The instances of families that the module declares.
    pub fn family_instances(&self) -> Result<Vec<FamilyInstance>> {
        self.file.family_instances(self.contents()?)
    }

    /// The module's `COMPLETE` pragmas.
    pub fn complete_sets(&self) -> Result<Vec<CompleteSet>> {
        Ok(self.contents()?.complete_sets.clone())
    }

    /// The module's documentation, if it was compiled with `-haddock`.
    pub fn documentation(&self) -> Result<Option<crate::Documentation>> {
        self.file.documentation(self.contents()?)
    }

    /// What Safe Haskell knows of the module.
    pub fn trust(&self) -> Result<Trust> {
        Ok(self.contents()?.trust)
    }

    /// Decodes all that the other methods can, documentation aside, so that none of them will fail.
    pub fn verify(&self) -> Result<()> {
        self.dependencies()?;
        self.usages()?;
        self.exports()?;
        self.fixities()?;
        self.class_instances()?;
        self.family_instances()?;
        self.entries()?.try_for_each(|entry| self.declaration(entry).map(drop))
    }

    fn contents(&self) -> Result<&Contents> {
        self.contents.get_or_init(|| self.file.contents()).as_ref().map_err(|&error| error)
    }
}

impl fmt::Debug for Interface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interface").field("module", &self.module()).finish_non_exhaustive()
    }
}
