//! Takes `@trace` decorators out of the host's tree, which has mostly turned them into calls.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use crate::find::targets::Targets;
use crate::read::decorators::split_call;
use crate::rewrite::builders::{REMOVED, arrow, drop_removed_statements, function_body, undefined};
use crate::source::ast::{calls_host_helper, unwrap};
use crate::source::imports::Imports;

pub fn remove_decorators(host: &mut Program, targets: &Targets, imports: &Imports) {
    if !targets.decorators.is_empty() {
        host.visit_mut_with(&mut Remover {
            spent: targets.decorators.iter().copied().collect(),
            by_class: &targets.decorators_by_class,
            coming: Vec::new(),
            imports,
        });
    }
}

struct Remover<'a> {
    spent: FxHashSet<Span>,
    by_class: &'a FxHashMap<Span, Vec<Span>>,
    /// The `@trace` decorators that the next calls of `_ts_decorate` will list, from last to first.
    coming: Vec<Span>,
    imports: &'a Imports,
}

impl Remover<'_> {
    fn is_spent(&self, expression: &Expr) -> bool {
        self.spent.contains(&unwrap(expression).span())
    }

    /// In the list of `_ts_decorate` a decorator has lost its position, and is known by its turn.
    fn is_spent_entry(&mut self, entry: &Expr) -> bool {
        matches!(
            self.imports.export_of(split_call(entry).0),
            Some(("trace", _))
        ) && self.coming.pop().is_some_and(|it| self.spent.contains(&it))
    }

    /// Takes ours out of `_ts_decorate([…], …)`. If no other is left, gives what the call returns.
    fn reduce(&mut self, expression: &mut Expr) -> Option<Expr> {
        let call = (expression.as_mut_call()).filter(|it| is_decorating(it))?;
        let (list, rest) = call.args.split_first_mut()?;
        let decorators = &mut list.expr.as_mut_array()?.elems;
        decorators.retain(|it| !it.as_ref().is_some_and(|it| self.is_spent_entry(&it.expr)));
        decorators.is_empty().then(|| match rest {
            [class] => take(&mut *class.expr),
            _ => undefined(),
        })
    }
}

impl VisitMut for Remover<'_> {
    noop_visit_mut_type!();

    fn visit_mut_decorators(&mut self, decorators: &mut Vec<Decorator>) {
        decorators.retain(|decorator| !self.is_spent(&decorator.expr));
        decorators.visit_mut_children_with(self);
    }

    fn visit_mut_class(&mut self, node: &mut Class) {
        node.visit_mut_children_with(self);
        let decorators = self.by_class.get(&node.span).into_iter().flatten();
        self.coming.extend(decorators.rev());
    }

    fn visit_mut_expr(&mut self, node: &mut Expr) {
        if self.is_spent(node) {
            // The other lowerings tie the class's shape to their lists, so the entry has to stay.
            *node = arrow(ArrowFunctionBody::FunctionBody(function_body(vec![])));
        } else if let Some(result) = self.reduce(node) {
            *node = result;
        }
        node.visit_mut_children_with(self);
    }

    /// Drops what is left of `_ts_decorate(…);` and of `A = _ts_decorate(…, A);` once it does nothing.
    fn visit_mut_stmt(&mut self, node: &mut Stmt) {
        let was_decorating = value_of(node)
            .and_then(Expr::as_call)
            .is_some_and(is_decorating);
        node.visit_mut_children_with(self);
        if was_decorating && value_of(node).is_some_and(|value| !value.is_call()) {
            *node = REMOVED;
        }
    }

    drop_removed_statements!();
}

fn is_decorating(call: &CallExpr) -> bool {
    calls_host_helper(call, "_ts_decorate")
}

/// The expression that a statement of the host's making is, or that it assigns.
fn value_of(statement: &Stmt) -> Option<&Expr> {
    let value = &statement.as_expr().filter(|it| it.span.is_dummy())?.expr;
    Some(value.as_assign().map_or(value, |it| &it.right))
}
