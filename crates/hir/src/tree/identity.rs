//! What names and modules are known by.

/// An identifier or an operator.
pub type Name = smol_str::SmolStr;

/// A module of one run. Module 0 stands for all that come from interfaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);
