//! The SWC plugin. It takes the steps of plugin-babel, in the same folders and files. The tree that a
//! host passes has lost its types, its decorators and often its comments, so targets are found in
//! a second parse of the source, and then located in the host's tree by position.

mod files;
mod find;
mod globs;
mod host;
mod options;
mod read;
mod rewrite;
mod source;
mod strip;
mod transform;

use swc_core::common::errors::HANDLER;
use swc_core::common::{SourceMapper, Spanned};
use swc_core::ecma::ast::Program;
use swc_core::plugin::metadata::{
    TransformPluginMetadataContextKind as Context, TransformPluginProgramMetadata,
};
use swc_core::plugin::plugin_transform;

use crate::files::{is_included, may_hold_work};
use crate::host::reparse::with_source;
use crate::options::Options;
use crate::rewrite::linkage::is_already_traced;
use crate::source::file_name::File;
use crate::source::problems::Problem;
use crate::transform::transform;

#[plugin_transform]
pub fn tracemark(mut program: Program, host: TransformPluginProgramMetadata) -> Program {
    if let Err(problem) = run(&mut program, &host) {
        HANDLER.with(|handler| handler.err(&format!("tracemark: {problem}")));
    }
    program
}

fn run(program: &mut Program, host: &TransformPluginProgramMetadata) -> Result<(), Problem> {
    let options = Options::read(
        host.get_transform_plugin_config().as_deref(),
        host.get_context(&Context::Env).as_deref(),
    )?;
    let file = File::new(
        host.get_context(&Context::Filename).as_deref(),
        host.get_context(&Context::Cwd).as_deref(),
        options.root.as_deref(),
    );
    // On the server, Turbopack swaps a `'use client'` file for a stub with no position.
    let start = program.span_lo();
    if start.is_dummy() || !is_included(&file.name, &options) {
        return Ok(());
    }
    let source_file = host.source_map.lookup_char_pos(start).file;
    if may_hold_work(&source_file.src, &options) && !is_already_traced(program, &source_file.src) {
        with_source(
            program,
            &source_file,
            &file,
            &options,
            |program, compilation| transform(program, compilation, host),
        );
    }
    Ok(())
}
