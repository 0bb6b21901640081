//! Turns `<TracingMarker>` into its children, in a fragment, so its parent still sees one element.

use std::mem::take;

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;

use crate::read::keep::is_true;
use crate::rewrite::builders::{dot, function, returning, sequence};
use crate::rewrite::runtime_imports::{RuntimeImports, fresh_context};
use crate::source::ast::{as_attribute, braced_value, is_attribute_named};
use crate::source::imports::Imports;
use crate::strip::effects::effects_of;

/// Gives any other element back as it is.
pub fn strip_marker(element: Expr, imports: &Imports, runtime: &mut RuntimeImports) -> Expr {
    let mut marker = match element {
        Expr::JSXElement(it) if is_stripped(&it.opening, imports) => it,
        other => return other,
    };
    // A spread may hold the key or the children, and `Fragment` warns of all else in it.
    if marker
        .opening
        .attrs
        .iter()
        .any(|it| as_attribute(it).is_none())
    {
        return renamed(marker, runtime.declare("children", pass_through));
    }
    let is_kept =
        |it: &JSXAttrOrSpread| is_attribute_named(it, "key") || is_attribute_named(it, "children");
    let (kept, dropped): (Vec<_>, Vec<_>) = take(&mut marker.opening.attrs)
        .into_iter()
        .partition(is_kept);
    let fragment = if kept.is_empty() {
        Expr::JSXFragment(JSXFragment {
            span: marker.span,
            opening: JSXOpeningFragment { span: DUMMY_SP },
            children: marker.children,
            closing: JSXClosingFragment { span: DUMMY_SP },
        })
    } else {
        marker.opening.attrs = kept;
        renamed(marker, runtime.import("Fragment"))
    };
    let values = dropped
        .iter()
        .filter_map(as_attribute)
        .filter_map(braced_value);
    let mut steps: Vec<Expr> = values.flat_map(effects_of).collect();
    if steps.is_empty() {
        return fragment;
    }
    steps.push(fragment);
    sequence(steps)
}

fn is_stripped(opening: &JSXOpeningElement, imports: &Imports) -> bool {
    let keeps = opening
        .attrs
        .iter()
        .filter(|it| is_attribute_named(it, "keep"));
    let is_on = |it: &JSXAttr| it.value.is_none() || braced_value(it).is_some_and(is_true);
    imports.export_of_element(&opening.name) == Some("TracingMarker")
        && !keeps.filter_map(as_attribute).any(is_on)
}

fn renamed(mut element: Box<JSXElement>, name: Ident) -> Expr {
    element.opening.name = JSXElementName::Ident(name);
    if let Some(closing) = &mut element.closing {
        closing.name = element.opening.name.clone();
    }
    Expr::JSXElement(element)
}

fn pass_through(name: Ident) -> Stmt {
    let props = Ident::new("props".into(), DUMMY_SP, fresh_context());
    let body = vec![returning(dot(props.clone().into(), "children"))];
    Stmt::from(FnDecl {
        ident: name,
        declare: false,
        function: function(vec![Pat::from(props).into()], body),
    })
}
