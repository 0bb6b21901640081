//! A traced element has a stand-in for its type, and stands inside a call. This finds the elements
//! that a parent or a macro reads, and would then no longer know.

use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::find::names::element_name;
use crate::source::ast::{Call, Element, Node, is_attribute_named, last_name};
use crate::source::compilation::Compilation;
use crate::source::packages::{exported_names, is_macro_source};
use crate::source::problems::Problem;
use crate::source::strings::split_while;

/// Components that turn their children into tags of the document's head.
const HEAD_SOURCES: [&str; 3] = ["next/head", "react-helmet", "react-helmet-async"];
const I18NEXT_SOURCES: [&str; 2] = ["react-i18next", "next-i18next"];
/// With no props, i18next writes these into a message by name.
const I18NEXT_TAGS: [&str; 4] = ["br", "strong", "i", "p"];
/// Routers and navigators look inside these.
const GROUPS: [&str; 4] = ["", "Fragment", "Group", "Protected"];

#[derive(Clone, Default)]
struct Position {
    /// The element that gets this one among its children, also from a `map`, a branch or a group.
    parent: String,
    /// The groups between the two.
    groups: Vec<Span>,
    /// The translation macro that makes a message of this very syntax.
    in_macro: Option<String>,
}

pub fn find_inspected_elements(compilation: &Compilation) -> FxHashMap<Span, Problem> {
    let mut inspection = Inspection {
        found: FxHashMap::default(),
        position: Position::default(),
        tested_types: compared_names(compilation.source.text),
        exported: exported_names(compilation.program),
        compilation,
    };
    compilation.program.visit_with(&mut inspection);
    inspection.found
}

struct Inspection<'a> {
    found: FxHashMap<Span, Problem>,
    position: Position,
    tested_types: FxHashSet<&'a str>,
    exported: FxHashMap<String, String>,
    compilation: &'a Compilation<'a>,
}

impl Inspection<'_> {
    fn source_of(&self, name: &str) -> &str {
        self.compilation
            .source_of(name.split('.').next().unwrap_or(name))
    }

    fn kind_of<'b>(&'b self, name: &'b str) -> &'b str {
        self.exported
            .get(name)
            .map_or(last_part(name), String::as_str)
    }

    fn check(&mut self, element: Element, name: &str) {
        let Position {
            parent,
            groups,
            in_macro,
        } = &self.position;
        let source = self.source_of(parent);
        let is_plain_tag = I18NEXT_TAGS.contains(&name) && attributes_of(element).is_empty();
        let is_in_navigator =
            self.kind_of(parent) == "Navigator" || source.starts_with("expo-router");
        let (problem, is_group_read) = if self.kind_of(name) == "Route" {
            (
                Problem::Route,
                matches!(self.kind_of(parent), "Route" | "Routes"),
            )
        } else if is_screen(element, name, is_in_navigator) {
            (Problem::Screen, true)
        } else if name == "style" && has_attribute(element, "jsx") {
            (Problem::StyledJsx, false)
        } else if let Some(reader) = in_macro {
            (Problem::ReadByParent(reader.clone()), false)
        } else if (HEAD_SOURCES.contains(&source) && !parent.ends_with("Provider"))
            || (is_plain_tag
                && self.kind_of(parent) == "Trans"
                && I18NEXT_SOURCES.contains(&source))
        {
            (Problem::ReadByParent(parent.clone()), false)
        } else if is_capital(parent) && self.tested_types.contains(name) {
            (Problem::TestedByType(name.to_owned()), false)
        } else {
            return;
        };
        self.found.insert(element.span(), problem);
        for &group in groups.iter().filter(|_| is_group_read) {
            self.found.insert(group, Problem::Group);
        }
    }

    fn walk_element(&mut self, element: Element) {
        let name = element_name(element);
        self.check(element, &name);
        let source = self.source_of(&name);
        let is_lingui = source.starts_with("@lingui/") && is_macro_source(source);
        let in_attributes = Position {
            in_macro: (is_lingui && self.kind_of(&name) != "Trans").then(|| name.clone()),
            ..Position::default()
        };
        self.at(in_attributes, attributes_of(element));

        let mut inside = self.position.clone();
        if is_lingui || name == "fbt" || name == "fbs" {
            inside.in_macro = Some(name.clone());
        } else if is_fbt_part(&name) {
            inside.in_macro = None;
        }
        match GROUPS.contains(&self.kind_of(&name)) {
            true => inside.groups.push(element.span()),
            false => (inside.parent, inside.groups) = (name, Vec::new()),
        }
        self.at(inside, element.children());
    }

    fn at(&mut self, position: Position, node: &(impl VisitWith<Self> + ?Sized)) {
        let outer = replace(&mut self.position, position);
        node.visit_children_with(self);
        self.position = outer;
    }
}

impl Visit for Inspection<'_> {
    noop_visit_type!();

    fn visit_jsx_element(&mut self, node: &JSXElement) {
        self.walk_element(Element::Tag(node));
    }

    fn visit_jsx_fragment(&mut self, node: &JSXFragment) {
        self.walk_element(Element::Fragment(node));
    }

    fn visit_expr(&mut self, node: &Expr) {
        let callee = Call::of(node).and_then(|call| last_name(call.callee?));
        if callee.is_some_and(|name| name.starts_with("createRoutesFrom")) {
            let parent = "Routes".to_owned();
            self.at(
                Position {
                    parent,
                    ..Position::default()
                },
                node,
            );
        } else if self.position.in_macro.is_some() && !matches!(Node::of(node), Node::Element(_)) {
            self.at(
                Position {
                    in_macro: None,
                    ..self.position.clone()
                },
                node,
            );
        } else {
            node.visit_children_with(self);
        }
    }
}

/// What the text compares with: components anywhere, and a tag's name with a child's `type`.
fn compared_names(text: &str) -> FxHashSet<&str> {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || "_$.".contains(c);
    let mut names = FxHashSet::default();
    for (at, _) in text.match_indices("==").chain(text.match_indices("!=")) {
        let (before, after) = text.split_at(at);
        let (before, after) = (
            before.trim_end(),
            after.trim_start_matches(['=', '!']).trim_start(),
        );
        let left = before.rsplit(|c| !is_in_name(c)).next().unwrap_or_default();
        names.extend(
            [left, split_while(after, is_in_name).0]
                .into_iter()
                .filter(|it| is_capital(it)),
        );
        if before.ends_with("hild.type") || before.ends_with("hild?.type") {
            names.extend(
                after
                    .strip_prefix(['"', '\''])
                    .map(|it| split_while(it, is_in_name).0),
            );
        }
    }
    let cases = text
        .split("case ")
        .skip(1)
        .map(|it| split_while(it.trim_start(), is_in_name).0);
    names.extend(cases.filter(|it| is_capital(it)));
    names
}

/// One of React Navigation or Expo Router. Any component may be called `Screen`, so more must fit.
fn is_screen(element: Element, name: &str, is_in_navigator: bool) -> bool {
    let has = |attribute| has_attribute(element, attribute);
    let is_spread = |it: &JSXAttrOrSpread| matches!(it, JSXAttrOrSpread::SpreadElement(_));
    last_part(name) == "Screen"
        && (has("name") || attributes_of(element).iter().any(is_spread))
        && (is_in_navigator || ((has("component") || has("getComponent")) && name.contains('.')))
}

fn is_fbt_part(name: &str) -> bool {
    let after = |prefix| name.strip_prefix(prefix);
    after("fbt:").or(after("fbs:")).is_some()
        || after("Fbt").or(after("Fbs")).is_some_and(is_capital)
}

fn attributes_of<'a>(element: Element<'a>) -> &'a [JSXAttrOrSpread] {
    match element {
        Element::Tag(it) => &it.opening.attrs,
        Element::Fragment(_) => &[],
    }
}

fn has_attribute(element: Element, name: &str) -> bool {
    attributes_of(element)
        .iter()
        .any(|it| is_attribute_named(it, name))
}

fn is_capital(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}
