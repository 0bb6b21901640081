//! Ties each tag and decorator to the node that it means, before the walk gets to that node.

use rustc_hash::FxHashMap;
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use crate::find::annotated_nodes::{AnnotatedNodes, annotated_nodes, wrapped_function};
use crate::read::annotation::Annotation;
use crate::read::decorators::read_decorator;
use crate::read::tags::{Tag, Tags};
use crate::source::ast::{Element, Func, Node, braced_value, unwrap};
use crate::source::compilation::Compilation;
use crate::source::members::Member;
use crate::source::problems::Problem;
use crate::source::strings::is_space;

/// All that the annotations of one node say.
#[derive(Default)]
pub struct Attachment {
    /// The first `@trace`, if there is one.
    pub at: Option<BytePos>,
    pub annotation: Annotation,
    pub ignored: bool,
    pub through_call: bool,
    /// Decorators with computed arguments, which trace the node at run time.
    pub runtime_decorators: Vec<Span>,
}

pub struct Attachments<'a> {
    /// The expressions of decorators that were read in full, or that this build strips.
    pub spent_decorators: Vec<Span>,
    attachments: FxHashMap<Span, Attachment>,
    /// The function that follows each overload.
    implementations: FxHashMap<Span, Span>,
    tags: &'a Tags,
    compilation: &'a Compilation<'a>,
}

impl<'a> Attachments<'a> {
    pub fn new(tags: &'a Tags, compilation: &'a Compilation) -> Self {
        Self {
            spent_decorators: Vec::new(),
            attachments: FxHashMap::default(),
            implementations: FxHashMap::default(),
            tags,
            compilation,
        }
    }

    pub fn get(&self, node: Span) -> Option<&Attachment> {
        self.attachments.get(&node)
    }

    pub fn visit(&mut self, start: BytePos, node: Node) {
        let mut tags = self.tags.within(start, start);
        if !tags.is_empty()
            && annotated_nodes(node)
                .nodes
                .iter()
                .any(|&it| it.span().lo != start && is_data(it))
        {
            tags.retain(|tag| tag.annotation.is_none());
        }
        self.attach(&tags, node);
    }

    /// A class's or member's tag may stand anywhere up to its name, except inside a decorator.
    pub fn visit_head(&mut self, head: Span, decorators: &[Decorator], node: Node) {
        let mut start = head.lo;
        for decorator in decorators {
            let before = self
                .tags
                .within(start.min(decorator.span.lo), decorator.span.lo);
            self.attach(&before, node);
            start = decorator.span.hi;
        }
        self.attach(&self.tags.within(start, head.hi), node);
        for decorator in decorators {
            self.visit_decorator(decorator, Some(node));
        }
    }

    /// Where a class's `{` is. SWC has no node that starts there.
    pub fn body_start(&self, class: &Class) -> BytePos {
        let first = class.body.first().map(Spanned::span_lo);
        (self.compilation.source).previous_byte(first.unwrap_or(class.span.hi - BytePos(1)))
    }

    pub fn visit_element(&mut self, element: Element) {
        let node = Node::Element(element);
        let (opening, attributes) = match element {
            Element::Tag(it) => (it.opening.span, it.opening.attrs.as_slice()),
            Element::Fragment(it) => (it.opening.span, [].as_slice()),
        };
        for attribute in attributes {
            let value = match attribute {
                JSXAttrOrSpread::JSXAttr(attribute) => braced_value(attribute),
                _ => None,
            };
            let function = wrapped_function(Node::of_optional(value));
            let start = self.span_of(attribute).lo;
            self.visit(start, function.map_or(node, Node::Function));
        }
        let tag_end = opening.hi - BytePos(1);
        let name_end = attributes.first().map_or(tag_end, |it| self.span_of(it).lo);
        self.attach(&self.tags.within(opening.lo + BytePos(1), name_end), node);
        if let Some(last) = attributes.last() {
            self.attach(&self.tags.within(self.span_of(last).hi, tag_end), node);
        }
        self.visit_children(element);
        self.visit(opening.lo, node);
    }

    /// With the braces of a spread, which SWC leaves out.
    fn span_of(&self, attribute: &JSXAttrOrSpread) -> Span {
        let (span, source) = (attribute.span(), &self.compilation.source);
        if !matches!(attribute, JSXAttrOrSpread::SpreadElement(_)) {
            return span;
        }
        let closing = source.next_token(span.hi);
        Span::new(source.previous_byte(span.lo), closing + BytePos(1))
    }

    /// A comment alone in braces means the next child.
    fn visit_children(&mut self, element: Element) {
        let source = &self.compilation.source;
        let mut waiting = Vec::new();
        for child in element.children() {
            let content = match child {
                JSXElementChild::JSXExprContainer(braces) => {
                    let JSXExpr::Expr(value) = &braces.expr else {
                        let closing = braces.span.hi - BytePos(1);
                        waiting.extend(self.tags.within(closing, closing));
                        continue;
                    };
                    Node::of(value)
                }
                JSXElementChild::JSXText(it) if source.slice(it.span).chars().all(is_space) => {
                    continue;
                }
                JSXElementChild::JSXElement(it) => Node::Element(Element::Tag(it)),
                JSXElementChild::JSXFragment(it) => Node::Element(Element::Fragment(it)),
                _ => Node::Holder(None),
            };
            if matches!(content, Node::Element(_) | Node::Function(_)) {
                self.attach(&waiting, content);
            }
            waiting.clear();
        }
    }

    /// `decorated` is none for a parameter.
    pub fn visit_decorator(&mut self, node: &Decorator, decorated: Option<Node>) {
        let Some(decorator) = read_decorator(node, self.compilation) else {
            return;
        };
        let (at, expression) = (node.span.lo, unwrap(&node.expr).span());
        let annotated = decorated.map(annotated_nodes).unwrap_or_default();
        if decorator.is_literal || decorated.is_none() {
            self.spent_decorators.push(expression);
            if annotated.nodes.is_empty() {
                self.compilation.diagnostics.report(at, Problem::NoTarget);
            }
            return self.attach_tag(&Tag::new(at, Some(decorator.annotation)), &annotated);
        }
        if !self.compilation.options.enabled && decorator.annotation.keep != Some(true) {
            self.spent_decorators.push(expression);
        }
        if let [only] = annotated.nodes.as_slice() {
            self.attachment_of(*only)
                .runtime_decorators
                .push(expression);
        }
    }

    /// Takes a list of statements or members from last to first: each function, with its name.
    pub fn visit_overloads<'b>(&mut self, list: impl Iterator<Item = Option<(Func<'b>, Span)>>) {
        let text = |name| self.compilation.source.slice(name);
        let mut next = None;
        for item in list {
            match (item, next) {
                (Some((function, name)), Some((implementation, implemented)))
                    if function.is_signature() =>
                {
                    if text(name) == text(implemented) {
                        self.implementations.insert(function.span, implementation);
                    }
                }
                (Some((function, name)), _) if !function.is_signature() => {
                    next = Some((function.span, name));
                }
                _ => next = None,
            }
        }
    }

    pub fn report_unattached(&self) {
        for tag in self.tags.untaken() {
            let problem = if tag.is_statement {
                Problem::NoStatement
            } else {
                Problem::NoTarget
            };
            self.compilation.diagnostics.report(tag.at, problem);
        }
    }

    fn attach(&mut self, tags: &[&Tag], node: Node) {
        if !tags.is_empty() {
            let annotated = annotated_nodes(node);
            tags.iter().for_each(|tag| self.attach_tag(tag, &annotated));
        }
    }

    /// Leaves the tag free where nothing was reached: a node inside may start at the same token.
    fn attach_tag(&mut self, tag: &Tag, annotated: &AnnotatedNodes) {
        let report = |problem| self.compilation.diagnostics.report(tag.at, problem);
        match (annotated.nodes.as_slice(), &tag.annotation) {
            ([], _) => return,
            ([first, ..], _) if tag.trails && !matches!(first, Node::Element(_)) => {
                report(Problem::Trailing)
            }
            (nodes, None) => nodes
                .iter()
                .for_each(|it| self.attachment_of(*it).ignored = true),
            ([Node::Function(function)], _)
                if function.is_signature()
                    && !self.implementations.contains_key(&function.span) =>
            {
                report(Problem::NoBody);
            }
            ([only], Some(annotation)) => {
                let attachment = self.attachment_of(*only);
                attachment.at.get_or_insert(tag.at);
                attachment.through_call |= annotated.through_call;
                attachment.annotation.assign(annotation);
            }
            (nodes, _) => report(Problem::SeveralFunctions(nodes.len())),
        }
        tag.is_taken.set(true);
    }

    fn attachment_of(&mut self, node: Node) -> &mut Attachment {
        let span = node.span();
        let span = self.implementations.get(&span).unwrap_or(&span);
        self.attachments.entry(*span).or_default()
    }
}

/// An object with no method is no target, so a tag before its statement means the statement.
fn is_data(node: Node) -> bool {
    let is_method = |it: &PropOrSpread| {
        it.as_prop()
            .and_then(|it| wrapped_function(Member::of_object(it)?.value))
            .is_some()
    };
    matches!(node, Node::Object(object) if !object.props.iter().any(is_method))
}
