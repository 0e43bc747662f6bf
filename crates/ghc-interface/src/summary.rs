//! What a file says of its module as a whole.

use std::fmt;

use crate::error::Version;
use crate::names::{FieldLabel, ModuleId, NameId, OccName, Text};
use crate::types::TyCon;

/// An MD5 digest, most significant byte first. It prints in hexadecimal, as GHC prints it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(pub u128);

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

/// The start of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// The GHC that wrote it.
    pub version: Version,
    /// How the module was built: empty, or a tag such as `dyn` or `p`.
    pub way: String,
    /// Of the bytes of the source file, before any preprocessing by GHC.
    pub source_hash: Fingerprint,
    /// The module.
    pub module: ModuleId,
    /// What sort of source it is of.
    pub source_kind: SourceKind,
    /// Of the whole interface.
    pub interface_hash: Fingerprint,
    /// Of all that importers depend on.
    pub abi_hash: Fingerprint,
    /// Of the flags that the module was compiled with, but for those of optimisation.
    pub flags_hash: Fingerprint,
    /// Whether it has orphan instances or rules.
    pub has_orphans: bool,
    /// Whether it has instances of families.
    pub has_family_instances: bool,
}

/// The sorts of source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceKind {
    /// `.hs`.
    Module,
    /// `.hs-boot`.
    Boot,
    /// `.hsig`.
    Signature,
}

/// An item of the exports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Export {
    /// A name with no parent.
    Alone(Exported),
    /// A type or class, and those of its parts that are exported. It is exported itself only if it
    /// is the first of them.
    Parent(NameId, Vec<Exported>),
}

/// An exported thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exported {
    /// Anything but a field.
    Name(NameId),
    /// A field.
    Field(FieldLabel),
}

/// `infixl 6 +`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    /// A name that the module declares.
    pub name: OccName,
    /// From 0 to 9.
    pub precedence: i8,
    /// To which side it groups.
    pub associativity: Associativity,
}

/// A `DEPRECATED` or `WARNING` pragma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// What it is about, if not the whole module.
    pub name: Option<OccName>,
    /// Whether it says `WARNING`.
    pub is_warning: bool,
    /// The category after `in`.
    pub category: Option<Text>,
    /// Its lines.
    pub lines: Vec<Text>,
}

/// To which side an operator groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `infixl`.
    Left,
    /// `infixr`.
    Right,
    /// `infix`.
    None,
}

/// What lies below a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependencies {
    /// The modules that it imports from the units that were built with it.
    pub direct_modules: Vec<HomeModule>,
    /// The other units that it imports from.
    pub direct_units: Vec<Text>,
    /// The units of its plugins.
    pub plugin_units: Vec<Text>,
    /// The units that must be trusted for it to be safe.
    pub trusted_units: Vec<Text>,
    /// The signatures below it.
    pub signatures: Vec<Text>,
    /// The boot files below it.
    pub boot_modules: Vec<HomeModule>,
    /// All the modules below it that have orphans.
    pub orphan_modules: Vec<ModuleId>,
    /// All the modules below it that have instances of families.
    pub family_instance_modules: Vec<ModuleId>,
}

/// A module of a unit that was built with this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HomeModule {
    /// The id of its unit.
    pub unit: Text,
    /// Its name.
    pub name: Text,
    /// Whether its boot file is meant.
    pub boot: bool,
}

/// Something that compiling the module read, as it was then.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Usage {
    /// A module of an installed unit.
    PackageModule {
        /// The module.
        module: ModuleId,
        /// Its [`Header::abi_hash`].
        abi_hash: Fingerprint,
        /// Whether it was imported with `safe`.
        safe: bool,
    },
    /// A module that was built with this one.
    HomeModule {
        /// Its name.
        name: Text,
        /// The id of its unit.
        unit: Text,
        /// Its [`Header::abi_hash`].
        abi_hash: Fingerprint,
        /// The hash of its exports, if it was imported directly.
        exports_hash: Option<Fingerprint>,
        /// What was used of it.
        entities: Vec<(OccName, Fingerprint)>,
        /// Whether it was imported with `safe`.
        safe: bool,
    },
    /// A file that was included, that a splice declared, or whose code a splice ran.
    File {
        /// Its path, from where GHC ran.
        path: String,
        /// Of its bytes.
        hash: Fingerprint,
        /// How GHC describes it.
        label: Option<String>,
    },
    /// A signature that was merged into this one.
    MergedRequirement {
        /// The signature.
        module: ModuleId,
        /// Its [`Header::abi_hash`].
        abi_hash: Fingerprint,
    },
    /// A module that was built with this one, and whose code a splice ran.
    HomeInterface {
        /// Its name.
        name: Text,
        /// The id of its unit.
        unit: Text,
        /// Its [`Header::interface_hash`].
        interface_hash: Fingerprint,
    },
}

/// What Safe Haskell knows of a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trust {
    /// What it declares, or was found to be.
    pub safety: Safety,
    /// Whether it is safe only if its own unit is trusted.
    pub needs_own_unit: bool,
}

/// The modes of Safe Haskell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Safety {
    /// It declares none, and was not found safe.
    None,
    /// `Unsafe`.
    Unsafe,
    /// `Trustworthy`.
    Trustworthy,
    /// `Safe`.
    Safe,
    /// It declares none, and was found safe.
    Inferred,
}

/// A `COMPLETE` pragma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CompleteSet {
    /// The constructors and pattern synonyms.
    pub constructors: Vec<NameId>,
    /// The type after `::`.
    pub ty: Option<TyCon>,
}

/// A module's comments in Haddock's markup, without the marks that start them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Documentation {
    /// That of the module itself.
    pub header: Option<String>,
    /// Those of its names. A name may have several.
    pub declarations: Vec<(NameId, String)>,
    /// Those on the parts of a signature, each with its position from 0. The result comes last.
    pub arguments: Vec<(NameId, u32, String)>,
}
