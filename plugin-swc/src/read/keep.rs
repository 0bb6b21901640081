//! `keep: true` in code, which has to be a literal, as the build decides by it.

use swc_core::ecma::ast::{Expr, ExprOrSpread, Lit};

use crate::source::ast::{plain, unwrap};
use crate::source::members::key_name;

pub fn has_keep_option(options: Option<&ExprOrSpread>) -> bool {
    let Some(Expr::Object(options)) = options.and_then(plain).map(unwrap) else {
        return false;
    };
    let mut entries = (options.props.iter()).filter_map(|it| it.as_prop()?.as_key_value());
    entries.any(|it| is_true(&it.value) && key_name(&it.key).as_deref() == Some("keep"))
}

pub fn is_true(value: &Expr) -> bool {
    matches!(unwrap(value), Expr::Lit(Lit::Bool(it)) if it.value)
}
