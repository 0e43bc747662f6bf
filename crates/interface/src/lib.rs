//! What a module offers to those that import it, whoever produced it: the type checker, the reader
//! of GHC's files, or the bundled library.
//!
//! - An [`Interface`] is immutable, `Send + Sync`, and tied to no store.
//! - It decodes each part when that is first asked for, so an importer pays for what it uses.
//! - A [`Name`] is a unit, a module, a namespace and a spelling, as in GHC. Its number depends on
//!   which thread met it first, so no result may depend on the order or the hash of names.
//!
//! ```
//! use tyfam_interface::{Export, Exports, Interface, Names, Namespace, Parts};
//!
//! let names = Names::default();
//! let module = names.module("main", "Answer");
//! let answer = names.name(module, Namespace::Value, "answer");
//! let exports = Exports::new(vec![Export::plain(&names, answer, None)], false);
//! let interface = Interface::complete(module, Parts { exports: exports.into(), ..Parts::default() });
//! assert_eq!(interface.exports().named(Namespace::Value, "answer").count(), 1);
//! ```

mod declarations;
mod exports;
mod fingerprint;
mod instances;
mod interface;
mod names;
mod outline;
mod pragmas;
mod sight;
mod sorts;
mod types;

pub use declarations::{
    Associated, Body, Class, Constructor, Data, DataSort, Declaration, Entity, Equation, Equations,
    Family, Field, FunDep, Method, PatternSynonym, Role, Storage, Synonym,
};
#[doc(hidden)]
pub use exports::Traits;
pub use exports::{Export, ExportSort, Exports, Label};
pub use fingerprint::Fingerprint;
pub use instances::{
    ClassInstance, DataInstance, Instance, InstanceBody, InstanceId, InstanceKey, Overlap,
};
pub use interface::{Contents, Damage, Dependencies, Interface, Modules, Parts};
#[doc(hidden)]
pub use interface::{FamilyKeys, OtherRelease, Owners};
#[doc(hidden)]
pub use names::Rows;
pub use names::{ModuleName, Name, Names};
#[doc(hidden)]
pub use pragmas::Pragmas;
pub use pragmas::{Deprecation, Minimal};
#[doc(hidden)]
pub use sight::{ModuleNames, Sight};
pub use sorts::{Fixity, Sort};
pub use tyfam_release::Namespace;
pub use types::{Node, Type, Types, Var, VarDecl, Visibility};
