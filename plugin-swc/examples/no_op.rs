//! A plugin that does nothing: what any SWC plugin costs, for benchmarks to compare with.

use swc_core::ecma::ast::Program;
use swc_core::plugin::{metadata::TransformPluginProgramMetadata, plugin_transform};

#[plugin_transform]
pub fn no_op(program: Program, _: TransformPluginProgramMetadata) -> Program {
    program
}
