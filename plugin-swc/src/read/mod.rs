//! Tags and decorators become annotations.

pub mod annotation;
pub mod decorators;
pub mod grammar;
pub mod keep;
pub mod paths;
pub mod spelling;
pub mod tags;
