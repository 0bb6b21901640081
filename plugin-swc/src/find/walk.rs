//! Leads the search through the source's tree, from the outside in.

use swc_core::common::{BytePos, DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::find::calls::enter_call;
use crate::find::components::is_react_call;
use crate::find::elements::exit_element;
use crate::find::functions::exit_function;
use crate::find::owners::enter_owner;
use crate::find::regions::region_inside;
use crate::find::search::Search;
use crate::find::statements::{exit_module_declaration, exit_statement};
use crate::find::targets::Targets;
use crate::read::tags::Tags;
use crate::source::ast::{Call, Element, Func, Node, start_of};
use crate::source::compilation::Compilation;
use crate::source::members::Member;

pub fn find_targets(compilation: &Compilation) -> Targets {
    let tags = Tags::new(compilation);
    let mut search = Search::new(&tags, compilation);
    compilation.program.visit_with(&mut search);
    search.attachments.report_unattached();
    (search.targets.decorators).append(&mut search.attachments.spent_decorators);
    search.targets
}

impl Visit for Search<'_> {
    noop_visit_type!();

    fn visit_module_items(&mut self, items: &[ModuleItem]) {
        let declared = items.iter().rev().map(Node::of_item);
        self.attachments.visit_overloads(declared.map(with_name));
        items.visit_children_with(self);
    }

    fn visit_stmts(&mut self, statements: &[Stmt]) {
        let declared = statements.iter().rev().map(Node::of_statement);
        self.attachments.visit_overloads(declared.map(with_name));
        statements.visit_children_with(self);
    }

    fn visit_module_decl(&mut self, export: &ModuleDecl) {
        let node = Node::of_export(export);
        self.attachments.visit(export.span_lo(), node);
        if export.is_export_default_decl() || export.is_export_default_expr() {
            self.names.bind_text(node, "default");
        }
        export.visit_children_with(self);
        exit_module_declaration(self, export);
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        // What a label holds is no statement of its own.
        let mut inner = statement;
        while let Stmt::Labeled(labeled) = inner {
            inner = &labeled.body;
        }
        inner.visit_children_with(self);
        exit_statement(self, statement, inner);
    }

    fn visit_var_decl(&mut self, node: &VarDecl) {
        (self.attachments).visit(node.span.lo, Node::of_declarators(&node.decls));
        node.visit_children_with(self);
    }

    fn visit_using_decl(&mut self, node: &UsingDecl) {
        (self.attachments).visit(node.span.lo, Node::of_declarators(&node.decls));
        node.visit_children_with(self);
    }

    fn visit_var_declarator(&mut self, node: &VarDeclarator) {
        let name = node.name.as_ident();
        self.visit_binding(node.span.lo, name, node.init.as_deref());
        node.visit_children_with(self);
    }

    fn visit_assign_pat(&mut self, node: &AssignPat) {
        self.visit_binding(node.span.lo, node.left.as_ident(), Some(&node.right));
        node.visit_children_with(self);
    }

    fn visit_assign_pat_prop(&mut self, node: &AssignPatProp) {
        self.visit_binding(node.span.lo, Some(&node.key), node.value.as_deref());
        node.visit_children_with(self);
    }

    fn visit_key_value_pat_prop(&mut self, node: &KeyValuePatProp) {
        let default = node.value.as_assign().map(|pattern| &*pattern.right);
        self.attachments
            .visit(node.key.span_lo(), Node::Holder(default));
        node.visit_children_with(self);
    }

    fn visit_return_stmt(&mut self, node: &ReturnStmt) {
        (self.attachments).visit(node.span.lo, Node::Holder(node.arg.as_deref()));
        node.visit_children_with(self);
    }

    fn visit_expr(&mut self, expression: &Expr) {
        if let Some(call) = Call::of(expression) {
            self.attachments
                .visit(expression.span_lo(), Node::Call(call));
            enter_call(self, call);
        }
        match expression {
            Expr::Call(call) => self.react_code += usize::from(is_react_call(call)),
            Expr::Assign(node) => {
                self.attachments.visit(node.span.lo, Node::of(expression));
                self.names.visit_assignment(node);
            }
            Expr::TsTypeAssertion(node) => {
                self.attachments.visit(node.span.lo, Node::of(expression))
            }
            _ => {}
        }
        expression.visit_children_with(self);
    }

    fn visit_fn_decl(&mut self, node: &FnDecl) {
        self.walk_function(Func::new(Some(&node.ident), &node.function), node);
    }

    fn visit_fn_expr(&mut self, node: &FnExpr) {
        self.walk_function(Func::new(node.ident.as_ref(), &node.function), node);
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        self.walk_function(Func::of_arrow(node), node);
    }

    fn visit_param(&mut self, node: &Param) {
        for decorator in &node.decorators {
            self.attachments.visit_decorator(decorator, None);
        }
        node.visit_children_with(self);
    }

    fn visit_ts_param_prop(&mut self, node: &TsParamProp) {
        for decorator in &node.decorators {
            self.attachments.visit_decorator(decorator, None);
        }
        node.visit_children_with(self);
    }

    fn visit_class_decl(&mut self, node: &ClassDecl) {
        self.walk_class(Some(&node.ident), &node.class);
    }

    fn visit_class_expr(&mut self, node: &ClassExpr) {
        self.walk_class(node.ident.as_ref(), &node.class);
    }

    fn visit_class_member(&mut self, node: &ClassMember) {
        self.walk_member(Member::of_class(node), node);
    }

    fn visit_object_lit(&mut self, object: &ObjectLit) {
        let node = Node::Object(object);
        self.attachments.visit(object.span.lo, node);
        self.inside(node, |search| {
            let properties = object.props.iter().filter_map(PropOrSpread::as_prop);
            enter_owner(
                search,
                node,
                None,
                properties.filter_map(|it| Member::of_object(it)),
            );
            object.visit_children_with(search);
        });
    }

    fn visit_prop(&mut self, node: &Prop) {
        self.walk_member(Member::of_object(node), node);
    }

    fn visit_jsx_element(&mut self, node: &JSXElement) {
        self.walk_element(Element::Tag(node), node);
    }

    fn visit_jsx_fragment(&mut self, node: &JSXFragment) {
        self.walk_element(Element::Fragment(node), node);
    }

    fn visit_jsx_attr(&mut self, node: &JSXAttr) {
        self.names.visit_attribute(node);
        node.visit_children_with(self);
    }
}

impl Search<'_> {
    /// Runs `walk` in the region of a function, class, object or element.
    fn inside(&mut self, node: Node, walk: impl FnOnce(&mut Self)) {
        let (outer, span) = (self.region, node.span());
        node.function().inspect(|it| self.names.bind_returned(*it));
        self.region = region_inside(
            outer,
            node,
            self.attachments.get(span),
            self.isolated.get(&span),
            self.react_code,
        );
        walk(self);
        self.region = outer;
    }

    fn visit_binding(&mut self, start: BytePos, name: Option<&BindingIdent>, value: Option<&Expr>) {
        let value = Node::of_optional(value);
        self.attachments.visit(start, value);
        name.inspect(|name| self.names.bind_text(value, &name.sym));
    }

    fn walk_function(&mut self, function: Func, node: &impl VisitWith<Self>) {
        self.attachments
            .visit(function.span.lo, Node::Function(function));
        self.inside(Node::Function(function), |search| {
            node.visit_children_with(search);
            exit_function(search, function, None);
        });
    }

    fn walk_class(&mut self, id: Option<&Ident>, class: &Class) {
        let node = Node::Class(class);
        let members = || class.body.iter().map(Member::of_class);
        let head_end = match (id, &class.super_class) {
            (Some(id), _) => id.span.lo,
            (None, Some(base)) => start_of(base) - BytePos(1),
            (None, None) => self.attachments.body_start(class),
        };
        let head = Span::new(class.span.lo, head_end);
        self.attachments.visit_head(head, &class.decorators, node);
        let with_key = |member: Member<'_>| member.key.span();
        let methods = members().map(|it| it.and_then(|it| Some((it.as_method()?, with_key(it)))));
        self.attachments.visit_overloads(methods.rev());
        self.inside(node, |search| {
            enter_owner(search, node, id, members().flatten());
            class.visit_children_with(search);
        });
    }

    fn walk_member(&mut self, member: Option<Member>, node: &impl VisitWith<Self>) {
        let Some(member) = member else {
            return node.visit_children_with(self);
        };
        let head = Span::new(member.start, member.key.span().lo);
        self.attachments
            .visit_head(head, member.decorators, member.value);
        match member.as_method() {
            Some(method) => self.inside(member.value, |search| {
                node.visit_children_with(search);
                exit_function(search, method, Some(member));
            }),
            None => node.visit_children_with(self),
        }
    }

    fn walk_element(&mut self, element: Element, node: &impl VisitWith<Self>) {
        self.attachments.visit_element(element);
        self.react_code += 1;
        self.inside(Node::Element(element), |search| {
            node.visit_children_with(search);
            exit_element(search, element);
        });
    }
}

fn with_name(node: Node) -> Option<(Func, Span)> {
    let function = node.function()?;
    Some((function, function.id.map_or(DUMMY_SP, |id| id.span)))
}
