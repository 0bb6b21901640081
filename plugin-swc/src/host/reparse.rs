//! Gives the steps the file as it was written, from its outline where that is enough.

use swc_core::common::{SourceFile, Spanned};
use swc_core::ecma::ast::Program;

use crate::host::outline::outline;
use crate::host::parse::parse;
use crate::options::Options;
use crate::source::compilation::Compilation;
use crate::source::diagnostics::Diagnostics;
use crate::source::file_name::File;
use crate::source::problems::Problem;
use crate::source::source_text::Source;

/// `steps` may run twice, and must change nothing if it reports an error.
pub fn with_source(
    host: &mut Program,
    text: &SourceFile,
    file: &File,
    options: &Options,
    steps: impl Fn(&mut Program, &Compilation),
) {
    let source = |comments| Source::new(&file.name, text, comments);
    let outline = outline(host, &source(Vec::new()), options);
    let mut compile_from = |code: &str| match parse(code, text.start_pos, &file.name) {
        Ok((program, comments)) => {
            let compilation = Compilation::new(&program, source(comments), file, options);
            steps(host, &compilation);
            compilation.diagnostics
        }
        Err(error) => {
            let diagnostics = Diagnostics::default();
            let problem = Problem::Unreadable(error.kind().msg().into_owned());
            diagnostics.report(error.span_lo(), problem);
            diagnostics
        }
    };
    // An error may come from what the outline left out, so only the whole text can confirm it.
    let from_outline = outline
        .map(|code| compile_from(&code))
        .filter(|it| it.count() == 0);
    from_outline
        .unwrap_or_else(|| compile_from(&text.src))
        .emit(&source(Vec::new()));
}
