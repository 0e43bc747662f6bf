//! What only programs written against tyfam's first release use. tyfam itself lowers each module
//! apart from the others, with [`resolve`](crate::resolve()).

mod library;
mod resolver;

pub use resolver::{Interface, Lowered, Resolver};
