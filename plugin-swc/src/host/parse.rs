//! Parses the source again, at the host's own positions. The host does not say what syntax it took
//! the file for, so the likeliest for the file's name is tried first.

use swc_core::common::comments::SingleThreadedComments;
use swc_core::common::{BytePos, Span};
use swc_core::ecma::ast::{EsVersion, Program};
use swc_core::ecma::parser::error::Error;
use swc_core::ecma::parser::{EsSyntax, Lexer, Parser, StringInput, Syntax, TsSyntax};

use crate::source::file_name::{extension, is_typescript};
use crate::source::sorting::sorted;
use crate::source::source_text::advance;

/// The tree, and its comments in the order of the text.
pub type Parsed = (Program, Vec<Span>);

pub fn parse(text: &str, start: BytePos, name: &str) -> Result<Parsed, Error> {
    let [likeliest, others @ ..] = match extension(name) {
        "tsx" => [typescript(true), typescript(false), javascript()],
        _ if is_typescript(name) => [typescript(false), typescript(true), javascript()],
        _ => [javascript(), typescript(true), typescript(false)],
    };
    let input = StringInput::new(text, start, advance(start, text, ""));
    parse_as(&input, likeliest).or_else(|error| {
        let mut attempts = others.into_iter();
        let parsed = attempts.find_map(|syntax| parse_as(&input, syntax).ok());
        parsed.ok_or(error)
    })
}

fn parse_as(input: &StringInput, syntax: Syntax) -> Result<Parsed, Error> {
    let comments = SingleThreadedComments::default();
    let lexer = Lexer::new(syntax, EsVersion::EsNext, input.clone(), Some(&comments));
    // The errors that the parser gets past are the host's to report.
    let program = Parser::new_from(lexer).parse_program()?;
    let (leading, trailing) = comments.borrow_all();
    let all = leading.values().chain(trailing.values()).flatten();
    let mut spans = sorted(all.map(|comment| comment.span));
    spans.dedup();
    Ok((program, spans))
}

fn javascript() -> Syntax {
    Syntax::Es(EsSyntax {
        jsx: true,
        decorators: true,
        decorators_before_export: true,
        export_default_from: true,
        import_attributes: true,
        allow_super_outside_method: true,
        allow_return_outside_function: true,
        auto_accessors: true,
        explicit_resource_management: true,
        ..EsSyntax::default()
    })
}

fn typescript(tsx: bool) -> Syntax {
    Syntax::Typescript(TsSyntax {
        tsx,
        decorators: true,
        no_early_errors: true,
        ..TsSyntax::default()
    })
}
