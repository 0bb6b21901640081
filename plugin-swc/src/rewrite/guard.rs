use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::{BlockStmt, CatchClause, Stmt, ThrowStmt};

use crate::rewrite::builders::{block, statement, try_finally};
use crate::rewrite::runtime_imports::RuntimeImports;

/// `try { …body } catch (error) { fail(span, error); throw error; } finally { exit }`
pub fn guard(body: BlockStmt, exit: Stmt, runtime: &mut RuntimeImports) -> Stmt {
    let error = runtime.local("error");
    let fail = statement(runtime.on_span("fail", vec![error.clone().into()]));
    let rethrow = Stmt::Throw(ThrowStmt {
        span: DUMMY_SP,
        arg: error.clone().into(),
    });
    let handler = CatchClause {
        span: DUMMY_SP,
        param: Some(error.into()),
        body: block(vec![fail, rethrow]),
    };
    try_finally(body, Some(handler), exit)
}
