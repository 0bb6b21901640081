//! The calls whose callbacks matter: `measure` and `jest.mock`.

use crate::find::search::Search;
use crate::read::keep::has_keep_option;
use crate::source::ast::{Call, Node, dotted_name};

pub fn enter_call(search: &mut Search, call: Call) {
    let callbacks = || call.values().filter_map(Node::function);
    let (Some(first), Some(callee)) = (callbacks().next(), call.callee) else {
        return;
    };
    for callback in callbacks() {
        search.names.visit_callback(callback, call);
    }
    search.targets.has_mock_factory |= dotted_name(callee).as_deref() == Some("jest.mock");
    let is_kept = search.compilation.options.enabled || has_keep_option(call.args.get(2));
    if is_kept
        && first.is_async
        && !first.is_generator
        && search.compilation.refers_to(callee, "measure")
    {
        search.measured.insert(first.span);
    }
}
