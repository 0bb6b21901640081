//! The places where code declares and reads variables, in either tree.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

pub fn for_each_bound(pattern: &Pat, found: &mut dyn FnMut(&Ident)) {
    match pattern {
        Pat::Ident(name) => found(name),
        Pat::Assign(it) => for_each_bound(&it.left, found),
        Pat::Rest(it) => for_each_bound(&it.arg, found),
        Pat::Array(it) => {
            (it.elems.iter().flatten()).for_each(|item| for_each_bound(item, found));
        }
        Pat::Object(it) => {
            for property in &it.props {
                if let Some(shorthand) = property.as_assign() {
                    found(&shorthand.key);
                }
                let value = property.as_key_value().map(|it| &it.value);
                if let Some(inner) = value.or(property.as_rest().map(|it| &it.arg)) {
                    for_each_bound(inner, found);
                }
            }
        }
        _ => {}
    }
}

pub fn for_each_reference(program: &Program, found: &mut dyn FnMut(&Ident)) {
    program.visit_with(&mut References(found));
}

struct References<'a>(&'a mut dyn FnMut(&Ident));

impl Visit for References<'_> {
    noop_visit_type!();

    fn visit_expr(&mut self, node: &Expr) {
        match node {
            Expr::Ident(name) => self.0(name),
            _ => node.visit_children_with(self),
        }
    }

    fn visit_prop(&mut self, node: &Prop) {
        match node {
            Prop::Shorthand(name) => self.0(name),
            _ => node.visit_children_with(self),
        }
    }

    fn visit_jsx_element_name(&mut self, node: &JSXElementName) {
        match node {
            JSXElementName::Ident(name) if !is_host_element(name) => self.0(name),
            _ => node.visit_children_with(self),
        }
    }

    fn visit_jsx_object(&mut self, node: &JSXObject) {
        match node {
            JSXObject::Ident(name) => self.0(name),
            _ => node.visit_children_with(self),
        }
    }

    fn visit_named_export(&mut self, node: &NamedExport) {
        let named = node.specifiers.iter().filter_map(ExportSpecifier::as_named);
        for specifier in named.filter(|_| node.src.is_none()) {
            if let ModuleExportName::Ident(name) = &specifier.orig {
                self.0(name);
            }
        }
    }
}

fn is_host_element(name: &Ident) -> bool {
    name.sym
        .starts_with(|first: char| first.is_ascii_lowercase())
}
