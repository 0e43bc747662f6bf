//! A release of GHC as a value: all that differs from one series to the next, but for the format of
//! its interface files.
//!
//! ```
//! use tyfam_release::{Extensions, Release};
//!
//! let release: Release = "9.10.2".parse().expect("tyfam knows the series");
//! assert_eq!(release, Release::GHC_9_10);
//! assert!(Extensions::of(release).with_flag("GHC2024").is_some());
//! assert!(Extensions::of(Release::GHC_9_6).with_flag("GHC2024").is_none());
//! ```
//!
//! - **No other crate compares versions.** It asks the [`Release`] for a name, an extension or a rule.
//! - **No other crate spells a module of GHC's libraries.** It names a [`Known`] entity.
//! - **A series is one release.** 9.6.1 and 9.6.7 have one language and one format.

// Each module uses only those above it.
mod extension;
mod known;
mod rules;
mod warning;

mod editions;
mod tuples;

mod description;

mod ghc_9_10;
mod ghc_9_6;

mod release;

mod extensions;
mod warning_flags;

pub use extension::Extension;
pub use extensions::Extensions;
pub use known::{Known, Namespace};
pub use release::{Release, UnknownRelease};
#[doc(hidden)]
pub use {
    known::{Home, Module, PRELUDE},
    rules::Rules,
    tuples::{Tuple, TuplePart},
    warning::{Warning, WarningSet},
    warning_flags::{DEPRECATED_EXTENSIONS, GROWING_MODULES, LIBRARY_CATEGORIES, WarningFlags},
};
