//! Reads GHC's interface (`.hi`) files: all that a type checker needs of a compiled module.
//!
//! ```
//! use tyfam_ghc_interface::{Declaration, Interface, Namespace, Type};
//!
//! let interface = Interface::open(std::fs::read("tests/modules/Shapes.hi")?)?;
//! assert_eq!(interface.module().name, "Shapes");
//! let entry = interface.find(Namespace::Value, "area")?.expect("it is declared");
//! let Declaration::Value(area) = interface.declaration(entry)? else { panic!("it is a value") };
//! let Type::Function { result, .. } = area.ty else { panic!("it is a function") };
//! let Type::Constructor(double, _) = *result else { panic!("it returns a number") };
//! assert_eq!(interface.name(double.name).to_string(), "GHC.Types.Double");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! - **Lazy.** [`Interface::open`] reads the header and the tables of strings and names. The first
//!   question about declarations or instances makes one pass that skips over them. A declaration is
//!   decoded when it is asked for. So is documentation. Unfoldings, rules and annotations never are.
//! - **Faithful.** The syntax is the file's: synonyms are not expanded, and casts are kept. It refers to
//!   strings and names by [`Text`] and [`NameId`], which the interface that gave them resolves.
//! - **Total.** Any bytes give a value or an [`Error`]. No allocation is sized by a length that the
//!   file merely claims, and syntax is nested at most [`MAX_DEPTH`] deep.
//! - **Self-contained.** GHC writes the names that it knows as bare keys, and leaves the things that are
//!   wired into it out of every file. Both are bundled: see [`Interface::wired_in`].
//!
//! It reads every patch release of GHC 9.6 and 9.10: see [`versions`]. The header of a file chooses its
//! format, and both give the same syntax. Where they name a thing differently, [`Name`] says how.

mod declarations;
mod decoder;
mod error;
mod index;
mod interface;
mod names;
mod summary;
mod types;

pub use declarations::{
    AssociatedType, Axiom, Branch, Class, ClassBody, ClassInstance, Constructor, Constructors,
    Data, DataInstance, Declaration, Dependency, Family, FamilyFlavour, FamilyInstance, Formula,
    Method, MethodDefault, Overlap, PatternFunction, PatternSynonym, RecordParent, Representation,
    SourceBang, Strictness, Synonym, Unpackedness, Value, ValueDetails,
};
pub use decoder::{VERSION, versions};
pub use error::{Error, Version};
pub use index::Entry;
pub use interface::Interface;
pub use names::{FieldLabel, Module, ModuleId, Name, NameId, Namespace, OccName, Text};
pub use summary::{
    Associativity, CompleteSet, Dependencies, Documentation, Export, Exported, Fingerprint, Fixity,
    Header, HomeModule, Safety, SourceKind, Trust, Usage, Warning,
};
pub use types::{
    Argument, Arguments, Arrow, Binder, Coercion, CoercionBinder, Literal, MAX_DEPTH, Parameter,
    Provenance, Role, Selector, Side, Specificity, TupleSort, TyCon, TyConBinder, TyConSort, Type,
    TypeBinder, Visibility,
};
