//! Tells the runtime where a function suspends and resumes, with plain calls that add no promise and no tick.

use std::mem::take;

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{
    Visit, VisitMut, VisitMutWith, VisitWith, noop_visit_mut_type, noop_visit_type,
};

use crate::rewrite::builders::{block, undefined};
use crate::rewrite::resources::{Resources, is_lowered_disposal};
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::source::ast::own_code_only;

pub fn instrument_suspensions(
    body: &mut BlockStmt,
    is_async: bool,
    is_generator: bool,
    runtime: &mut RuntimeImports,
) {
    body.visit_mut_with(&mut Suspensions {
        resources: Resources::new(runtime),
        is_async,
        is_generator,
    });
}

pub fn has_await(body: &BlockStmt) -> bool {
    let mut found = HasAwait(false);
    body.visit_with(&mut found);
    found.0
}

struct HasAwait(bool);

impl Visit for HasAwait {
    own_code_only!();

    fn visit_await_expr(&mut self, _: &AwaitExpr) {
        self.0 = true;
    }

    fn visit_for_of_stmt(&mut self, node: &ForOfStmt) {
        self.0 |= node.is_await;
        node.visit_children_with(self);
    }

    fn visit_using_decl(&mut self, node: &UsingDecl) {
        self.0 |= node.is_await;
        node.visit_children_with(self);
    }
}

struct Suspensions<'a> {
    resources: Resources<'a>,
    is_async: bool,
    is_generator: bool,
}

impl Suspensions<'_> {
    /// Puts `helper(span, operand, ...flags)` in the operand's place.
    fn pass_through(&mut self, helper: &'static str, operand: &mut Expr, flags: &[bool]) {
        let mut arguments = vec![take(operand)];
        arguments.extend(flags.iter().map(|&flag| Expr::from(flag)));
        *operand = self.resources.runtime.on_span(helper, arguments);
    }

    fn instrument_loop(&mut self, node: &mut ForOfStmt) {
        let mut body = Vec::from_iter(node.is_await.then(|| self.resources.resume()));
        body.extend(self.resources.move_resource(&mut node.left));
        if !body.is_empty() {
            body.push(take(&mut node.body));
            self.resources.instrument_disposal(&mut body);
            *node.body = block(body).into();
        }
        if node.is_await {
            self.pass_through("iterate", &mut node.right, &[true]);
        }
    }
}

impl VisitMut for Suspensions<'_> {
    own_code_only!(mut);

    fn visit_mut_expr(&mut self, node: &mut Expr) {
        node.visit_mut_children_with(self);
        match node {
            Expr::Await(it) => self.pass_through("suspend", &mut it.arg, &[]),
            Expr::Yield(it) => {
                let operand = it.arg.get_or_insert_with(|| Box::new(undefined()));
                match it.delegate {
                    true => self.pass_through("iterate", operand, &[self.is_async, true]),
                    false => self.pass_through("suspend", operand, &[true]),
                }
            }
            _ => return,
        }
        self.pass_through("resume", node, &[]);
    }

    /// An async generator awaits what it returns.
    fn visit_mut_return_stmt(&mut self, node: &mut ReturnStmt) {
        node.visit_mut_children_with(self);
        if let (Some(value), true) = (&mut node.arg, self.is_async && self.is_generator) {
            self.pass_through("suspend", value, &[]);
        }
    }

    /// A rejection, or a generator's `throw` or `return`, resumes here and not after the operand.
    fn visit_mut_try_stmt(&mut self, node: &mut TryStmt) {
        node.visit_mut_children_with(self);
        if let Some(handler) = &mut node.handler {
            handler.body.stmts.insert(0, self.resources.resume());
        }
        if let Some(finalizer) = &mut node.finalizer {
            // The last resource leaves the span suspended, even if there is nothing to await.
            if self.is_async && is_lowered_disposal(finalizer) {
                finalizer.stmts.push(self.resources.resume());
            }
            finalizer.stmts.insert(0, self.resources.resume());
        }
    }

    fn visit_mut_block_stmt(&mut self, node: &mut BlockStmt) {
        node.visit_mut_children_with(self);
        self.resources.instrument_disposal(&mut node.stmts);
    }

    fn visit_mut_var_decl(&mut self, node: &mut VarDecl) {
        node.visit_mut_children_with(self);
        if self.is_async {
            self.resources.instrument_lowered_resources(&mut node.decls);
        }
    }

    /// A loop can be left while suspended. The `try` goes around its labels, as `continue` needs
    /// them on the loop itself.
    fn visit_mut_stmt(&mut self, node: &mut Stmt) {
        let mut inner = &mut *node;
        while let Stmt::Labeled(labeled) = inner {
            inner = &mut labeled.body;
        }
        inner.visit_mut_children_with(self);
        if let Stmt::ForOf(it) = inner {
            self.instrument_loop(it);
            if it.is_await {
                *node = self.resources.then_resume(vec![take(node)]);
            }
        }
    }
}
