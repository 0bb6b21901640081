//! The file being compiled: its text, tree, scopes, imports and diagnostics.

pub mod ast;
pub mod compilation;
pub mod diagnostics;
pub mod file_name;
pub mod imports;
pub mod members;
pub mod other_jsx;
pub mod packages;
pub mod problems;
pub mod references;
pub mod scopes;
pub mod sorting;
pub mod source_text;
pub mod strings;
