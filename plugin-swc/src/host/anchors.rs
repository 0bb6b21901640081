//! The one walk of the host's tree that locate.rs needs: it notes where each wanted node is.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::{BytePos, DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::source::ast::{Body, Func};

/// What ties a function of the host's to a target, the surest first. Where the host has split one
/// in two, as it does a server function, the part that holds the body is the one to trace.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tie {
    Body,
    Whole,
    Result,
}

pub type Anchor = (Tie, Span);

pub fn anchors_of(function: Func) -> [Anchor; 3] {
    let (body, result) = match function.body {
        Body::Block(block) => {
            let last = block.stmts.last().and_then(Stmt::as_return_stmt);
            (block.span, last.and_then(|it| it.arg.as_deref()))
        }
        Body::Value(value) => (DUMMY_SP, Some(value)),
        Body::Missing => (DUMMY_SP, None),
    };
    // A function that has a position is some other one, into which the target was inlined.
    let result = result.filter(|_| function.span.is_dummy());
    let result = result.map_or(DUMMY_SP, Spanned::span);
    [
        (Tie::Body, body),
        (Tie::Whole, function.span),
        (Tie::Result, result),
    ]
}

/// A declaration that the host has rebuilt, as it does beside `using`, is known by its first name or
/// value.
pub fn statement_anchor(statement: &Stmt) -> Span {
    let generated = statement
        .as_decl()
        .and_then(Decl::as_var)
        .filter(|it| it.span.is_dummy());
    let Some(VarDeclarator {
        name,
        init: Some(value),
        ..
    }) = generated.and_then(|it| it.decls.first())
    else {
        return statement.span();
    };
    let own = if name.span().is_dummy() {
        value.unwrap_parens().span()
    } else {
        name.span()
    };
    own.shrink_to_lo()
}

#[derive(Default)]
pub struct Anchoring {
    pub wanted: FxHashMap<Anchor, usize>,
    /// The surest anchor so far of each function target.
    pub anchors: Vec<Option<Anchor>>,
    pub elements: FxHashMap<Span, bool>,
    /// The index of each statement target by its spans, and those that the host's tree holds.
    pub statements: FxHashMap<Span, usize>,
    pub found_statements: FxHashSet<usize>,
    /// With the depth in functions. A lowered enum or namespace is also a parameter, further in.
    pub variables: FxHashMap<BytePos, Option<(usize, Expr)>>,
    /// Where each expression starts.
    pub positions: Vec<BytePos>,
    depth: usize,
    /// Where the name of the latest class is.
    class_name: BytePos,
}

impl Anchoring {
    fn walk_function(&mut self, function: Func, node: &impl VisitWith<Self>) {
        for anchor in anchors_of(function) {
            let index = self.wanted.get(&anchor);
            if let Some(best) = index.and_then(|&index| self.anchors.get_mut(index))
                && best.is_none_or(|(tie, _)| anchor.0 < tie)
            {
                *best = Some(anchor);
            }
        }
        self.depth += 1;
        node.visit_children_with(self);
        self.depth -= 1;
    }

    fn see_variable(&mut self, at: BytePos, read: impl FnOnce() -> Expr) {
        if let Some(found) = self.variables.get_mut(&at)
            && found.as_ref().is_none_or(|(depth, _)| self.depth < *depth)
        {
            *found = Some((self.depth, read()));
        }
    }

    fn see_element(&mut self, span: Span, opening: Span) {
        self.positions.push(opening.lo);
        if let Some(is_found) = self.elements.get_mut(&span) {
            *is_found = true;
        }
    }
}

impl Visit for Anchoring {
    noop_visit_type!();

    fn visit_function(&mut self, node: &Function) {
        self.walk_function(Func::new(None, node), node);
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        self.walk_function(Func::of_arrow(node), node);
    }

    fn visit_constructor(&mut self, node: &Constructor) {
        self.walk_function(Func::of_constructor(node), node);
    }

    fn visit_jsx_element(&mut self, node: &JSXElement) {
        self.see_element(node.span, node.opening.span);
        node.visit_children_with(self);
    }

    fn visit_jsx_fragment(&mut self, node: &JSXFragment) {
        self.see_element(node.span, node.opening.span);
        node.visit_children_with(self);
    }

    fn visit_stmt(&mut self, node: &Stmt) {
        self.found_statements
            .extend(self.statements.get(&statement_anchor(node)));
        node.visit_children_with(self);
    }

    fn visit_module_decl(&mut self, node: &ModuleDecl) {
        self.found_statements
            .extend(self.statements.get(&node.span()));
        node.visit_children_with(self);
    }

    fn visit_expr(&mut self, node: &Expr) {
        self.positions.push(node.span_lo());
        node.visit_children_with(self);
    }

    fn visit_ident(&mut self, name: &Ident) {
        let read = || Ident::new(name.sym.clone(), DUMMY_SP, name.ctxt).into();
        self.see_variable(name.span.lo, read);
    }

    fn visit_class_decl(&mut self, node: &ClassDecl) {
        self.class_name = node.ident.span.lo;
        node.visit_children_with(self);
    }

    fn visit_class_expr(&mut self, node: &ClassExpr) {
        self.class_name = node.ident.span_lo();
        node.visit_children_with(self);
    }

    /// A class with standard decorators gets a new variable, first in it: `{ c: [_Class, …] } = …`.
    fn visit_key_value_pat_prop(&mut self, node: &KeyValuePatProp) {
        if matches!(&node.key, PropName::Ident(key) if key.sym == "c" && key.span.is_dummy())
            && let Some(Some(Pat::Ident(class))) =
                node.value.as_array().and_then(|it| it.elems.first())
            && let Some(found) = self.variables.get_mut(&self.class_name)
        {
            *found = Some((0, class.id.clone().into()));
        }
        node.visit_children_with(self);
    }

    /// A variable that a namespace exports has become a property of it.
    fn visit_member_expr(&mut self, node: &MemberExpr) {
        if let (Expr::Ident(_), MemberProp::Ident(name)) = (&*node.obj, &node.prop) {
            self.see_variable(name.span.lo, || node.clone().into());
        }
        node.visit_children_with(self);
    }
}
