//! `await using` suspends inside the engine, so each resource is disposed of through a stand-in. It
//! comes as written, or as the host has lowered it.

use std::mem::{replace, take};

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;

use crate::rewrite::builders::{block, declarator, statement, try_finally, variables};
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::source::ast::calls_host_helper;

pub struct Resources<'a> {
    pub runtime: &'a mut RuntimeImports,
    count: usize,
}

impl<'a> Resources<'a> {
    pub fn new(runtime: &'a mut RuntimeImports) -> Self {
        Self { runtime, count: 0 }
    }

    pub fn then_resume(&mut self, statements: Vec<Stmt>) -> Stmt {
        try_finally(block(statements), None, self.resume())
    }

    pub fn resume(&mut self) -> Stmt {
        statement(self.runtime.on_span("resume", vec![]))
    }

    /// `await using a = b` becomes `const a = b; await using _ = disposable(span, a)`.
    pub fn instrument_disposal(&mut self, statements: &mut Vec<Stmt>) {
        let is_await_using = |it: &Stmt| matches!(it, Stmt::Decl(Decl::Using(it)) if it.is_await);
        let Some(last) = statements.iter().rposition(is_await_using) else {
            return;
        };
        let rest = statements.split_off(last + 1);
        let mut marked = Vec::new();
        for statement in take(statements) {
            match statement {
                Stmt::Decl(Decl::Using(it)) => self.split_resources(*it, &mut marked),
                other => marked.push(other),
            }
        }
        let suspender = self.runtime.on_span("suspender", vec![]);
        marked.push(using(false, self.resource(suspender)));
        marked.extend(rest);
        statements.push(self.then_resume(marked));
    }

    /// For `for (await using …)`: the body takes over the disposal, at the same moments.
    pub fn move_resource(&mut self, head: &mut ForHead) -> Option<Stmt> {
        let declaration = head.as_mut_using_decl().filter(|it| it.is_await)?;
        let resource = declaration.decls.pop()?;
        let item = self.next_name("item");
        *head = variables(VarDeclKind::Const, vec![declarator(item.clone(), None)]).into();
        Some(using(true, declarator(resource.name, Some(item.into()))))
    }

    /// `a = add(env, b, true)` becomes `a = b, _ = add(env, disposable(span, a, true), true)`.
    pub fn instrument_lowered_resources(&mut self, declarators: &mut Vec<VarDeclarator>) {
        for mut it in take(declarators) {
            if let (Pat::Ident(name), Some(Expr::Call(call))) = (&it.name, it.init.as_deref_mut())
                && calls_host_helper(call, "_ts_add_disposable_resource")
                && let [_, value, is_async] = call.args.as_mut_slice()
            {
                let arguments = vec![name.id.clone().into(), *is_async.expr.clone()];
                let stand_in = self.runtime.on_span("disposable", arguments);
                let value = replace(&mut *value.expr, stand_in);
                let added = self.resource(take(call).into());
                declarators.extend([declarator(it.name, Some(value)), added]);
            } else {
                declarators.push(it);
            }
        }
    }

    fn split_resources(&mut self, declaration: UsingDecl, statements: &mut Vec<Stmt>) {
        for it in declaration.decls {
            let Some(name) = it.name.as_ident() else {
                continue;
            };
            let arguments = vec![name.id.clone().into(), declaration.is_await.into()];
            let stand_in = self.runtime.on_span("disposable", arguments);
            statements.push(variables(VarDeclKind::Const, vec![it]).into());
            statements.push(using(declaration.is_await, self.resource(stand_in)));
        }
    }

    fn resource(&mut self, value: Expr) -> VarDeclarator {
        declarator(self.next_name("resource"), Some(value))
    }

    fn next_name(&mut self, stem: &str) -> Ident {
        let name = format!("{stem}{}", self.count);
        self.count += 1;
        self.runtime.local(&name)
    }
}

/// Whether this is the `finally` in which the host disposes of a block's resources.
pub fn is_lowered_disposal(finalizer: &BlockStmt) -> bool {
    let first = finalizer.stmts.first().and_then(|first| match first {
        Stmt::Decl(Decl::Var(it)) => it.decls.first()?.init.as_ref()?.as_call(),
        other => other.as_expr()?.expr.as_call(),
    });
    first.is_some_and(|call| calls_host_helper(call, "_ts_dispose_resources"))
}

fn using(is_await: bool, resource: VarDeclarator) -> Stmt {
    Stmt::from(UsingDecl {
        span: DUMMY_SP,
        is_await,
        decls: vec![resource],
    })
}
