//! Parsing again is most of the plugin's cost. Where only comments can ask for work, the bodies of
//! the functions that no tag is near are blanked out first, which leaves every position as it is.

use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::find::isolation::may_isolate;
use crate::options::{Auto, Options};
use crate::read::spelling::{after_tags, mentions_tag};
use crate::source::ast::{Func, Node, module_items};
use crate::source::imports::is_module_statement;
use crate::source::source_text::Source;

/// None where some step needs to see inside every function.
pub fn outline(host: &Program, source: &Source, options: &Options) -> Option<String> {
    let text = source.text;
    // In a file with neither `import` nor `export`, any line may show what kind of module it is.
    let mut declarations = module_items(host)
        .iter()
        .filter_map(ModuleItem::as_module_decl);
    let is_written = |it: &ModuleDecl| is_module_statement(it) && !it.span().is_dummy();
    if options.auto != Auto::Off
        || !declarations.any(is_written)
        || text.contains("tracemark")
        || text.contains("mock")
        || may_isolate(text)
        || after_tags(text).any(|rest| rest.starts_with("-f") || rest.starts_with("-F"))
    {
        return None;
    }

    let mut blanker = Blanker {
        text: String::with_capacity(text.len()),
        copied: source.start,
        item: Span::default(),
        source,
    };
    for item in module_items(host) {
        let (previous_end, span) = (blanker.item.hi, item.span());
        // A tag before an overload is meant for the function that follows.
        if span.lo >= previous_end && !span.is_dummy() && !is_overload(item) {
            blanker.item = span;
            if !mentions_tag(source.slice(span.with_lo(previous_end))) {
                item.visit_with(&mut blanker);
            }
        }
    }
    Some(blanker.text + source.after(blanker.copied))
}

fn is_overload(item: &ModuleItem) -> bool {
    Node::of_item(item)
        .function()
        .is_some_and(Func::is_signature)
}

struct Blanker<'a> {
    text: String,
    /// How far `text` has got in the source.
    copied: BytePos,
    item: Span,
    source: &'a Source<'a>,
}

impl Visit for Blanker<'_> {
    noop_visit_type!();

    fn visit_function_body(&mut self, body: &FunctionBody) {
        let (start, code) = (body.span.lo + BytePos(1), self.source.slice(body.span));
        if let Some(inside) = code.strip_prefix('{').and_then(|it| it.strip_suffix('}'))
            && self.item.contains(body.span)
            && self.copied < start
        {
            self.text += self.source.slice(Span::new(self.copied, start));
            self.text += &" ".repeat(inside.len());
            self.copied = body.span.hi - BytePos(1);
        }
    }
}
