//! Whether a function is traced: by its own tag, its owner's, the file's or `auto`.

use swc_core::common::{BytePos, Spanned};

use crate::find::attachments::Attachment;
use crate::find::components::is_component_or_hook;
use crate::find::names::FunctionName;
use crate::find::path_checks::Reader;
use crate::find::search::{Membership, Search};
use crate::find::sites::{create_site, own_tag};
use crate::find::targets::{FunctionTarget, Origin};
use crate::options::Auto;
use crate::read::annotation::Annotation;
use crate::source::ast::{Body, Func};
use crate::source::members::Member;

/// `method` is given where the function is one.
pub fn exit_function(search: &mut Search, function: Func, method: Option<Member>) {
    let body = match function.body {
        Body::Block(block) => block.span,
        Body::Value(value) => value.span(),
        Body::Missing => return,
    };
    let span = function.span;
    let membership = search.memberships.get(&span).copied();
    let owner = membership.and_then(|it| search.attachments.get(it.owner));
    let is_owner_ignored = owner.is_some_and(|owner| owner.ignored);
    let direct = own_tag(search, span, is_owner_ignored).is_some();
    let attachment = search.attachments.get(span);
    let is_left_out =
        |attachment: &Attachment| attachment.ignored || !attachment.runtime_decorators.is_empty();
    if is_owner_ignored || search.region.isolation.is_some() || attachment.is_some_and(is_left_out)
    {
        return;
    }
    let mut site = None;
    if direct || !search.measured.contains(&span) {
        let at = method.map_or(span.lo, |method| method.key.span().lo);
        let request = request_for(search, function, at, membership, direct);
        site = request
            .and_then(|(it, origin)| create_site(search, it, Reader::Function(span), at, origin));
        if site.is_none() {
            return;
        }
    }
    let kind = method.map(|method| method.kind);
    search.targets.functions.push(FunctionTarget {
        span,
        body,
        kind,
        site,
    });
}

/// The options of a function, if its own tag, its owner's, the file's or `auto` asks for it.
fn request_for(
    search: &Search,
    function: Func,
    at: BytePos,
    membership: Option<Membership>,
    direct: bool,
) -> Option<(Annotation, Origin)> {
    let auto = search.compilation.options.auto;
    let file_annotation = search.tags.file_annotation.as_ref();
    let attachment = search.attachments.get(function.span);
    let owner = membership.and_then(|it| search.attachments.get(it.owner));
    let is_asked_for = direct || owner.is_some_and(|owner| owner.at.is_some());
    let is_wrapped = membership.is_some_and(|it| it.can_be_wrapped)
        && owner.is_some_and(|owner| !owner.runtime_decorators.is_empty());
    let is_candidate =
        !search.region.ignored && !is_wrapped && (file_annotation.is_some() || auto != Auto::Off);
    if !is_asked_for && !is_candidate {
        return None;
    }

    let through_call = attachment.is_some_and(|attachment| attachment.through_call);
    let FunctionName { name, identifier } = search.names.of_function(function, at, through_call);
    let from_file = file_annotation.filter(|_| is_asked_for || identifier.is_some());
    let holds_react_code = search.react_code > search.region.react_code_before;
    let is_named = identifier.is_some();
    let is_react = membership.is_some_and(|it| it.is_render)
        || identifier.is_some_and(|it| is_component_or_hook(&it, holds_react_code));
    let by_auto = auto == Auto::All
        || (auto == Auto::Named && is_named)
        || (auto == Auto::Components && is_react);
    if !is_asked_for && from_file.is_none() && !by_auto {
        return None;
    }

    let mut annotation = from_file.cloned().unwrap_or_default();
    owner.inspect(|owner| annotation.assign(&owner.annotation));
    annotation.name = Some(name);
    attachment.inspect(|attachment| annotation.assign(&attachment.annotation));
    let origin = match is_asked_for || from_file.is_some() {
        true if direct => Origin::Own,
        true => Origin::Inherited,
        false => Origin::Auto,
    };
    Some((annotation, origin))
}
