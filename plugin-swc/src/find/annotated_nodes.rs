//! What an annotation means when it stands before something other than the target itself.

use crate::source::ast::{Call, Func, Node, as_member, dotted_name};

/// Calls whose result is not the function that they are given, nor a wrapper of it.
const SCHEDULERS: [&str; 5] = [
    "setTimeout",
    "setInterval",
    "setImmediate",
    "requestAnimationFrame",
    "requestIdleCallback",
];

#[derive(Default)]
pub struct AnnotatedNodes<'a> {
    /// More than one where a call holds several functions.
    pub nodes: Vec<Node<'a>>,
    pub through_call: bool,
}

pub fn annotated_nodes(node: Node) -> AnnotatedNodes {
    let mut annotated = AnnotatedNodes::default();
    match node {
        Node::Holder(Some(value)) => return annotated_nodes(Node::of(value)),
        Node::Holder(None) => {}
        Node::Call(_) => {
            annotated.through_call = true;
            add_functions_in(node, &mut annotated.nodes);
        }
        _ => annotated.nodes.push(node),
    }
    annotated
}

/// The function literals among a call's arguments and in the chain of calls that leads to it.
fn add_functions_in<'a>(node: Node<'a>, found: &mut Vec<Node<'a>>) {
    match node {
        Node::Function(_) => found.push(node),
        Node::Call(call) => {
            let mut callee = call.callee;
            while let Some(member) = callee.and_then(as_member) {
                callee = Some(&member.obj);
            }
            for part in callee.map(Node::of).into_iter().chain(call.values()) {
                add_functions_in(part, found);
            }
        }
        _ => {}
    }
}

/// The function that a value is, or that it wraps as `memo(forwardRef(…))` does. Unlike `annotated_nodes`, it
/// stops at `items.map(…)`, whose result has nothing to do with the callback.
pub fn wrapped_function(node: Node) -> Option<Func> {
    let Node::Call(call) = node else {
        return node.function().filter(|function| !function.is_signature());
    };
    let mut wrapped = call.values().filter_map(wrapped_function);
    let only = wrapped.next()?;
    (is_wrapper(call) && wrapped.next().is_none()).then_some(only)
}

fn is_wrapper(call: Call) -> bool {
    let callee = call.callee.filter(|_| !call.is_new).and_then(dotted_name);
    callee.is_some_and(|callee| {
        let name = callee.strip_prefix("React.").unwrap_or(&callee);
        !name.contains('.') && !SCHEDULERS.contains(&callee.as_str())
    })
}
