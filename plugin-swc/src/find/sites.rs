//! From an annotation to a site, in the same way for every kind of target.

use swc_core::common::{BytePos, Span};

use crate::find::path_checks::Reader;
use crate::find::search::Search;
use crate::find::targets::{Origin, Site};
use crate::options::Options;
use crate::read::annotation::Annotation;
use crate::source::problems::Problem;

/// The node's own `@trace`, if it applies. If it cannot, and is not ignored, that is an error.
pub fn own_tag(search: &mut Search, node: Span, is_owner_ignored: bool) -> Option<BytePos> {
    let attachment = search.attachments.get(node)?;
    if attachment.ignored || is_owner_ignored {
        search
            .targets
            .decorators
            .extend(&attachment.runtime_decorators);
        return None;
    }
    let at = attachment.at?;
    let problem = match search.region.isolation {
        Some(reason) => Problem::Isolated(reason.to_string()),
        None if attachment.runtime_decorators.is_empty() => return Some(at),
        None => Problem::TracedTwice,
    };
    search.compilation.diagnostics.report(at, problem);
    None
}

/// Checks the paths in every build, but gives a site only where it is to be traced.
pub fn create_site(
    search: &Search,
    mut own: Annotation,
    reader: Reader,
    at: BytePos,
    origin: Origin,
) -> Option<Site> {
    search.paths.check(&mut own, reader);
    let Options {
        enabled,
        throttle,
        defaults,
        ..
    } = search.compilation.options;
    let mut annotation = Annotation {
        awaits: defaults.awaits,
        min: defaults.min,
        sample: defaults.sample,
        track: defaults.track.clone(),
        group: defaults.group.clone(),
        color: defaults.color.clone(),
        ..Annotation::default()
    };
    annotation.assign(&own);
    (*enabled || own.keep == Some(true)).then_some(Site {
        annotation,
        at,
        direct: origin == Origin::Own && matches!(reader, Reader::Function(_)),
        auto: origin == Origin::Auto,
        throttled: origin == Origin::Auto && *throttle,
    })
}
