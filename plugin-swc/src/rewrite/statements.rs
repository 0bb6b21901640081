//! Times a statement as a function's body is timed, inside a `try`. A declaration has to stay in its
//! own scope, so only its value is worked out in there:
//!
//! ```js
//! var _tmSpan_1 = _tmEnter(…), _tmValue_1;
//! try { _tmValue_1 = load(); } catch (_tmError) { … } finally { _tmExit(_tmSpan_1); }
//! const rows = _tmValue_1;
//! ```

use std::mem::{replace, take};

use rustc_hash::FxHashMap;
use swc_core::common::{DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use crate::find::targets::Targets;
use crate::host::anchors::statement_anchor;
use crate::host::locate::Located;
use crate::rewrite::builders::{block, declarator, statement, variables, when};
use crate::rewrite::guard::guard;
use crate::rewrite::hooks::hook_signature;
use crate::rewrite::reserved_names::site_helper;
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::rewrite::site_literals::{readers, site_record};
use crate::rewrite::statement_steps::{Step, Steps};
use crate::rewrite::suspensions::{has_await, instrument_suspensions};
use crate::source::compilation::Compilation;

pub fn instrument_statements(
    host: &mut Program,
    targets: &Targets,
    located: &Located,
    runtime: &mut RuntimeImports,
    compilation: &Compilation,
) {
    if !targets.statements.is_empty() {
        // Outside all functions a statement may `await`.
        let (waiting, kind) = (targets.statements_by_span(), (true, false));
        host.visit_mut_with(&mut Timer {
            waiting,
            kind,
            targets,
            located,
            runtime,
            compilation,
        });
    }
}

struct Timer<'a> {
    waiting: FxHashMap<Span, usize>,
    /// Whether the function around is async, and whether it is a generator.
    kind: (bool, bool),
    targets: &'a Targets,
    located: &'a Located,
    runtime: &'a mut RuntimeImports,
    compilation: &'a Compilation<'a>,
}

impl Timer<'_> {
    /// The host may have made several statements at one position. The outermost is the target.
    fn claim(&mut self, span: Span) -> Option<usize> {
        let index = self.waiting.remove(&span)?;
        let target = self.targets.statements.get(index)?;
        target.spans().for_each(|it| _ = self.waiting.remove(&it));
        Some(index)
    }

    /// Inner statements go first, which is the order in which their spans must suspend.
    fn rewrite(&mut self, mut item: ModuleItem, into: &mut Vec<ModuleItem>) {
        let index = self.claim(item.as_stmt().map_or(item.span(), statement_anchor));
        match &mut item {
            ModuleItem::Stmt(it) => it.visit_mut_children_with(self),
            other => other.visit_mut_children_with(self),
        }
        match index {
            Some(index) => self.time(item, index, into),
            None => into.push(item),
        }
    }

    fn time(&mut self, item: ModuleItem, index: usize, into: &mut Vec<ModuleItem>) {
        let Some(target) = self.targets.statements.get(index) else {
            return into.push(item);
        };
        let (site, runtime) = (&target.site, &mut *self.runtime);
        let signature = hook_signature(&item, self.compilation);
        runtime.enter_statement(index + 1);
        let awaits = site.annotation.awaits == Some(true);
        let steps = Steps {
            runtime,
            awaits,
            binds_in_place: target.binds_in_place,
        }
        .of(item);
        let found = steps.iter().position(|step| step.ends_span);
        let last = found.unwrap_or(steps.len().saturating_sub(1));

        let lazy_site = runtime.lazy_site(
            site_helper(site),
            site_record(site, &self.compilation.source),
        );
        let mut names = vec![declarator(
            runtime.local("span"),
            Some(runtime.call("enter", vec![lazy_site])),
        )];
        let has_value = steps.iter().any(|step| !step.after.is_empty());
        names.extend(has_value.then(|| declarator(runtime.local("value"), None)));
        names.extend((last > 0).then(|| declarator(runtime.local("goesOn"), None)));
        into.push(Stmt::from(variables(VarDeclKind::Var, names)).into());
        let reads = readers(site, &self.located.variables, runtime);
        if !reads.is_empty() {
            into.push(statement(runtime.on_span("describe", reads)).into());
        }
        for (index, Step { work, after, .. }) in steps.into_iter().enumerate() {
            if index > last {
                into.extend(work.into_iter().map(ModuleItem::Stmt));
            } else {
                let (mut body, (is_async, is_generator)) = (block(work), self.kind);
                if is_generator || is_async && has_await(&body) {
                    instrument_suspensions(&mut body, is_async, is_generator, runtime);
                }
                let exit =
                    statement(runtime.on_span(if awaits { "exitPlain" } else { "exit" }, vec![]));
                let guarded = if index < last {
                    guard_unless_done(body, exit, runtime)
                } else {
                    guard(body, exit, runtime)
                };
                into.push(guarded.into());
            }
            into.extend(after);
        }
        into.extend(signature.into_iter().map(ModuleItem::Stmt));
    }

    fn inside(&mut self, kind: (bool, bool), node: &mut impl VisitMutWith<Self>) {
        let outer = replace(&mut self.kind, kind);
        node.visit_mut_children_with(self);
        self.kind = outer;
    }
}

impl VisitMut for Timer<'_> {
    noop_visit_mut_type!();

    fn visit_mut_module_items(&mut self, items: &mut Vec<ModuleItem>) {
        take(items)
            .into_iter()
            .for_each(|item| self.rewrite(item, items));
    }

    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        let mut items = Vec::with_capacity(statements.len());
        take(statements)
            .into_iter()
            .for_each(|it| self.rewrite(it.into(), &mut items));
        statements.extend(items.into_iter().filter_map(ModuleItem::stmt));
    }

    /// The lone body of an `if` or a loop.
    fn visit_mut_stmt(&mut self, node: &mut Stmt) {
        if !self.waiting.contains_key(&node.span()) {
            return node.visit_mut_children_with(self);
        }
        let mut statements = vec![take(node)];
        self.visit_mut_stmts(&mut statements);
        *node = block(statements).into();
    }

    fn visit_mut_function(&mut self, node: &mut Function) {
        self.inside((node.is_async, node.is_generator), node);
    }

    fn visit_mut_arrow_expr(&mut self, node: &mut ArrowExpr) {
        self.inside((node.is_async, false), node);
    }

    fn visit_mut_constructor(&mut self, node: &mut Constructor) {
        self.inside((false, false), node);
    }
}

/// For a step that is not the last: the span ends only if the step is left early.
fn guard_unless_done(mut body: BlockStmt, exit: Stmt, runtime: &mut RuntimeImports) -> Stmt {
    body.stmts.insert(0, runtime.assign("goesOn", false.into()));
    body.stmts.push(runtime.assign("goesOn", true.into()));
    let is_left = UnaryExpr {
        span: DUMMY_SP,
        op: UnaryOp::Bang,
        arg: runtime.local("goesOn").into(),
    };
    guard(body, when(is_left.into(), exit), runtime)
}
