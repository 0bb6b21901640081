//! The parts of a throttled function. An untimed call runs no helper, only a counter and branches:
//!
//! ```js
//! var _tmSpan = _tmSite0 !== void 0 && --_tmSite0.left > _tmSite0.books.floor
//!   ? void 0 : _tmBegin(_tmSite0 || (_tmSite0 = _tmThrottledSite({ … }))), _tmResult;
//! try { return _tmResult = … } catch (_tmError) { _tmMiss(_tmSpan, _tmError, _tmSite0); throw _tmError; }
//! finally { if (_tmSpan !== void 0) _tmLeave(_tmSpan, _tmResult); }
//! ```

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;

use crate::rewrite::builders::{assignment, dot, parenthesized, statement, undefined, when};
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::source::ast::unwrap;

fn binary(left: Expr, op: BinaryOp, right: Expr) -> Expr {
    Expr::Bin(BinExpr {
        span: DUMMY_SP,
        op,
        left: Box::new(left),
        right: Box::new(right),
    })
}

fn is_set(name: Ident) -> Expr {
    binary(name.into(), BinaryOp::NotEqEq, undefined())
}

pub fn count_or_begin(record: Expr, runtime: &mut RuntimeImports) -> Expr {
    let site = runtime.lazy_site("throttledSite", record);
    let begin = runtime.call("begin", vec![site]);
    let left = Expr::Update(UpdateExpr {
        span: DUMMY_SP,
        op: UpdateOp::MinusMinus,
        prefix: true,
        arg: Box::new(dot(runtime.latest_site().into(), "left")),
    });
    let floor = dot(dot(runtime.latest_site().into(), "books"), "floor");
    let is_untimed = binary(
        is_set(runtime.latest_site()),
        BinaryOp::LogicalAnd,
        binary(left, BinaryOp::Gt, floor),
    );
    Expr::Cond(CondExpr {
        span: DUMMY_SP,
        test: Box::new(is_untimed),
        cons: Box::new(undefined()),
        alt: Box::new(begin),
    })
}

pub fn keep_result(value: Option<Expr>, awaits: bool, runtime: &mut RuntimeImports) -> Expr {
    let value = value.unwrap_or_else(undefined);
    // It is no promise, and would take the variable's name for its own.
    if matches!(
        unwrap(&value),
        Expr::Fn(_) | Expr::Arrow(_) | Expr::Class(_)
    ) {
        return value;
    }
    let result = match value {
        _ if awaits => runtime.on_span("awaited", vec![runtime.latest_site().into(), value]),
        Expr::Seq(_) => parenthesized(value),
        _ => value,
    };
    assignment(runtime.local("result"), result)
}

pub fn count_error(runtime: &mut RuntimeImports) -> Expr {
    let arguments = vec![runtime.local("error").into(), runtime.latest_site().into()];
    runtime.on_span("miss", arguments)
}

pub fn leave_if_timed(has_result: bool, runtime: &mut RuntimeImports) -> Stmt {
    let result = has_result.then(|| runtime.local("result").into());
    let leave = runtime.on_span("leave", Vec::from_iter(result));
    when(is_set(runtime.local("span")), statement(leave))
}
