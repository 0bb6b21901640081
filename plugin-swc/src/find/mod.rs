//! Annotations and `auto` become targets. Nothing is changed.

pub mod annotated_nodes;
pub mod attachments;
pub mod components;
pub mod inspected_elements;
pub mod isolation;
pub mod names;
pub mod other_jsx;
pub mod path_checks;
pub mod targets;
pub mod walk;
pub mod worklets;
