//! What a production build removes.

pub mod calls;
pub mod decorators;
pub mod effects;
pub mod markers;
pub mod unused_imports;
