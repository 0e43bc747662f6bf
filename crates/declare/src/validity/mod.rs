//! The rules that well-kinded classes, instances and foreign declarations must also obey.

pub mod classes;
pub mod foreign;
pub mod instances;
