//! Fast Refresh remounts a component when its list of hooks changes, but SWC and Oxc do not look for
//! hooks inside a `try` block. So each call is listed again after it, in code that never runs.

use swc_core::common::{DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::rewrite::builders::{call, null, statement, when};
use crate::source::ast::{dotted_name, last_name, own_code_only};
use crate::source::compilation::Compilation;
use crate::source::packages::{is_macro_source, root_name};

pub fn hook_signature<'a>(
    body: &impl VisitWith<Lister<'a>>,
    compilation: &'a Compilation,
) -> Vec<Stmt> {
    let statements = Vec::new();
    let mut lister = Lister {
        statements,
        compilation,
    };
    body.visit_with(&mut lister);
    lister.statements
}

pub struct Lister<'a> {
    statements: Vec<Stmt>,
    compilation: &'a Compilation<'a>,
}

impl Lister<'_> {
    /// `variables` is the pattern that takes the call's result.
    fn walk_call(&mut self, node: &CallExpr, variables: Span) {
        node.visit_children_with(self);
        let Some(callee) = node.callee.as_expr().filter(|it| is_hook(it)) else {
            return;
        };
        // A macro such as Lingui's `useLingui` refuses any call but the one that it documents.
        if root_name(callee).is_some_and(|it| is_macro_source(self.compilation.source_of(&it.sym)))
        {
            return;
        }
        let value = |index| node.args.get(index).map_or(DUMMY_SP, Spanned::span);
        let whole = if variables.is_dummy() {
            node.span
        } else {
            variables.to(node.span)
        };
        let arguments = match last_name(callee) {
            Some("useState") => vec![self.state_text(variables, value(0), whole)],
            Some("useReducer") => vec![null(), self.state_text(variables, value(1), value(1))],
            _ => vec![],
        };
        let listed = statement(call(*callee.clone(), arguments));
        self.statements.push(when(false.into(), listed));
    }

    /// Editing a state's variables or its first value resets it, so their text is part of the list.
    /// SWC takes that text from the source, at the span that it is given.
    fn state_text(&self, variables: Span, value: Span, span: Span) -> Expr {
        let [variables, value] = [variables, value].map(|span| self.compilation.source.slice(span));
        let text = Str::from(format!("{variables} = {value}"));
        Str { span, ..text }.into()
    }
}

impl Visit for Lister<'_> {
    own_code_only!();

    fn visit_var_declarator(&mut self, node: &VarDeclarator) {
        node.name.visit_with(self);
        match node.init.as_deref() {
            Some(Expr::Call(call)) => self.walk_call(call, node.name.span()),
            _ => node.init.visit_with(self),
        }
    }

    /// A traced statement inside has listed its own.
    fn visit_if_stmt(&mut self, node: &IfStmt) {
        if !matches!(*node.test, Expr::Lit(Lit::Bool(Bool { value: false, .. }))) {
            node.visit_children_with(self);
        }
    }

    fn visit_call_expr(&mut self, node: &CallExpr) {
        self.walk_call(node, DUMMY_SP);
    }
}

/// `useThing` or `Library.useThing`.
fn is_hook(callee: &Expr) -> bool {
    let rest = last_name(callee).and_then(|name| name.strip_prefix("use"));
    rest.is_some_and(|rest| rest.starts_with(|next: char| next.is_ascii_uppercase()))
        && dotted_name(callee)
            .is_some_and(|it| !it.starts_with("this.") && it.matches('.').count() < 2)
}
