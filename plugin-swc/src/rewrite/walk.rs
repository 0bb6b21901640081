//! Goes through the host's tree from the inside out, and rewrites each target that was located.

use std::mem::take;

use rustc_hash::FxHashSet;
use swc_core::atoms::Atom;
use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith, noop_visit_mut_type};

use crate::find::targets::{FunctionTarget, Targets};
use crate::host::anchors::anchors_of;
use crate::host::locate::Located;
use crate::rewrite::builders::null;
use crate::rewrite::elements::{find_twins, replace_attribute_value, replace_child};
use crate::rewrite::functions::{Subject, instrument};
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::rewrite::site_literals::{readers, site_record};
use crate::source::ast::Func;
use crate::source::compilation::Compilation;
use crate::source::references::for_each_bound;

pub fn rewrite_targets(
    host: &mut Program,
    targets: &Targets,
    located: &Located,
    runtime: &mut RuntimeImports,
    compilation: &Compilation,
) {
    let twins = find_twins(compilation.program, targets);
    host.visit_mut_with(&mut Rewriter {
        targets,
        located,
        twins,
        runtime,
        compilation,
    });
}

struct Rewriter<'a> {
    targets: &'a Targets,
    located: &'a Located,
    twins: FxHashSet<Span>,
    runtime: &'a mut RuntimeImports,
    compilation: &'a Compilation<'a>,
}

impl<'a> Rewriter<'a> {
    fn subject_of(&self, function: Func) -> Option<Subject<'a>> {
        let mut anchors = anchors_of(function).into_iter();
        let index = anchors.find_map(|anchor| self.located.functions.get(&anchor))?;
        let target: &FunctionTarget = self.targets.functions.get(*index)?;
        let variables = &self.located.variables;
        let readers = target
            .site
            .as_ref()
            .map(|it| readers(it, variables, self.runtime));
        Some(Subject {
            target,
            readers: readers.unwrap_or_default(),
            parameters: Vec::new(),
            is_async: function.is_async,
            is_generator: function.is_generator,
        })
    }

    fn is_wrapped(&self, element: Span) -> bool {
        self.targets.elements.contains_key(&element) || self.twins.contains(&element)
    }

    /// An annotated element becomes `element(record, <Element />, ...readers)`.
    fn wrap(&mut self, element: Expr) -> Expr {
        let Some(site) = self.targets.elements.get(&element.span()) else {
            return self.runtime.call("element", vec![null(), element]);
        };
        let mut arguments = vec![site_record(site, &self.compilation.source), element];
        arguments.extend(readers(site, &self.located.variables, self.runtime));
        self.runtime.call("element", arguments)
    }
}

impl VisitMut for Rewriter<'_> {
    noop_visit_mut_type!();

    fn visit_mut_function(&mut self, node: &mut Function) {
        let subject = self.subject_of(Func::new(None, node));
        node.visit_mut_children_with(self);
        if let (Some(mut subject), Some(body)) = (subject, &mut node.body) {
            subject.parameters = names_in(node.params.iter().map(|it| &it.pat));
            instrument(subject, body, self.runtime, self.compilation);
        }
    }

    fn visit_mut_constructor(&mut self, node: &mut Constructor) {
        let subject = self.subject_of(Func::of_constructor(node));
        node.visit_mut_children_with(self);
        if let (Some(mut subject), Some(body)) = (subject, &mut node.body) {
            let parameters = node.params.iter().filter_map(ParamOrTsParamProp::as_param);
            subject.parameters = names_in(parameters.map(|it| &it.pat));
            instrument(subject, body, self.runtime, self.compilation);
        }
    }

    fn visit_mut_arrow_expr(&mut self, node: &mut ArrowExpr) {
        let subject = self.subject_of(Func::of_arrow(node));
        node.visit_mut_children_with(self);
        let Some(mut subject) = subject else {
            return;
        };
        if let ArrowFunctionBody::Expr(value) = &mut *node.body {
            // With the expression's position, coverage tools count the same code as before.
            let span = value.span();
            let arg = Some(take(value));
            let stmts = vec![Stmt::Return(ReturnStmt { span, arg })];
            *node.body = ArrowFunctionBody::FunctionBody(FunctionBody { span, stmts });
        }
        if let ArrowFunctionBody::FunctionBody(body) = &mut *node.body {
            subject.parameters = names_in(node.params.iter());
            instrument(subject, body, self.runtime, self.compilation);
        }
    }

    fn visit_mut_expr(&mut self, node: &mut Expr) {
        node.visit_mut_children_with(self);
        if (node.is_jsx_element() || node.is_jsx_fragment()) && self.is_wrapped(node.span()) {
            *node = self.wrap(take(node));
        }
    }

    fn visit_mut_jsx_element_child(&mut self, node: &mut JSXElementChild) {
        node.visit_mut_children_with(self);
        if self.is_wrapped(node.span()) {
            replace_child(node, |element| self.wrap(element));
        }
    }

    fn visit_mut_jsx_attr_value(&mut self, node: &mut JSXAttrValue) {
        node.visit_mut_children_with(self);
        if self.is_wrapped(node.span()) {
            replace_attribute_value(node, |element| self.wrap(element));
        }
    }
}

fn names_in<'a>(patterns: impl Iterator<Item = &'a Pat>) -> Vec<Atom> {
    let mut names = Vec::new();
    for pattern in patterns {
        for_each_bound(pattern, &mut |name| names.push(name.sym.clone()));
    }
    names
}
