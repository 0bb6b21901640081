//! Parts a statement into the code that can run inside a `try`, and the declarations that cannot.

use std::mem::take;

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;

use crate::rewrite::builders::{block, declarator, member, object, sequence, variables};
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::source::ast::{Node, calls_host_helper, unwrap};
use crate::source::references::for_each_bound;

/// Code that runs inside a `try`, and the declarations that follow that.
#[derive(Default)]
pub struct Step {
    pub work: Vec<Stmt>,
    pub after: Vec<ModuleItem>,
    /// `after` can throw, so the span has to end before it.
    pub ends_span: bool,
}

pub struct Steps<'a> {
    pub runtime: &'a mut RuntimeImports,
    pub awaits: bool,
    pub binds_in_place: bool,
}

impl Steps<'_> {
    pub fn of(mut self, item: ModuleItem) -> Vec<Step> {
        let mut step = Step::default();
        match item {
            ModuleItem::ModuleDecl(ModuleDecl::ExportDecl(ExportDecl {
                span,
                decl: Decl::Var(it),
            })) => {
                return self.of_variables(it.decls, it.kind, &|one| {
                    let decl = variables(it.kind, vec![one]).into();
                    ExportDecl { span, decl }.into()
                });
            }
            ModuleItem::Stmt(Stmt::Decl(Decl::Var(it))) if it.kind != VarDeclKind::Var => {
                return self.of_variables(it.decls, it.kind, &|one| {
                    Stmt::from(VarDecl {
                        span: it.span,
                        ..variables(it.kind, vec![one])
                    })
                    .into()
                });
            }
            ModuleItem::Stmt(Stmt::Decl(Decl::Using(it))) => {
                return self.of_variables(it.decls, VarDeclKind::Const, &|one| {
                    Stmt::from(UsingDecl {
                        span: it.span,
                        is_await: it.is_await,
                        decls: vec![one],
                    })
                    .into()
                });
            }
            ModuleItem::ModuleDecl(ModuleDecl::ExportDefaultExpr(mut it)) => {
                self.evaluate(&mut it.expr, Some("default"), &mut step.work);
                step.after.push(it.into());
            }
            ModuleItem::Stmt(mut statement) => {
                match &mut statement {
                    Stmt::Expr(it) => self.watch(&mut it.expr),
                    Stmt::Return(it) => it.arg.iter_mut().for_each(|it| self.watch(it)),
                    Stmt::Decl(Decl::Var(it)) => {
                        let values = it.decls.iter_mut().filter_map(|it| it.init.as_mut());
                        values
                            .filter(|it| !is_anonymous(it))
                            .for_each(|it| self.watch(it));
                    }
                    _ => {}
                }
                step.work.push(statement);
            }
            other => step.after.push(other),
        }
        vec![step]
    }

    /// A declarator with no work of its own needs no `try`, and joins the step before it.
    fn of_variables(
        &mut self,
        declarators: Vec<VarDeclarator>,
        kind: VarDeclKind,
        declare: &dyn Fn(VarDeclarator) -> ModuleItem,
    ) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        for mut it in declarators {
            let mut step = self.of_declarator(&mut it, kind);
            step.after.push(declare(it));
            match steps.last_mut() {
                Some(previous) if step.work.is_empty() => {
                    previous.after.append(&mut step.after);
                    previous.ends_span |= step.ends_span;
                }
                _ => steps.push(step),
            }
        }
        steps
    }

    fn of_declarator(&mut self, it: &mut VarDeclarator, kind: VarDeclKind) -> Step {
        let mut step = Step::default();
        let Some(value) = it.init.as_deref_mut() else {
            return step;
        };
        let name = it.name.as_ident().map(|it| it.sym.as_str());
        match resource_in(value) {
            Some(resource) => self.evaluate(resource, name, &mut step.work),
            None => self.evaluate(value, name, &mut step.work),
        }
        step.ends_span = name.is_none() && self.binds_in_place;
        if name.is_some() || step.ends_span {
            return step;
        }
        // Taking a value apart runs getters, iterators and defaults, so it is done on a copy of the names.
        let mut names = Vec::new();
        for_each_bound(&it.name, &mut |name| {
            names.push(Ident::new(name.sym.clone(), DUMMY_SP, name.ctxt))
        });
        let copied = object(
            names
                .iter()
                .map(|name| Prop::Shorthand(name.clone()).into())
                .collect(),
        );
        let props = names.into_iter().map(|name| {
            AssignPatProp {
                span: DUMMY_SP,
                key: name.into(),
                value: None,
            }
            .into()
        });
        let pattern = ObjectPat {
            span: DUMMY_SP,
            props: props.collect(),
            optional: false,
            type_ann: None,
        };
        let original = std::mem::replace(
            it,
            declarator(pattern, Some(self.runtime.local("value").into())),
        );
        let kind = if kind == VarDeclKind::Const {
            kind
        } else {
            VarDeclKind::Let
        };
        let copy = vec![
            variables(kind, vec![original]).into(),
            self.runtime.assign("value", copied),
        ];
        step.work.push(block(copy).into());
        step
    }

    /// Moves the work that gives a value into `work`. A function or class keeps its name.
    fn evaluate(&mut self, value: &mut Expr, name: Option<&str>, work: &mut Vec<Stmt>) {
        if Node::of(value).function().is_some() {
            return;
        }
        match (is_anonymous(value), name) {
            (false, _) => self.watch(value),
            (true, None) => *value = sequence(vec![0.0.into(), take(value)]),
            (true, Some(name)) => {
                let key = || ComputedPropName {
                    span: DUMMY_SP,
                    expr: name.into(),
                };
                let property = KeyValueProp {
                    key: key().into(),
                    value: Box::new(take(value)),
                };
                *value = member(object(vec![Prop::from(property).into()]), key().into()).into();
            }
        }
        work.push(self.runtime.assign("value", take(value)));
        *value = self.runtime.local("value").into();
    }

    fn watch(&mut self, value: &mut Expr) {
        if self.awaits {
            *value = self.runtime.on_span("returned", vec![take(value)]);
        }
    }
}

/// Where the host has lowered a `using`, its helper stays in the declaration, for resources.rs.
fn resource_in(value: &mut Expr) -> Option<&mut Expr> {
    let call = value
        .as_mut_call()
        .filter(|it| calls_host_helper(it, "_ts_add_disposable_resource"))?;
    Some(&mut call.args.get_mut(1)?.expr)
}

fn is_anonymous(value: &Expr) -> bool {
    matches!(
        unwrap(value),
        Expr::Arrow(_)
            | Expr::Fn(FnExpr { ident: None, .. })
            | Expr::Class(ClassExpr { ident: None, .. })
    )
}
