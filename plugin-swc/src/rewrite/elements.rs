//! Which elements get a wrapper besides the annotated ones, and how an element gives way to one.

use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::util::take::Take;
use swc_core::common::{BytePos, Span};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::find::names::element_name;
use crate::find::targets::Targets;
use crate::rewrite::builders::braces;
use crate::source::ast::Element;

/// Puts an expression in the place of a child, if that is an element.
pub fn replace_child(child: &mut JSXElementChild, change: impl FnOnce(Expr) -> Expr) {
    let element = match child {
        JSXElementChild::JSXElement(it) => Expr::JSXElement(it.take()),
        JSXElementChild::JSXFragment(it) => Expr::JSXFragment(it.take()),
        _ => return,
    };
    *child = match change(element) {
        Expr::JSXElement(it) => JSXElementChild::JSXElement(it),
        Expr::JSXFragment(it) => JSXElementChild::JSXFragment(it),
        other => JSXElementChild::JSXExprContainer(braces(other)),
    };
}

/// The same for an element that is an attribute's value, with no braces.
pub fn replace_attribute_value(value: &mut JSXAttrValue, change: impl FnOnce(Expr) -> Expr) {
    let element = match value {
        JSXAttrValue::JSXElement(it) => Expr::JSXElement(it.take()),
        JSXAttrValue::JSXFragment(it) => Expr::JSXFragment(it.take()),
        _ => return,
    };
    *value = JSXAttrValue::JSXExprContainer(braces(change(element)));
}

/// React keeps state when an element of one type takes another's place, as in `a ? <B /> : <B />`.
/// So an element that can take an annotated one's place needs the same wrapper, with no site.
pub fn find_twins(program: &Program, all: &Targets) -> FxHashSet<Span> {
    let annotated = &all.elements;
    let is_read = |span: &Span| {
        all.inspected_elements
            .as_ref()
            .is_some_and(|it| it.contains_key(span))
    };
    let mut finder = SlotFinder::default();
    if !annotated.is_empty() {
        program.visit_with(&mut finder);
    }
    let (targets, others): (Vec<_>, Vec<_>) =
        (finder.slots.into_iter()).partition(|(span, _)| annotated.contains_key(span));
    let taken: FxHashSet<usize> = targets.into_iter().map(|(_, slot)| slot).collect();
    let twins = others.into_iter().filter(|(_, slot)| taken.contains(slot));
    twins
        .map(|(span, _)| span)
        .filter(|span| !is_read(span))
        .collect()
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Holder {
    #[default]
    Program,
    Function(BytePos),
    Attributes {
        slot: usize,
    },
    Child {
        slot: usize,
        index: usize,
    },
}

#[derive(Default)]
struct SlotFinder {
    holder: Holder,
    ids: FxHashMap<(Holder, String), usize>,
    slots: Vec<(Span, usize)>,
}

impl SlotFinder {
    fn within(&mut self, holder: Holder, node: &impl VisitWith<Self>) {
        let outer = replace(&mut self.holder, holder);
        node.visit_children_with(self);
        self.holder = outer;
    }

    fn walk_element(&mut self, element: Element) {
        let (key, next) = ((self.holder, element_name(element)), self.ids.len());
        let slot = *self.ids.entry(key).or_insert(next);
        self.slots.push((element.span(), slot));
        if let Element::Tag(tag) = element {
            self.within(Holder::Attributes { slot }, &tag.opening);
        }
        let rendered = element.children().iter().filter(|it| is_rendered(it));
        for (index, child) in rendered.enumerate() {
            self.within(Holder::Child { slot, index }, child);
        }
    }
}

impl Visit for SlotFinder {
    noop_visit_type!();

    fn visit_function(&mut self, node: &Function) {
        self.within(Holder::Function(node.span.lo), node);
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        self.within(Holder::Function(node.span.lo), node);
    }

    fn visit_constructor(&mut self, node: &Constructor) {
        self.within(Holder::Function(node.span.lo), node);
    }

    fn visit_jsx_element(&mut self, node: &JSXElement) {
        self.walk_element(Element::Tag(node));
    }

    fn visit_jsx_fragment(&mut self, node: &JSXFragment) {
        self.walk_element(Element::Fragment(node));
    }
}

/// JSX drops comments, and white space that spans lines.
fn is_rendered(child: &JSXElementChild) -> bool {
    match child {
        JSXElementChild::JSXText(text) => {
            !text.raw.contains(['\r', '\n']) || text.raw.contains(|c| !" \t\r\n".contains(c))
        }
        JSXElementChild::JSXExprContainer(braces) => matches!(braces.expr, JSXExpr::Expr(_)),
        _ => true,
    }
}
