//! Targets become calls of the runtime, with the imports that those need.

pub mod builders;
pub mod declarations;
pub mod elements;
pub mod functions;
pub mod guard;
pub mod header;
pub mod hooks;
pub mod linkage;
mod reserved_names;
pub mod resources;
pub mod runtime_imports;
pub mod site_literals;
pub mod statement_steps;
pub mod statements;
pub mod suspensions;
mod throttling;
pub mod walk;
