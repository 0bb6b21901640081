//! Builders of new nodes. These have no position, so source maps point only at the user's code.

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;

pub fn call(callee: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    let argument = |value: Expr| match value {
        Expr::Seq(_) => parenthesized(value).into(),
        _ => value.into(),
    };
    Expr::Call(CallExpr {
        callee: Callee::Expr(Box::new(callee)),
        args: arguments.into_iter().map(argument).collect(),
        ..CallExpr::default()
    })
}

pub fn member(object: Expr, prop: MemberProp) -> MemberExpr {
    MemberExpr {
        span: DUMMY_SP,
        obj: Box::new(object),
        prop,
    }
}

pub fn dot(object: Expr, name: &str) -> Expr {
    member(object, MemberProp::Ident(name.into())).into()
}

pub fn index(index: u32) -> MemberProp {
    MemberProp::Computed(ComputedPropName {
        span: DUMMY_SP,
        expr: f64::from(index).into(),
    })
}

pub fn array(items: impl IntoIterator<Item = impl Into<ExprOrSpread>>) -> Expr {
    Expr::Array(ArrayLit {
        span: DUMMY_SP,
        elems: items.into_iter().map(|item| Some(item.into())).collect(),
    })
}

pub fn object(props: Vec<PropOrSpread>) -> Expr {
    let span = DUMMY_SP;
    Expr::Object(ObjectLit { span, props })
}

pub fn arrow(body: ArrowFunctionBody) -> Expr {
    Expr::Arrow(ArrowExpr {
        body: Box::new(body),
        ..ArrowExpr::default()
    })
}

pub fn function(parameters: Vec<Param>, stmts: Vec<Stmt>) -> Box<Function> {
    Box::new(Function {
        params: parameters,
        body: Some(function_body(stmts)),
        ..Function::default()
    })
}

pub fn function_body(stmts: Vec<Stmt>) -> FunctionBody {
    let span = DUMMY_SP;
    FunctionBody { span, stmts }
}

pub fn null() -> Expr {
    Lit::Null(Null { span: DUMMY_SP }).into()
}

pub fn void(value: Expr) -> Expr {
    Expr::Unary(UnaryExpr {
        span: DUMMY_SP,
        op: UnaryOp::Void,
        arg: Box::new(value),
    })
}

pub fn undefined() -> Expr {
    void(0.0.into())
}

pub fn parenthesized(value: Expr) -> Expr {
    Expr::Paren(ParenExpr {
        span: DUMMY_SP,
        expr: Box::new(value),
    })
}

/// In parentheses, so that it can stand anywhere. The host takes off those that are not needed.
pub fn sequence(values: Vec<Expr>) -> Expr {
    parenthesized(match <[Expr; 1]>::try_from(values) {
        Ok([only]) => only,
        Err(values) => Expr::Seq(SeqExpr {
            span: DUMMY_SP,
            exprs: values.into_iter().map(Box::new).collect(),
        }),
    })
}

pub fn assignment(name: Ident, value: Expr) -> Expr {
    Expr::Assign(AssignExpr {
        span: DUMMY_SP,
        op: AssignOp::Assign,
        left: name.into(),
        right: Box::new(value),
    })
}

pub fn statement(value: Expr) -> Stmt {
    Stmt::Expr(ExprStmt {
        span: DUMMY_SP,
        expr: Box::new(value),
    })
}

/// Holds the place of a statement that is gone, until its list drops it.
pub const REMOVED: Stmt = Stmt::Empty(EmptyStmt { span: DUMMY_SP });

pub fn is_removed(statement: &Stmt) -> bool {
    matches!(statement, Stmt::Empty(empty) if empty.span.is_dummy())
}

/// In a visitor: takes each `REMOVED` out of its list.
macro_rules! drop_removed_statements {
    () => {
        fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
            statements.visit_mut_children_with(self);
            statements.retain(|it| !$crate::rewrite::builders::is_removed(it));
        }

        fn visit_mut_module_items(&mut self, items: &mut Vec<ModuleItem>) {
            items.visit_mut_children_with(self);
            items.retain(|it| {
                !it.as_stmt()
                    .is_some_and($crate::rewrite::builders::is_removed)
            });
        }
    };
}
pub(crate) use drop_removed_statements;

pub fn block(stmts: Vec<Stmt>) -> BlockStmt {
    BlockStmt {
        stmts,
        ..BlockStmt::default()
    }
}

pub fn returning(value: Expr) -> Stmt {
    Stmt::Return(ReturnStmt {
        span: DUMMY_SP,
        arg: Some(Box::new(value)),
    })
}

pub fn when(test: Expr, then: Stmt) -> Stmt {
    Stmt::If(IfStmt {
        span: DUMMY_SP,
        test: Box::new(test),
        cons: Box::new(then),
        alt: None,
    })
}

pub fn try_finally(block: BlockStmt, handler: Option<CatchClause>, last: Stmt) -> Stmt {
    Stmt::from(TryStmt {
        span: DUMMY_SP,
        block,
        handler,
        finalizer: Some(self::block(vec![last])),
    })
}

pub fn declarator(name: impl Into<Pat>, value: Option<Expr>) -> VarDeclarator {
    VarDeclarator {
        span: DUMMY_SP,
        name: name.into(),
        init: value.map(Box::new),
        definite: false,
    }
}

pub fn variables(kind: VarDeclKind, decls: Vec<VarDeclarator>) -> VarDecl {
    VarDecl {
        kind,
        decls,
        ..VarDecl::default()
    }
}

pub fn var(name: impl Into<Pat>, value: Expr) -> Stmt {
    variables(VarDeclKind::Var, vec![declarator(name, Some(value))]).into()
}

pub fn braces(value: Expr) -> JSXExprContainer {
    JSXExprContainer {
        span: DUMMY_SP,
        expr: JSXExpr::Expr(Box::new(value)),
    }
}
