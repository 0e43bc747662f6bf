//! The lowered form of a module.
//!
//! Every binder has an id of its own, so the type checker needs no scopes. A part that could not be
//! parsed or resolved is `Missing`, and its error has already been reported.

mod bindings;
mod declarations;
mod expressions;
mod identity;
mod module;
mod patterns;
mod schema;
mod splices;
mod types;

pub use bindings::*;
pub use declarations::*;
pub use expressions::*;
pub use identity::*;
pub use module::*;
pub use patterns::*;
#[doc(hidden)]
pub use schema::Schema;
#[doc(hidden)]
pub use splices::*;
pub use types::*;
