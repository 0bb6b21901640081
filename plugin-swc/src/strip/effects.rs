use swc_core::ecma::ast::*;

use crate::rewrite::builders::{array, object};
use crate::source::ast::unwrap;

/// The parts of an unused value that must still run, in order. A property read may be a getter.
pub fn effects_of(value: &Expr) -> Vec<Expr> {
    let value = unwrap(value);
    let is_pure = |part| effects_of(part).is_empty();
    match value {
        Expr::Fn(_) | Expr::Arrow(_) | Expr::Ident(_) | Expr::This(_) | Expr::Lit(_) => vec![],
        Expr::Tpl(it) => it.exprs.iter().flat_map(|part| effects_of(part)).collect(),
        Expr::Array(it) => effects_of_list(it.elems.iter().flatten()),
        Expr::Object(it) => it.props.iter().flat_map(effects_of_property).collect(),
        Expr::Unary(it) if it.op != UnaryOp::Delete => effects_of(&it.arg),
        Expr::Cond(it) if is_pure(&it.cons) && is_pure(&it.alt) => effects_of(&it.test),
        Expr::Bin(it) if !it.left.is_private_name() => {
            let right = effects_of(&it.right);
            if it.op.may_short_circuit() && !right.is_empty() {
                return vec![value.clone()];
            }
            let mut effects = effects_of(&it.left);
            effects.extend(right);
            effects
        }
        _ => vec![value.clone()],
    }
}

pub fn effects_of_list<'a>(items: impl IntoIterator<Item = &'a ExprOrSpread>) -> Vec<Expr> {
    let effects = |item: &ExprOrSpread| match item.spread {
        Some(_) => vec![array([item.clone()])],
        None => effects_of(&item.expr),
    };
    items.into_iter().flat_map(effects).collect()
}

fn effects_of_property(property: &PropOrSpread) -> Vec<Expr> {
    let (key, value) = match property.as_prop().map(Box::as_ref) {
        Some(Prop::KeyValue(it)) => (&it.key, Some(&it.value)),
        Some(
            Prop::Method(MethodProp { key, .. })
            | Prop::Getter(GetterProp { key, .. })
            | Prop::Setter(SetterProp { key, .. }),
        ) => (key, None),
        Some(_) => return vec![],
        None => return vec![object(vec![property.clone()])],
    };
    let parts = key
        .as_computed()
        .map(|key| &key.expr)
        .into_iter()
        .chain(value);
    parts.flat_map(|part| effects_of(part)).collect()
}
