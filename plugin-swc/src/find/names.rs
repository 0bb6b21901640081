//! Default names. A parent names the values that it holds before the walk gets to them.

use rustc_hash::FxHashMap;
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use crate::find::annotated_nodes::{annotated_nodes, wrapped_function};
use crate::options::MAX_NAME_LENGTH;
use crate::read::annotation::Name;
use crate::source::ast::{
    Body, Call, Element, Func, Node, braced_value, dotted_name, last_name, unwrap,
};
use crate::source::members::{Kind, Member, MemberKey, key_name};
use crate::source::source_text::Source;
use crate::source::strings::{is_space, truncate};

pub struct FunctionName {
    pub name: Name,
    /// What the code calls it, if anything: `total` for `Cart.total`.
    pub identifier: Option<String>,
}

struct Bound {
    name: Name,
    identifier: String,
    /// A member's name beats the function's own.
    is_member: bool,
}

pub struct Names<'a> {
    bound: FxHashMap<Span, Bound>,
    /// Names that hold only for an annotation that stands before the whole call.
    bound_through_call: FxHashMap<Span, Bound>,
    attributes: FxHashMap<Span, Span>,
    callees: FxHashMap<Span, String>,
    /// Functions that a named function returns: its name, and how many returns lie between.
    returned: FxHashMap<Span, (String, usize)>,
    source: &'a Source<'a>,
}

impl<'a> Names<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self {
            bound: FxHashMap::default(),
            bound_through_call: FxHashMap::default(),
            attributes: FxHashMap::default(),
            callees: FxHashMap::default(),
            returned: FxHashMap::default(),
            source,
        }
    }

    pub fn bind_text(&mut self, value: Node, text: &str) {
        self.bind(value, || Bound {
            name: short_name(text),
            identifier: text.rsplit('.').next().unwrap_or(text).to_owned(),
            is_member: false,
        });
    }

    pub fn visit_assignment(&mut self, assignment: &AssignExpr) {
        let value = Node::of(&assignment.right);
        if !matches!(value, Node::Holder(_) | Node::Element(_))
            && let Some(name) = assigned_name(&assignment.left)
        {
            self.bind_text(value, &name);
        }
    }

    pub fn visit_attribute(&mut self, attribute: &JSXAttr) {
        if let Some(function) = wrapped_function(Node::of_optional(braced_value(attribute))) {
            self.attributes.insert(function.span, attribute.name.span());
        }
    }

    pub fn visit_callback(&mut self, callback: Func, call: Call) {
        let name_of = |callee| dotted_name(callee).or_else(|| last_name(callee).map(str::to_owned));
        if let Some(name) = call.callee.and_then(name_of) {
            self.callees.insert(callback.span, name);
        }
    }

    pub fn bind_returned(&mut self, outer: Func) {
        let values: Vec<&Expr> = match outer.body {
            Body::Block(body) => (body.stmts.iter())
                .filter_map(|it| it.as_return_stmt()?.arg.as_deref())
                .collect(),
            Body::Value(value) => vec![value],
            Body::Missing => vec![],
        };
        for inner in values.into_iter().filter_map(|it| Node::of(it).function()) {
            let FunctionName { name, identifier } = self.of_function(outer, outer.span.lo, false);
            let above = self
                .returned
                .get(&outer.span)
                .filter(|_| outer.id.is_none());
            let (owner, depth) = above.cloned().unwrap_or((name.text, 0));
            if identifier.is_some() {
                self.returned.insert(inner.span, (owner, depth + 1));
            }
        }
    }

    /// What the names of a class's or object's members start with.
    pub fn of_owner(&self, owner: Span, id: Option<&Ident>) -> Option<Name> {
        let name = match id {
            Some(id) => Name::plain(id.sym.as_str()),
            None => self.bound.get(&owner)?.name.clone(),
        };
        (name.text != "module.exports" && name.text != "default").then_some(name)
    }

    pub fn bind_member(&mut self, member: Member, owner: Option<&Name>) {
        let source = self.source;
        self.bind(member.value, || {
            let key = key_text(member.key, source);
            let is_dotted = owner.is_some() && member.key.computed().is_none();
            let suffix = [if is_dotted { "." } else { "" }, &key].concat();
            let name = match member.kind {
                Kind::Constructor if owner.is_none() => Name::plain("new anonymous"),
                Kind::Constructor => surround("new ", owner, ""),
                Kind::Getter => surround("get ", owner, &suffix),
                Kind::Setter => surround("set ", owner, &suffix),
                Kind::Field | Kind::Method => surround("", owner, &suffix),
            };
            Bound {
                name,
                identifier: key,
                is_member: true,
            }
        });
    }

    pub fn of_function(&self, function: Func, at: BytePos, through_call: bool) -> FunctionName {
        let Func { span, id, .. } = function;
        let by_call = self.bound_through_call.get(&span).filter(|_| through_call);
        let bound = self.bound.get(&span).or(by_call);
        let is_member = bound.is_some_and(|bound| bound.is_member);
        let identifier = bound.map(|bound| bound.identifier.clone());
        let (name, identifier) = match (id, bound, self.attributes.get(&span)) {
            (Some(id), ..) if !is_member => (short_name(&id.sym), Some(id.sym.to_string())),
            (_, Some(bound), _) if is_member || bound.identifier != "default" => {
                (bound.name.clone(), identifier)
            }
            (.., Some(attribute)) => (short_name(self.source.slice(*attribute)), None),
            _ if let Some((owner, depth)) = self.returned.get(&span) => {
                let count = if *depth == 1 {
                    String::new()
                } else {
                    format!(" {depth}")
                };
                (
                    short_name(&format!("{owner} (inner{count})")),
                    Some("inner".to_owned()),
                )
            }
            _ => {
                let label = identifier.as_ref().or(self.callees.get(&span));
                let label = label.map_or("anonymous", String::as_str);
                let (file, line) = (self.source.file, self.source.position(at).line);
                (short_name(&format!("{label} ({file}:{line})")), identifier)
            }
        };
        FunctionName { name, identifier }
    }

    fn bind(&mut self, value: Node, create: impl FnOnce() -> Bound) {
        let named = match value {
            Node::Class(_) | Node::Object(_) => Some(value.span()),
            _ => wrapped_function(value).map(|function| function.span),
        };
        if let Some(span) = named {
            self.bound.insert(span, create());
        } else if let Node::Call(_) = value {
            // Where the call holds several functions, an annotation before it is an error.
            if let [only] = annotated_nodes(value).nodes.as_slice() {
                let bound = create();
                self.bound_through_call.insert(only.span(), bound);
            }
        }
    }
}

pub fn element_name(element: Element) -> String {
    let Element::Tag(element) = element else {
        return String::new();
    };
    match &element.opening.name {
        JSXElementName::Ident(name) => name.sym.to_string(),
        JSXElementName::JSXMemberExpr(member) => jsx_member_name(member),
        JSXElementName::JSXNamespacedName(it) => format!("{}:{}", it.ns.sym, it.name.sym),
        #[cfg(swc_ast_unknown)]
        _ => String::new(),
    }
}

fn jsx_member_name(member: &JSXMemberExpr) -> String {
    let object = match &member.obj {
        JSXObject::JSXMemberExpr(object) => jsx_member_name(object),
        JSXObject::Ident(object) => object.sym.to_string(),
        #[cfg(swc_ast_unknown)]
        _ => String::new(),
    };
    object + "." + &member.prop.sym
}

pub fn short_name(text: &str) -> Name {
    Name::plain(truncate(text, MAX_NAME_LENGTH))
}

fn key_text(key: MemberKey, source: &Source) -> String {
    let name = match key {
        MemberKey::Public(PropName::Computed(key)) => {
            let words = source.slice(unwrap(&key.expr).span()).split(is_space);
            let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
            Some(format!("[{}]", words.join(" ")))
        }
        MemberKey::Public(key) => key_name(key),
        MemberKey::Private(_) => None,
    };
    name.unwrap_or_else(|| source.slice(key.span()).to_owned())
}

/// `Cart.total` for `Cart.prototype.total`, and `load` for `exports.load` or `this.load`.
fn assigned_name(target: &AssignTarget) -> Option<String> {
    let target: Box<Expr> = target.as_simple()?.clone().into();
    let name = dotted_name(&target).or_else(|| last_name(&target).map(str::to_owned))?;
    let mut holders = ["this.", "exports.", "module.exports."].into_iter();
    let inner = holders.find_map(|holder| name.strip_prefix(holder));
    let mut name = format!("{}.", inner.unwrap_or(&name)).replacen(".prototype.", ".", 1);
    name.pop();
    Some(name)
}

fn surround(prefix: &str, name: Option<&Name>, suffix: &str) -> Name {
    let text = [prefix, name.map_or("", |name| &name.text), suffix].concat();
    let Some(name) = name.filter(|name| !name.paths.is_empty()) else {
        return short_name(&text);
    };
    let Name {
        mut parts, paths, ..
    } = name.clone();
    if let [first, .., last] = parts.as_mut_slice() {
        first.insert_str(0, prefix);
        last.push_str(suffix);
    }
    Name { text, parts, paths }
}
