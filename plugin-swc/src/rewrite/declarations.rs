//! At the top of a function, `function g() {}` is like a `var`. Inside the `try` block it is like a
//! `let`, which matters only where the function declares that name in some other way too.

use std::mem::take;

use rustc_hash::FxHashMap;
use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::rewrite::builders::var;
use crate::source::ast::own_code_only;
use crate::source::references::for_each_bound;

/// Turns each such declaration into `var g = function () {}`, first in the block.
pub fn keep_function_scope(parameters: &[Atom], block: &mut BlockStmt) {
    if !block
        .stmts
        .iter_mut()
        .any(|it| declared_function(it).is_some())
    {
        return;
    }
    let mut names = Declarations::default();
    names.add(&"arguments".into());
    parameters.iter().for_each(|name| names.add(name));
    block.visit_with(&mut names);

    let mut hoisted = Vec::new();
    block.stmts.retain_mut(|statement| {
        let must_move = names.has_eval || statement.is_labeled();
        let is_contested = |it: &&mut FnDecl| names.counts.get(&it.ident.sym) > Some(&1);
        let Some(moved) = declared_function(statement).filter(|it| must_move || is_contested(it))
        else {
            return true;
        };
        // The function takes its name from the variable.
        let function = take(&mut moved.function);
        hoisted.push(var(moved.ident.clone(), function.into()));
        false
    });
    block.stmts.splice(0..0, hoisted);
}

fn declared_function(statement: &mut Stmt) -> Option<&mut FnDecl> {
    match statement {
        Stmt::Labeled(labeled) => declared_function(&mut labeled.body),
        Stmt::Decl(Decl::Fn(it)) if it.function.body.is_some() => Some(it),
        _ => None,
    }
}

#[derive(Default)]
struct Declarations {
    counts: FxHashMap<Atom, usize>,
    has_eval: bool,
}

impl Declarations {
    fn add(&mut self, name: &Atom) {
        *self.counts.entry(name.clone()).or_default() += 1;
    }
}

impl Visit for Declarations {
    own_code_only!();

    fn visit_fn_decl(&mut self, node: &FnDecl) {
        if node.function.body.is_some() {
            self.add(&node.ident.sym);
        }
    }

    fn visit_var_decl(&mut self, node: &VarDecl) {
        for declarator in node.decls.iter().filter(|_| node.kind == VarDeclKind::Var) {
            for_each_bound(&declarator.name, &mut |name| self.add(&name.sym));
        }
        node.visit_children_with(self);
    }

    fn visit_callee(&mut self, node: &Callee) {
        self.has_eval |= node
            .as_expr()
            .is_some_and(|it| it.unwrap_parens().is_ident_ref_to("eval"));
        node.visit_children_with(self);
    }
}
