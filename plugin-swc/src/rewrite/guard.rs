use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::{BlockStmt, CatchClause, Expr, Stmt, ThrowStmt};

use crate::rewrite::builders::{block, statement, try_finally};
use crate::rewrite::runtime_imports::RuntimeImports;

/// `try { …body } catch (error) { fail(span, error); throw error; } finally { exit }`
pub fn guard(body: BlockStmt, exit: Stmt, runtime: &mut RuntimeImports) -> Stmt {
    let error = runtime.local("error");
    let fail = runtime.on_span("fail", vec![error.into()]);
    guard_with(body, fail, exit, runtime)
}

pub fn guard_with(body: BlockStmt, fail: Expr, exit: Stmt, runtime: &RuntimeImports) -> Stmt {
    let error = runtime.local("error");
    let rethrow = Stmt::Throw(ThrowStmt {
        span: DUMMY_SP,
        arg: error.clone().into(),
    });
    let handler = CatchClause {
        span: DUMMY_SP,
        param: Some(error.into()),
        body: block(vec![statement(fail), rethrow]),
    };
    try_finally(body, Some(handler), exit)
}
