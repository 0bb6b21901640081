//! Annotations and `auto` become targets. Nothing is changed.

pub mod annotated_nodes;
pub mod attachments;
pub mod calls;
pub mod components;
pub mod elements;
pub mod functions;
pub mod inspected_elements;
pub mod isolation;
pub mod names;
pub mod owners;
pub mod path_checks;
pub mod regions;
pub mod search;
pub mod sites;
pub mod statement_names;
pub mod statements;
pub mod targets;
pub mod walk;
pub mod worklets;
