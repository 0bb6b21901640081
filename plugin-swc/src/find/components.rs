//! What `auto: "components"` takes for a React component or hook.

use swc_core::ecma::ast::{CallExpr, Class};

use crate::source::ast::last_name;

fn is_hook_name(name: &str) -> bool {
    let rest = name.strip_prefix("use").unwrap_or_default();
    rest.starts_with(|next: char| next.is_ascii_uppercase() || next.is_ascii_digit())
}

/// A call of `createElement` or of a hook.
pub fn is_react_call(call: &CallExpr) -> bool {
    let name = call.callee.as_expr().and_then(|callee| last_name(callee));
    name.is_some_and(|name| name == "createElement" || is_hook_name(name))
}

pub fn is_component_class(class: &Class) -> bool {
    let base = class.super_class.as_deref().and_then(last_name);
    matches!(base, Some("Component" | "PureComponent"))
}

/// A capital alone is not enough: `GET` is a route handler.
pub fn is_component_or_hook(identifier: &str, holds_react_code: bool) -> bool {
    let is_capital = identifier.starts_with(|first: char| first.is_ascii_uppercase());
    is_hook_name(identifier) || (holds_react_code && (is_capital || identifier == "default"))
}
