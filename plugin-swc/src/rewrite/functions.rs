//! Rewrites a function's body in place, so that the function itself stays what it was:
//!
//! ```js
//! var _tmSpan = _tmEnter(_tmSite0 || (_tmSite0 = _tmFixedSite({ … })));
//! try { …body } catch (_tmError) { _tmFail(_tmSpan, _tmError); throw _tmError; }
//! finally { _tmExit(_tmSpan); }
//! ```

use swc_core::atoms::Atom;
use swc_core::common::Spanned;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use crate::find::targets::{FunctionTarget, Site};
use crate::rewrite::builders::{block, declarator, dot, returning, statement, variables, when};
use crate::rewrite::declarations::keep_function_scope;
use crate::rewrite::guard::{guard, guard_with};
use crate::rewrite::hooks::hook_signature;
use crate::rewrite::reserved_names::site_helper;
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::rewrite::site_literals::site_record;
use crate::rewrite::suspensions::instrument_suspensions;
use crate::rewrite::throttling::{count_error, count_or_begin, keep_result, leave_if_timed};
use crate::source::ast::{directive, own_code_only, unwrap};
use crate::source::compilation::Compilation;
use crate::source::members::Kind;

/// A target, and what the host's tree says of it.
pub struct Subject<'a> {
    pub target: &'a FunctionTarget,
    pub readers: Vec<Expr>,
    pub parameters: Vec<Atom>,
    pub is_async: bool,
    pub is_generator: bool,
}

pub fn instrument(
    subject: Subject,
    body: &mut FunctionBody,
    runtime: &mut RuntimeImports,
    compilation: &Compilation,
) {
    runtime.enter_function();
    let leading = body
        .stmts
        .iter()
        .take_while(|it| stays_first(it, subject.target));
    let mut inner = block(body.stmts.split_off(leading.count()));
    let signature = hook_signature(&inner, compilation);
    keep_function_scope(&subject.parameters, &mut inner);
    if subject.is_async || subject.is_generator {
        instrument_suspensions(&mut inner, subject.is_async, subject.is_generator, runtime);
    }

    let site = subject.target.site.as_ref();
    // Only a span can tie the parts of an async function or a generator together.
    let skips_calls =
        site.is_some_and(|it| it.throttled) && !subject.is_async && !subject.is_generator;
    let awaits = site.is_some_and(|it| it.annotation.awaits == Some(true));
    let begin = enter(site, skips_calls, runtime, compilation);
    let mut note = |value: Option<Expr>| match skips_calls {
        true => keep_result(value, awaits, runtime),
        false => runtime.on_span("returned", Vec::from_iter(value)),
    };
    let watches_result = has_result(&subject) && note_returns(&mut inner, &mut note);
    let exit = match skips_calls {
        true => leave_if_timed(watches_result, runtime),
        false => exit(subject.is_async, watches_result, runtime),
    };
    let mut declarators = vec![declarator(runtime.local("span"), Some(begin))];
    if skips_calls && watches_result {
        declarators.push(declarator(runtime.local("result"), None));
    }
    body.stmts
        .push(variables(VarDeclKind::Var, declarators).into());
    if !subject.readers.is_empty() {
        let describe = runtime.on_span("describe", subject.readers);
        body.stmts.push(statement(describe));
    }
    body.stmts.push(match skips_calls {
        true => guard_with(inner, count_error(runtime), exit, runtime),
        false => guard(inner, exit, runtime),
    });
    body.stmts.extend(signature);
}

/// A directive, or what the host put in a base class's constructor to set parameter properties and
/// fields. Those are set before the body begins, and a path may read them.
fn stays_first(statement: &Stmt, target: &FunctionTarget) -> bool {
    let sets_field = |it: &ExprStmt| {
        let first = it.expr.as_seq().and_then(|all| all.exprs.first());
        let call = first.unwrap_or(&it.expr).as_call();
        !target.body.contains(it.span()) && !call.is_some_and(|call| call.callee.is_super_())
    };
    directive(statement).is_some()
        || target.kind == Some(Kind::Constructor) && statement.as_expr().is_some_and(sets_field)
}

fn enter(
    site: Option<&Site>,
    skips_calls: bool,
    runtime: &mut RuntimeImports,
    compilation: &Compilation,
) -> Expr {
    let Some(site) = site else {
        return runtime.call("adopt", vec![]);
    };
    let record = site_record(site, &compilation.source);
    let helper = match site {
        _ if skips_calls => return count_or_begin(record, runtime),
        Site {
            throttled: true, ..
        } => "thinnedSite",
        Site { auto: true, .. } => "autoSite",
        _ => site_helper(site),
    };
    let site = runtime.lazy_site(helper, record);
    runtime.call("enter", vec![site])
}

/// Whether the function can hand its caller a promise.
fn has_result(subject: &Subject) -> bool {
    !subject.is_generator && !matches!(subject.target.kind, Some(Kind::Constructor | Kind::Setter))
}

/// False, with nothing changed, where the function returns nothing that could be a promise.
fn note_returns(block: &mut BlockStmt, note: &mut dyn FnMut(Option<Expr>) -> Expr) -> bool {
    let mut has_value = false;
    let may_be_promise = |value: &Expr| !matches!(unwrap(value), Expr::Arrow(_) | Expr::Fn(_));
    block.visit_mut_with(&mut Returns(&mut |it| {
        has_value |= it.arg.as_deref().is_some_and(may_be_promise)
    }));
    if !has_value {
        return false;
    }
    // A `finally` can cancel a `return`, so every other way out forgets the value too.
    block.visit_mut_with(&mut Returns(&mut |it| {
        let value = it.arg.take().map(|value| *value);
        it.arg = Some(Box::new(note(value)));
    }));
    if !matches!(block.stmts.last(), Some(Stmt::Return(_) | Stmt::Throw(_))) {
        block.stmts.push(statement(note(None)));
    }
    true
}

struct Returns<'a>(&'a mut dyn FnMut(&mut ReturnStmt));

impl VisitMut for Returns<'_> {
    own_code_only!(mut);

    fn visit_mut_expr(&mut self, _: &mut Expr) {}

    fn visit_mut_return_stmt(&mut self, node: &mut ReturnStmt) {
        self.0(node);
    }
}

fn exit(is_async: bool, watches_result: bool, runtime: &mut RuntimeImports) -> Stmt {
    match (watches_result, is_async) {
        (false, _) => statement(runtime.on_span("exit", vec![])),
        (true, false) => statement(runtime.on_span("exitPlain", vec![])),
        (true, true) => {
            let stand_in = dot(runtime.local("span").into(), "value");
            when(runtime.on_span("exitAsync", vec![]), returning(stand_in))
        }
    }
}
