//! Functions that run apart from their module, where nothing that it imports exists, or that another
//! tool takes apart at build time.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;
use swc_core::common::{BytePos, Span};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::find::annotated_nodes::wrapped_function;
use crate::find::worklets::{
    WORKLET_WORDS, is_reanimated_name, is_worklet_marker, worklet_arguments,
};
use crate::source::ast::{
    Call, Func, Node, directive, dotted_name, is_member, last_name, plain, unwrap,
};
use crate::source::compilation::Compilation;
use crate::source::members::{Member, MemberKey, key_name};
use crate::source::packages::{is_macro_source, root_name};

/// Methods of Playwright, Puppeteer and WebDriver that send a function's text to the page.
const PAGE_METHODS: [&str; 10] = [
    "$$eval",
    "$eval",
    "addInitScript",
    "evaluate",
    "evaluateAll",
    "evaluateHandle",
    "evaluateOnNewDocument",
    "executeAsyncScript",
    "executeScript",
    "waitForFunction",
];

const WORDS: &str = "eval execute addInitScript waitForFunction hoisted stylex macro";

#[derive(Clone, Copy)]
pub enum Reason {
    Worklet,
    Asm,
    Gpu,
    Page(&'static str),
    Hoisted,
    StyleX,
    Macro,
}

impl Display for Reason {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Worklet => f.write_str("a worklet is copied to another thread"),
            Self::Asm => f.write_str("asm.js is compiled on its own"),
            Self::Gpu => f.write_str("a `use gpu` function is compiled to a shader"),
            Self::Page(name) => write!(f, "a callback of `{name}` is sent to the page as text"),
            Self::Hoisted => f.write_str("a callback of `vi.hoisted` runs before all imports"),
            Self::StyleX => f.write_str("a style of `stylex.create` is read at build time"),
            Self::Macro => f.write_str("a macro reads its arguments at build time"),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Isolation {
    pub reason: Reason,
    /// Otherwise it is a guess from a name, which the function's own annotation overrules.
    pub is_certain: bool,
}

/// Why the code of a function or a program is isolated by a directive.
pub fn isolation_by_directive<'a>(body: impl IntoIterator<Item = &'a Stmt>) -> Option<Reason> {
    let mut directives = body.into_iter().map_while(directive);
    directives.find_map(|text| match text {
        "worklet" => Some(Reason::Worklet),
        "use asm" => Some(Reason::Asm),
        "use gpu" => Some(Reason::Gpu),
        _ => None,
    })
}

pub fn may_isolate(text: &str) -> bool {
    WORDS
        .split(' ')
        .chain(WORKLET_WORDS.split(' '))
        .any(|word| text.contains(word))
}

/// A walk of its own, as a function is often declared before the call that shows it to be isolated.
pub fn find_isolated(compilation: &Compilation) -> FxHashMap<Span, Isolation> {
    let mut found = Uses {
        isolated: FxHashMap::default(),
        uses: Vec::new(),
        values: FxHashMap::default(),
        has_worklets: compilation.source.text.contains("react-native"),
        compilation,
    };
    if may_isolate(compilation.source.text) {
        compilation.program.visit_with(&mut found);
    }
    // Certain ones first, as each variable is followed once.
    let uses = std::mem::take(&mut found.uses);
    for is_certain in [true, false] {
        for (value, isolation) in uses.iter().filter(|(_, it)| it.is_certain == is_certain) {
            found.isolate(value, *isolation);
        }
    }
    found.isolated
}

/// What an expression is, as far as that matters here.
enum Value {
    /// With whether it is the function itself, and not a call around it.
    Function(Span, bool),
    /// By where it is declared.
    Variable(BytePos),
    Object(Vec<Value>),
}

struct Uses<'a> {
    isolated: FxHashMap<Span, Isolation>,
    uses: Vec<(Value, Isolation)>,
    /// All that is ever given to each variable.
    values: FxHashMap<BytePos, Vec<Value>>,
    has_worklets: bool,
    compilation: &'a Compilation<'a>,
}

impl Uses<'_> {
    /// `keys` are the properties of an object that count. With none, all do.
    fn value_of(&self, expression: &Expr, keys: &[&str]) -> Option<Value> {
        match unwrap(expression) {
            Expr::Ident(name) => self.variable(name),
            Expr::Object(object) => {
                let properties = object.props.iter().filter_map(PropOrSpread::as_prop);
                Some(Value::Object(
                    properties
                        .filter_map(|it| self.property(it, keys))
                        .collect(),
                ))
            }
            other => function_in(Node::of(other)),
        }
    }

    fn property(&self, property: &Prop, keys: &[&str]) -> Option<Value> {
        let key = key_of(property).unwrap_or_default();
        match property {
            _ if !keys.is_empty() && !keys.contains(&key.as_str()) => None,
            Prop::Shorthand(name) => self.variable(name),
            Prop::KeyValue(it) if !unwrap(&it.value).is_object() => self.value_of(&it.value, &[]),
            _ => function_in(Member::of_object(property)?.value),
        }
    }

    fn variable(&self, name: &Ident) -> Option<Value> {
        self.compilation
            .scopes()
            .declaration_of(name)
            .map(Value::Variable)
    }

    fn assign(&mut self, name: &Ident, value: Option<Value>) {
        if let (Some(at), Some(value)) = (self.compilation.scopes().declaration_of(name), value) {
            self.values.entry(at).or_default().push(value);
        }
    }

    fn add(&mut self, expression: &Expr, keys: &[&str], reason: Reason, is_certain: bool) {
        let value = self.value_of(expression, keys);
        self.uses
            .extend(value.map(|it| (it, Isolation { reason, is_certain })));
    }

    fn visit_call(&mut self, callee: &Expr, arguments: &[ExprOrSpread]) {
        let root = root_name(callee);
        let is_inline = |value: &&Expr| Node::of(value).function().is_some();
        let values = || arguments.iter().filter_map(plain);
        for &(index, keys) in worklet_arguments(callee) {
            let value = arguments.get(index).and_then(plain);
            let Some(value) = value.filter(|it| keys.is_empty() || unwrap(it).is_object()) else {
                continue;
            };
            // Other code has functions named `withTiming` too.
            let is_certain = self.has_worklets
                || root.is_some_and(|it| self.compilation.scopes().is_global(it))
                || (is_inline(&value) && last_name(callee).is_some_and(is_reanimated_name));
            self.add(value, keys, Reason::Worklet, is_certain);
        }
        if let Some(reason) = isolation_by_call(callee) {
            values()
                .filter(is_inline)
                .for_each(|it| self.add(it, &[], reason, true));
            values()
                .take(1)
                .for_each(|it| self.add(it, &[], reason, false));
        } else if dotted_name(callee).as_deref() == Some("stylex.create") {
            values().for_each(|it| self.add(it, &[], Reason::StyleX, true));
        } else if root.is_some_and(|it| is_macro_source(self.compilation.source_of(&it.sym))) {
            values()
                .filter(is_inline)
                .for_each(|it| self.add(it, &[], Reason::Macro, false));
        }
    }

    fn isolate(&mut self, value: &Value, mut isolation: Isolation) {
        match value {
            Value::Function(span, is_direct) => {
                isolation.is_certain &= is_direct;
                self.isolated.entry(*span).or_insert(isolation);
            }
            Value::Object(values) => values.iter().for_each(|it| self.isolate(it, isolation)),
            Value::Variable(at) => {
                let values = self.values.remove(at).unwrap_or_default();
                values.iter().for_each(|it| self.isolate(it, isolation));
            }
        }
    }

    fn check_marker(&mut self, owner: Span, mut keys: impl Iterator<Item = String>) {
        if keys.any(|key| is_worklet_marker(&key)) {
            self.isolated.insert(
                owner,
                Isolation {
                    reason: Reason::Worklet,
                    is_certain: true,
                },
            );
        }
    }
}

impl Visit for Uses<'_> {
    noop_visit_type!();

    fn visit_expr(&mut self, node: &Expr) {
        if let Some(Call {
            callee: Some(callee),
            args,
            ..
        }) = Call::of(node)
        {
            self.visit_call(callee, args);
        } else if let Expr::Assign(it) = node
            && let Some(name) = it.left.as_ident()
        {
            self.assign(name, self.value_of(&it.right, &[]));
        } else if let Expr::Object(it) = node {
            self.check_marker(
                it.span,
                it.props.iter().filter_map(|it| key_of(it.as_prop()?)),
            );
        }
        node.visit_children_with(self);
    }

    fn visit_fn_decl(&mut self, node: &FnDecl) {
        self.assign(
            &node.ident,
            function_in(Node::Function(Func::new(None, &node.function))),
        );
        node.visit_children_with(self);
    }

    fn visit_var_declarator(&mut self, node: &VarDeclarator) {
        if let (Some(name), Some(value)) = (node.name.as_ident(), &node.init) {
            self.assign(name, self.value_of(value, &[]));
        }
        node.visit_children_with(self);
    }

    fn visit_class(&mut self, node: &Class) {
        self.check_marker(
            node.span,
            node.body
                .iter()
                .filter_map(|it| public_name(Member::of_class(it)?)),
        );
        node.visit_children_with(self);
    }
}

fn function_in(node: Node) -> Option<Value> {
    wrapped_function(node).map(|it| Value::Function(it.span, node.function().is_some()))
}

fn key_of(property: &Prop) -> Option<String> {
    match property {
        Prop::Shorthand(name) => Some(name.sym.to_string()),
        _ => public_name(Member::of_object(property)?),
    }
}

fn public_name(member: Member) -> Option<String> {
    match member.key {
        MemberKey::Public(key) => key_name(key),
        MemberKey::Private(_) => None,
    }
}

/// Why the functions that are passed to `callee` are isolated.
fn isolation_by_call(callee: &Expr) -> Option<Reason> {
    let name = last_name(callee)?;
    if let Some(method) = PAGE_METHODS.into_iter().find(|&method| method == name) {
        return is_member(callee).then_some(Reason::Page(method));
    }
    (name == "hoisted" && dotted_name(callee)? == "vi.hoisted").then_some(Reason::Hoisted)
}
