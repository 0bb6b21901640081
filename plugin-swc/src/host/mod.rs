//! Parsing the source again, and locating targets in the host's tree.

pub mod anchors;
pub mod locate;
pub mod outline;
pub mod parse;
pub mod reparse;
