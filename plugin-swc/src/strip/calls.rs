//! Reduces calls of `measure`, `mark` and `start` to the user's own code.

use std::mem::take;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{
    Visit, VisitMut, VisitMutWith, VisitWith, noop_visit_mut_type, noop_visit_type,
};

use crate::read::keep::has_keep_option;
use crate::rewrite::builders::{
    self, REMOVED, array, drop_removed_statements, sequence, statement, undefined, void,
};
use crate::rewrite::elements::{replace_attribute_value, replace_child};
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::source::ast::{Call, Node, as_member, is_member, last_name, plain, unwrap};
use crate::source::imports::Imports;
use crate::source::references::for_each_reference;
use crate::strip::effects::effects_of_list;
use crate::strip::markers::strip_marker;

pub fn strip_calls(host: &mut Program, imports: &Imports, runtime: &mut RuntimeImports) {
    let unneeded = unneeded_handles(host, imports);
    host.visit_mut_with(&mut Stripper {
        imports,
        runtime,
        unneeded,
    });
}

struct Stripper<'a> {
    imports: &'a Imports,
    runtime: &'a mut RuntimeImports,
    unneeded: FxHashSet<Id>,
}

impl Stripper<'_> {
    /// What must still run of a call of `mark` or `end` that is to go.
    fn discard(&mut self, value: &Expr) -> Option<Vec<Expr>> {
        match ended_by(value) {
            Some(Expr::Ident(handle)) => self.unneeded.contains(&handle.to_id()).then(Vec::new),
            Some(start) => self.discard_call("start", start),
            None => self.discard_call("mark", value),
        }
    }

    fn discard_call(&mut self, export: &str, value: &Expr) -> Option<Vec<Expr>> {
        let mut arguments = stripped_call(export, value, self.imports)?.args.to_vec();
        arguments.visit_mut_with(self);
        Some(effects_of_list(&arguments))
    }

    fn discard_statement(&mut self, node: &Stmt) -> Option<Vec<Expr>> {
        if let Some((handle, value)) = lone_constant(node) {
            let is_unneeded = self.unneeded.contains(&handle.to_id());
            return self.discard_call("start", is_unneeded.then_some(value)?);
        }
        let value = unwrap(&node.as_expr()?.expr);
        (self.discard(value)).or_else(|| self.discard_call("start", value))
    }

    fn strip_element(&mut self, element: Expr) -> Expr {
        strip_marker(element, self.imports, self.runtime)
    }
}

impl VisitMut for Stripper<'_> {
    noop_visit_mut_type!();

    fn visit_mut_stmt(&mut self, node: &mut Stmt) {
        match self.discard_statement(node) {
            Some(effects) if effects.is_empty() => *node = REMOVED,
            Some(effects) => *node = statement(sequence(effects)),
            None => node.visit_mut_children_with(self),
        }
    }

    drop_removed_statements!();

    fn visit_mut_expr(&mut self, node: &mut Expr) {
        if let Some(effects) = self.discard(node) {
            *node = match effects.is_empty() {
                true => undefined(),
                false => void(sequence(effects)),
            };
        } else if let Some(mut effects) = self.discard_call("start", node) {
            effects.push(inert_span());
            *node = sequence(effects);
        } else {
            node.visit_mut_children_with(self);
            if node.is_jsx_element() {
                *node = self.strip_element(take(node));
            } else if stripped_call("measure", node, self.imports).is_some() {
                *node = call_of_measured(take_arguments(node));
            }
        }
    }

    fn visit_mut_jsx_element_child(&mut self, node: &mut JSXElementChild) {
        node.visit_mut_children_with(self);
        replace_child(node, |element| self.strip_element(element));
    }

    fn visit_mut_jsx_attr_value(&mut self, node: &mut JSXAttrValue) {
        node.visit_mut_children_with(self);
        replace_attribute_value(node, |element| self.strip_element(element));
    }
}

/// The value as a call of this export of tracemark, unless it asks to be kept.
fn stripped_call<'a>(export: &str, value: &'a Expr, imports: &Imports) -> Option<Call<'a>> {
    let call = Call::of(value).filter(|call| !call.is_new)?;
    let (name, _) = imports.export_of(call.callee?)?;
    let options = call.args.get(if export == "measure" { 2 } else { 1 });
    (name == export && !has_keep_option(options)).then_some(call)
}

/// The `x` of `x.end()`.
fn ended_by(value: &Expr) -> Option<&Expr> {
    let call = Call::of(value).filter(|call| !call.is_new && call.args.is_empty())?;
    let callee = call.callee.filter(|it| last_name(it) == Some("end"))?;
    Some(unwrap(&as_member(callee)?.obj))
}

fn lone_constant(node: &Stmt) -> Option<(&Ident, &Expr)> {
    let declaration = node.as_decl()?.as_var()?;
    let (VarDeclKind::Const, [only]) = (declaration.kind, declaration.decls.as_slice()) else {
        return None;
    };
    Some((only.name.as_ident()?, unwrap(only.init.as_ref()?)))
}

/// Each `const span = start(…)` for which `span.end()` is all that is ever done with it.
fn unneeded_handles(host: &Program, imports: &Imports) -> FxHashSet<Id> {
    let mut finder = HandleFinder {
        imports,
        handles: FxHashSet::default(),
        ends: FxHashMap::default(),
    };
    host.visit_with(&mut finder);
    if !finder.handles.is_empty() {
        for_each_reference(host, &mut |name| match finder.ends.get_mut(&name.to_id()) {
            Some(count @ 1..) => *count -= 1,
            _ => _ = finder.handles.remove(&name.to_id()),
        });
    }
    finder.handles
}

struct HandleFinder<'a> {
    imports: &'a Imports,
    handles: FxHashSet<Id>,
    ends: FxHashMap<Id, usize>,
}

impl Visit for HandleFinder<'_> {
    noop_visit_type!();

    fn visit_stmt(&mut self, node: &Stmt) {
        if let Some((handle, value)) = lone_constant(node)
            && stripped_call("start", value, self.imports).is_some()
        {
            self.handles.insert(handle.to_id());
        }
        node.visit_children_with(self);
    }

    fn visit_expr(&mut self, node: &Expr) {
        if let Some(Expr::Ident(handle)) = ended_by(node) {
            *self.ends.entry(handle.to_id()).or_default() += 1;
        }
        node.visit_children_with(self);
    }
}

fn inert_span() -> Expr {
    let end = Prop::Method(MethodProp {
        key: PropName::Ident("end".into()),
        function: builders::function(vec![], vec![]),
    });
    builders::object(vec![end.into()])
}

fn take_arguments(call: &mut Expr) -> Vec<ExprOrSpread> {
    let arguments = match call {
        Expr::OptChain(chain) => chain.base.as_mut_call().map(|it| &mut it.args),
        other => other.as_mut_call().map(|it| &mut it.args),
    };
    arguments.map(take).unwrap_or_default()
}

/// All arguments run first, in order, and then the function, with no `this`.
fn call_of_measured(mut arguments: Vec<ExprOrSpread>) -> Expr {
    let after = effects_of_list(arguments.iter().skip(2));
    let can_go_last = |it: &Expr| after.is_empty() || Node::of(it).function().is_some();
    let (mut steps, callee) = match arguments.as_mut_slice() {
        [name, function, ..]
            if name.spread.is_none() && plain(function).is_some_and(can_go_last) =>
        {
            let mut before = effects_of_list([&*name]);
            before.extend(after);
            (before, take(&mut *function.expr))
        }
        _ => (
            vec![],
            builders::member(array(arguments), builders::index(1)).into(),
        ),
    };
    if steps.is_empty() && is_member(&callee) {
        steps.push(0.0.into());
    }
    steps.push(callee);
    builders::call(sequence(steps), [])
}
