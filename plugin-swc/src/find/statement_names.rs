//! A statement's default name: what it calls, or else its keyword and subject.

use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;

use crate::find::names::short_name;
use crate::read::annotation::Name;
use crate::source::ast::{Call, as_member, unwrap};
use crate::source::source_text::Source;
use crate::source::strings::{is_space, truncate};

const MAX_SUBJECT_LENGTH: usize = 40;

/// A statement without its labels and its `export`.
#[derive(Clone, Copy)]
pub enum Bare<'a> {
    Statement(&'a Stmt),
    Variables(&'static str, &'a [VarDeclarator]),
    DefaultExport(&'a Expr),
}

/// None for a statement that runs nothing.
pub fn statement_name(node: Bare, source: &Source) -> Option<Name> {
    let text_at = |span: Span| {
        let words = source
            .slice(span)
            .split(is_space)
            .filter(|it| !it.is_empty());
        truncate(&words.collect::<Vec<_>>().join(" "), MAX_SUBJECT_LENGTH)
    };
    let text_of = |part: &Expr| text_at(unwrap(part).span());
    let phrase = |keyword: &str, subject: Option<&Expr>| match subject {
        Some(subject) => format!("{keyword} {}", text_of(subject)),
        None => keyword.to_owned(),
    };
    let text = match node {
        Bare::DefaultExport(value) => {
            callee_of(value).unwrap_or_else(|| "export default".to_owned())
        }
        Bare::Variables(keyword, declarators) => {
            let (name, value) = declarators
                .iter()
                .find_map(|it| Some((&it.name, it.init.as_ref()?)))?;
            callee_of(value).unwrap_or_else(|| format!("{keyword} {}", text_at(without_type(name))))
        }
        Bare::Statement(statement) => match statement {
            Stmt::Expr(it) if matches!(it.expr.unwrap_parens(), Expr::Lit(Lit::Str(_))) => {
                return None;
            }
            Stmt::Expr(it) => callee_of(&it.expr).unwrap_or_else(|| text_of(&it.expr)),
            Stmt::Return(it) => {
                let value = it.arg.as_deref();
                value
                    .and_then(callee_of)
                    .unwrap_or_else(|| phrase("return", value))
            }
            Stmt::Throw(it) => format!(
                "throw {}",
                callee_of(&it.arg).unwrap_or_else(|| text_of(&it.arg))
            ),
            Stmt::If(it) => phrase("if", Some(&it.test)),
            Stmt::While(WhileStmt { test, .. }) | Stmt::DoWhile(DoWhileStmt { test, .. }) => {
                phrase("while", Some(test))
            }
            Stmt::For(it) => phrase("for", it.test.as_deref()),
            Stmt::ForIn(ForInStmt { right, .. }) | Stmt::ForOf(ForOfStmt { right, .. }) => {
                phrase("for", Some(right))
            }
            Stmt::Switch(it) => phrase("switch", Some(&it.discriminant)),
            Stmt::With(it) => phrase("with", Some(&it.obj)),
            Stmt::Try(_) => phrase("try", None),
            Stmt::Block(_) => phrase("block", None),
            _ => return None,
        },
    };
    Some(short_name(&text))
}

fn without_type(pattern: &Pat) -> Span {
    let annotation = match pattern {
        Pat::Ident(it) => &it.type_ann,
        Pat::Array(it) => &it.type_ann,
        Pat::Object(it) => &it.type_ann,
        _ => &None,
    };
    let span = pattern.span();
    annotation
        .as_ref()
        .map_or(span, |it| span.with_hi(it.span.lo))
}

/// Also through `await`, `void` and an assignment.
fn callee_of(expression: &Expr) -> Option<String> {
    match unwrap(expression) {
        Expr::Await(it) => callee_of(&it.arg),
        Expr::Unary(it) if it.op == UnaryOp::Void => callee_of(&it.arg),
        Expr::Assign(it) => callee_of(&it.right),
        Expr::TaggedTpl(it) => chain_of(&it.tag),
        Expr::Call(it) if it.callee.is_super_() => Some("super".to_owned()),
        Expr::Call(it) if it.callee.is_import() => Some("import".to_owned()),
        other => {
            let call = Call::of(other)?;
            Some(
                [
                    if call.is_new { "new " } else { "" },
                    &chain_of(call.callee?)?,
                ]
                .concat(),
            )
        }
    }
}

/// `db.select().where` for `db.select(…).where`.
fn chain_of(expression: &Expr) -> Option<String> {
    match unwrap(expression) {
        Expr::Ident(name) => Some(name.sym.to_string()),
        Expr::This(_) => Some("this".to_owned()),
        Expr::SuperProp(it) => Some(it.prop.as_ident().map_or_else(
            || "super[…]".to_owned(),
            |name| format!("super.{}", name.sym),
        )),
        other if Call::of(other).is_some() => Some(callee_of(other)? + "()"),
        other => {
            let member = as_member(other)?;
            let key = match &member.prop {
                MemberProp::Ident(name) => format!(".{}", name.sym),
                MemberProp::PrivateName(private) => format!(".#{}", private.name),
                _ => "[…]".to_owned(),
            };
            Some(chain_of(&member.obj)? + &key)
        }
    }
}
