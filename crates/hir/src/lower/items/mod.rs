//! The declarations that hold both types and terms, and the order that they are lowered in.

// Each module uses only those above it.
mod advice;
mod boot;
mod foreign;
mod pragmas;

mod classes;

mod instances;

mod type_groups;

mod top_level;
