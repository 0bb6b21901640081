//! Pragmas, licences and triple-slash references count only at the top of a file, so they move from
//! its first statement to the code that we put above that.

use swc_core::common::comments::Comments;
use swc_core::common::{BytePos, DUMMY_SP, Span};
use swc_core::ecma::ast::{ModuleItem, Program};
use swc_core::plugin::proxies::PluginCommentsProxy;

use crate::source::ast::{directive, module_items, top_statements};
use crate::source::compilation::Compilation;
use crate::source::strings::is_line_break;

#[rustfmt::skip]
const ABOUT_THE_FILE: [&str; 18] = [
    "@jsx", "@flow", "@noflow", "@ts-nocheck", "@ts-check", "@jest-environment",
    "@vitest-environment", "@refresh", "@format", "@prettier", "@generated", "@file", "@module",
    "@license", "@preserve", "copyright", "spdx-", "ignore file",
];
#[rustfmt::skip]
const ABOUT_THE_NEXT_LINE: [&str; 14] = [
    "@trace", "@ts-expect-error", "@ts-types", "@deno-types", "@param", "@return", "@type",
    "@template", "$flow", "next-line", "ignore next", "-ignore", "__pure__", "__no_side_effects__",
];

/// Moves the header to a span of its own, for the new first statement.
pub fn lift_header(compilation: &Compilation, host_comments: Option<PluginCommentsProxy>) -> Span {
    // A directive stays first, and keeps the header.
    if top_statements(compilation.program)
        .next()
        .and_then(directive)
        .is_some()
    {
        return DUMMY_SP;
    }
    let source = &compilation.source;
    let shebang = source
        .text
        .split(is_line_break)
        .next()
        .filter(|it| it.starts_with("#!"));
    let first_token = source.next_token(source.start + BytePos(shebang.map_or(0, str::len) as u32));
    let count = source.comments.partition_point(|it| it.lo < first_token);
    let comments = source.comments.get(..count).unwrap_or_default();
    let first_own = comments.get(count_header(comments, first_token, compilation));
    let end = first_own.map_or(first_token, |it| it.lo);

    let leading = host_comments.take_leading(first_token).unwrap_or_default();
    let is_header = |span: Span| !span.is_dummy() && span.lo < end;
    let (header, own): (Vec<_>, Vec<_>) = leading.into_iter().partition(|it| is_header(it.span));
    if !own.is_empty() {
        host_comments.add_leading_comments(first_token, own);
    }
    if header.is_empty() {
        return DUMMY_SP;
    }
    let span = Span::dummy_with_cmt();
    host_comments.add_leading_comments(span.lo, header);
    span
}

/// The rest belong to the first statement.
fn count_header(comments: &[Span], first_token: BytePos, compilation: &Compilation) -> usize {
    let text_of = |span: &Span| compilation.source.slice(*span).to_ascii_lowercase();
    let texts: Vec<String> = comments.iter().map(text_of).collect();
    let first_item = module_items(compilation.program).first();
    let is_import =
        first_item.is_some_and(|it| it.as_module_decl().is_some_and(|it| it.is_import()));
    let after_pragmas = texts
        .iter()
        .rposition(|it| is_about_the_file(it))
        .map_or(0, |last| last + 1);
    let last_doc_block = texts.iter().rposition(|it| it.starts_with("/**"));
    let is_apart = |comment: &Span| {
        let lines = compilation
            .source
            .slice(Span::new(comment.hi, first_token))
            .split_inclusive('\n');
        lines
            .skip(1)
            .any(|line| line.ends_with('\n') && line.trim().is_empty())
    };
    let mut rest = texts.iter().zip(comments).enumerate().skip(after_pragmas);
    let first_own = rest.find(|(index, (text, span))| {
        let text = text.replace("@trace-file", "");
        ABOUT_THE_NEXT_LINE.iter().any(|word| text.contains(word))
            || (Some(*index) == last_doc_block && !is_import && !is_apart(span))
    });
    first_own.map_or(comments.len(), |(index, _)| index)
}

fn is_about_the_file(text: &str) -> bool {
    let is_reference = text
        .strip_prefix("///")
        .is_some_and(|rest| rest.trim_start().starts_with('<'));
    is_reference
        || text.starts_with("/*!")
        || text.starts_with("//!")
        || ABOUT_THE_FILE.iter().any(|word| text.contains(word))
}

/// Directives stay first.
pub fn prepend(host: &mut Program, prelude: Vec<ModuleItem>) {
    if let Some(script) = host.as_mut_script() {
        let at = script.body.iter().map_while(directive).count();
        (script.body).splice(at..at, prelude.into_iter().filter_map(ModuleItem::stmt));
    } else if let Some(module) = host.as_mut_module() {
        let directives = module.body.iter().map_while(|it| directive(it.as_stmt()?));
        let at = directives.count();
        module.body.splice(at..at, prelude);
    }
}
