//! Views of SWC's nodes that hide the many shapes which a function, a call or an element can take.
//! A node is known by its span, which is the same in the source's tree and in the host's.

use swc_core::common::{BytePos, DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Function(Func<'a>),
    Class(&'a Class),
    Object(&'a ObjectLit),
    Element(Element<'a>),
    Call(Call<'a>),
    /// Anything else, with the value that it holds, if an annotation reaches through it.
    Holder(Option<&'a Expr>),
}

impl<'a> Node<'a> {
    pub fn of(expression: &'a Expr) -> Self {
        match unwrap(expression) {
            Expr::Fn(node) => Self::Function(Func::new(node.ident.as_ref(), &node.function)),
            Expr::Arrow(node) => Self::Function(Func::of_arrow(node)),
            Expr::Class(node) => Self::Class(&node.class),
            Expr::Object(node) => Self::Object(node),
            Expr::JSXElement(node) => Self::Element(Element::Tag(node)),
            Expr::JSXFragment(node) => Self::Element(Element::Fragment(node)),
            Expr::Assign(node) => Self::Holder(Some(&node.right)),
            other => Call::of(other).map_or(Self::Holder(None), Self::Call),
        }
    }

    pub fn of_optional(expression: Option<&'a Expr>) -> Self {
        expression.map_or(Self::Holder(None), Self::of)
    }

    pub fn of_item(item: &'a ModuleItem) -> Self {
        let exported = item.as_module_decl().map(Self::of_export);
        let declared = item.as_stmt().map(Self::of_statement);
        exported.or(declared).unwrap_or(Self::Holder(None))
    }

    pub fn of_export(export: &'a ModuleDecl) -> Self {
        match export {
            ModuleDecl::ExportDecl(it) => Self::of_declaration(&it.decl),
            ModuleDecl::ExportDefaultDecl(it) => Self::of_default(&it.decl),
            ModuleDecl::ExportDefaultExpr(it) => Self::of(&it.expr),
            ModuleDecl::TsExportAssignment(it) => Self::of(&it.expr),
            _ => Self::Holder(None),
        }
    }

    pub fn of_statement(statement: &'a Stmt) -> Self {
        let declaration = statement.as_decl();
        declaration.map_or(Self::Holder(None), Self::of_declaration)
    }

    fn of_declaration(declaration: &'a Decl) -> Self {
        match declaration {
            Decl::Fn(node) => Self::Function(Func::new(Some(&node.ident), &node.function)),
            Decl::Class(node) => Self::Class(&node.class),
            Decl::Var(node) => Self::of_declarators(&node.decls),
            Decl::Using(node) => Self::of_declarators(&node.decls),
            _ => Self::Holder(None),
        }
    }

    fn of_default(declaration: &'a DefaultDecl) -> Self {
        match declaration {
            DefaultDecl::Fn(node) => Self::Function(Func::new(node.ident.as_ref(), &node.function)),
            DefaultDecl::Class(node) => Self::Class(&node.class),
            _ => Self::Holder(None),
        }
    }

    pub fn of_declarators(declarators: &'a [VarDeclarator]) -> Self {
        Self::Holder(declarators.first().and_then(|first| first.init.as_deref()))
    }

    pub fn function(self) -> Option<Func<'a>> {
        match self {
            Self::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn span(self) -> Span {
        match self {
            Self::Function(function) => function.span,
            Self::Class(class) => class.span,
            Self::Object(object) => object.span,
            Self::Element(element) => element.span(),
            Self::Call(_) | Self::Holder(_) => DUMMY_SP,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Func<'a> {
    pub span: Span,
    pub id: Option<&'a Ident>,
    pub body: Body<'a>,
    pub is_async: bool,
    pub is_generator: bool,
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    Block(&'a FunctionBody),
    Value(&'a Expr),
    /// That of an overload, or of an abstract or ambient function.
    Missing,
}

impl<'a> Func<'a> {
    pub fn new(id: Option<&'a Ident>, node: &'a Function) -> Self {
        Self {
            span: node.span,
            id,
            body: node.body.as_ref().map_or(Body::Missing, Body::Block),
            is_async: node.is_async,
            is_generator: node.is_generator,
        }
    }

    pub fn of_arrow(node: &'a ArrowExpr) -> Self {
        let block = node.body.as_function_body().map(Body::Block);
        let value = node.body.as_expr().map(|value| Body::Value(value));
        Self {
            span: node.span,
            id: None,
            body: block.or(value).unwrap_or(Body::Missing),
            is_async: node.is_async,
            is_generator: false,
        }
    }

    pub fn of_constructor(node: &'a Constructor) -> Self {
        Self {
            span: node.span,
            id: None,
            body: node.body.as_ref().map_or(Body::Missing, Body::Block),
            is_async: false,
            is_generator: false,
        }
    }

    pub fn is_signature(self) -> bool {
        matches!(self.body, Body::Missing)
    }
}

#[derive(Clone, Copy)]
pub struct Call<'a> {
    /// None for `super(…)` and `import(…)`.
    pub callee: Option<&'a Expr>,
    pub args: &'a [ExprOrSpread],
    pub is_new: bool,
}

impl<'a> Call<'a> {
    pub fn of(expression: &'a Expr) -> Option<Self> {
        let (callee, args) = match expression {
            Expr::Call(call) => (call.callee.as_expr(), call.args.as_slice()),
            Expr::New(call) => (Some(&call.callee), call.args.as_deref().unwrap_or_default()),
            Expr::OptChain(chain) => {
                let call = chain.base.as_call()?;
                (Some(&call.callee), call.args.as_slice())
            }
            _ => return None,
        };
        Some(Self {
            callee: callee.map(Box::as_ref),
            args,
            is_new: expression.is_new(),
        })
    }

    /// The arguments, but for spread ones.
    pub fn values(self) -> impl Iterator<Item = Node<'a>> {
        self.args.iter().filter_map(plain).map(Node::of)
    }
}

#[derive(Clone, Copy)]
pub enum Element<'a> {
    Tag(&'a JSXElement),
    Fragment(&'a JSXFragment),
}

impl<'a> Element<'a> {
    pub fn span(self) -> Span {
        match self {
            Self::Tag(node) => node.span,
            Self::Fragment(node) => node.span,
        }
    }

    pub fn children(self) -> &'a [JSXElementChild] {
        match self {
            Self::Tag(node) => &node.children,
            Self::Fragment(node) => &node.children,
        }
    }
}

pub fn as_attribute(attribute: &JSXAttrOrSpread) -> Option<&JSXAttr> {
    match attribute {
        JSXAttrOrSpread::JSXAttr(attribute) => Some(attribute),
        _ => None,
    }
}

pub fn is_attribute_named(attribute: &JSXAttrOrSpread, name: &str) -> bool {
    as_attribute(attribute)
        .is_some_and(|it| matches!(&it.name, JSXAttrName::Ident(it) if it.sym == name))
}

/// The expression in an attribute's braces.
pub fn braced_value(attribute: &JSXAttr) -> Option<&Expr> {
    match &attribute.value {
        Some(JSXAttrValue::JSXExprContainer(JSXExprContainer {
            expr: JSXExpr::Expr(value),
            ..
        })) => Some(value),
        _ => None,
    }
}

pub fn plain(argument: &ExprOrSpread) -> Option<&Expr> {
    argument.spread.is_none().then_some(&argument.expr)
}

/// Looks through the syntax that leaves a value as it is.
pub fn unwrap(mut expression: &Expr) -> &Expr {
    while let Expr::Paren(ParenExpr { expr, .. })
    | Expr::TsAs(TsAsExpr { expr, .. })
    | Expr::TsConstAssertion(TsConstAssertion { expr, .. })
    | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
    | Expr::TsNonNull(TsNonNullExpr { expr, .. })
    | Expr::TsTypeAssertion(TsTypeAssertion { expr, .. })
    | Expr::TsInstantiation(TsInstantiation { expr, .. }) = expression
    {
        expression = expr;
    }
    expression
}

/// Where Babel says that an expression starts: inside its parentheses.
pub fn start_of(expression: &Expr) -> BytePos {
    expression.unwrap_parens().span_lo()
}

pub fn as_member(expression: &Expr) -> Option<&MemberExpr> {
    match unwrap(expression) {
        Expr::Member(member) => Some(member),
        Expr::OptChain(chain) => chain.base.as_member(),
        _ => None,
    }
}

pub fn is_member(expression: &Expr) -> bool {
    as_member(expression).is_some() || unwrap(expression).is_super_prop()
}

/// `b` for both `b` and `a.b`.
pub fn last_name(expression: &Expr) -> Option<&str> {
    match unwrap(expression) {
        Expr::Ident(name) => Some(&name.sym),
        Expr::SuperProp(member) => Some(&member.prop.as_ident()?.sym),
        other => Some(&as_member(other)?.prop.as_ident()?.sym),
    }
}

/// `a.b.c`, where the expression is nothing but names and dots.
pub fn dotted_name(expression: &Expr) -> Option<String> {
    match unwrap(expression) {
        Expr::Ident(name) => Some(name.sym.to_string()),
        Expr::This(_) => Some("this".to_owned()),
        other => {
            let member = as_member(other)?;
            let (dot, name) = match &member.prop {
                MemberProp::Ident(name) => (".", &name.sym),
                MemberProp::PrivateName(private) => (".#", &private.name),
                _ => return None,
            };
            Some(dotted_name(&member.obj)? + dot + name)
        }
    }
}

/// A helper that the host added has no position, unlike a function of the user's by that name.
pub fn calls_host_helper(call: &CallExpr, helper: &str) -> bool {
    let callee = call.callee.as_expr().and_then(|callee| callee.as_ident());
    callee.is_some_and(|name| name.sym == helper && name.span.is_dummy())
}

/// The text of a statement that is a directive, provided that only directives come before it.
pub fn directive(statement: &Stmt) -> Option<&str> {
    let text = statement.as_expr()?.expr.as_lit()?.as_str()?;
    Some(text.value.as_str().unwrap_or_default())
}

/// The statements at the top level, without imports and exports.
pub fn top_statements(program: &Program) -> impl Iterator<Item = &Stmt> {
    let in_script = program.as_script().into_iter().flat_map(|node| &node.body);
    in_script.chain(module_items(program).iter().filter_map(ModuleItem::as_stmt))
}

pub fn module_items(program: &Program) -> &[ModuleItem] {
    program.as_module().map_or(&[], |module| &module.body)
}

/// In a visitor: keeps it to the code that runs as part of one function, out of those inside it.
macro_rules! own_code_only {
    () => {
        noop_visit_type!();
        fn visit_function(&mut self, node: &Function) {
            node.decorators.visit_with(self);
        }
        fn visit_arrow_expr(&mut self, _: &ArrowExpr) {}
        fn visit_constructor(&mut self, _: &Constructor) {}
        fn visit_static_block(&mut self, _: &StaticBlock) {}
    };
    (mut) => {
        noop_visit_mut_type!();
        fn visit_mut_function(&mut self, node: &mut Function) {
            node.decorators.visit_mut_with(self);
        }
        fn visit_mut_arrow_expr(&mut self, _: &mut ArrowExpr) {}
        fn visit_mut_constructor(&mut self, _: &mut Constructor) {}
        fn visit_mut_static_block(&mut self, _: &mut StaticBlock) {}
    };
}
pub(crate) use own_code_only;
