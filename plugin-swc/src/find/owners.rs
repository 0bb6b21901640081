//! Classes and object literals, which pass their name and annotation on to their members.

use swc_core::ecma::ast::Ident;

use crate::find::annotated_nodes::wrapped_function;
use crate::find::components::is_component_class;
use crate::find::search::{Membership, Search};
use crate::find::sites::own_tag;
use crate::read::decorators::decorators_of;
use crate::source::ast::Node;
use crate::source::members::{Kind, Member, MemberKey};
use crate::source::problems::Problem;

pub fn enter_owner<'b>(
    search: &mut Search,
    node: Node,
    id: Option<&Ident>,
    members: impl Iterator<Item = Member<'b>>,
) {
    let owner = node.span();
    let attachment = search.attachments.get(owner);
    // The name of the owner's annotation stands in for the owner's own.
    let compiled = attachment.filter(|attachment| attachment.runtime_decorators.is_empty());
    let custom = compiled.and_then(|attachment| attachment.annotation.name.clone());
    let name = custom.or_else(|| search.names.of_owner(owner, id));
    let is_component = matches!(node, Node::Class(class) if is_component_class(class));
    if let Node::Class(class) = node {
        (search.targets.decorators_by_class)
            .insert(owner, decorators_of(class, search.compilation));
    }
    let mut has_functions = false;
    for member in members {
        search.names.bind_member(member, name.as_ref());
        let Some(function) = wrapped_function(member.value) else {
            continue;
        };
        has_functions |= !search
            .isolated
            .get(&function.span)
            .is_some_and(|it| it.is_certain);
        let membership = Membership {
            owner,
            is_render: is_component
                && search.compilation.source.slice(member.key.span()) == "render",
            can_be_wrapped: matches!(member.key, MemberKey::Public(_))
                && !matches!(member.kind, Kind::Field | Kind::Constructor),
        };
        search.memberships.insert(function.span, membership);
    }
    if let Some(at) = own_tag(search, owner, false).filter(|_| !has_functions) {
        search
            .compilation
            .diagnostics
            .report(at, Problem::NoMembers);
    }
}
