//! Whether a JSX element is traced. Only its own tag can ask for that.

use swc_core::common::{BytePos, Span};

use crate::find::inspected_elements::find_inspected_elements;
use crate::find::names::{element_name, short_name};
use crate::find::path_checks::Reader;
use crate::find::search::Search;
use crate::find::sites::{create_site, own_tag};
use crate::find::targets::Origin;
use crate::source::ast::Element;
use crate::source::other_jsx::other_jsx_library;
use crate::source::problems::Problem;

pub fn exit_element(search: &mut Search, element: Element) {
    let span = element.span();
    let tag = own_tag(search, span, false).filter(|&at| can_wrap(search, span, at));
    let Some(attachment) = tag.and(search.attachments.get(span)) else {
        return;
    };
    let tag_name = element_name(element);
    let mut annotation = attachment.annotation.clone();
    (annotation.name).get_or_insert_with(|| short_name(&format!("<{tag_name}>")));
    let site = create_site(
        search,
        annotation,
        Reader::Element(span),
        span.lo,
        Origin::Own,
    );
    search
        .targets
        .elements
        .extend(site.map(|site| (span, site)));
}

/// If the element cannot be traced, says why at its tag.
fn can_wrap(search: &mut Search, element: Span, at: BytePos) -> bool {
    let compilation = search.compilation;
    let read = search.targets.inspected_elements.get_or_insert_with(|| {
        search.other_library = other_jsx_library(compilation);
        find_inspected_elements(compilation)
    });
    match (read.get(&element).cloned(), search.other_library) {
        (None, None) => return true,
        (None | Some(Problem::TestedByType(_)), Some(library)) => compilation
            .diagnostics
            .warn(at, Problem::NeedsReact(library)),
        (Some(guess @ Problem::TestedByType(_)), None) => compilation.diagnostics.warn(at, guess),
        (Some(problem), _) => compilation.diagnostics.report(at, problem),
    }
    false
}
