//! Reads a `@trace(…)` decorator into what the same comment would give.

use swc_core::common::{BytePos, DUMMY_SP, Span, Spanned};
use swc_core::ecma::ast::*;

use crate::read::annotation::{Annotation, AnnotationBuilder, Origin, PropValue, Token};
use crate::source::ast::{Call, plain, unwrap};
use crate::source::compilation::Compilation;
use crate::source::members::{Member, MemberKey, key_name};
use crate::source::problems::Problem;

pub struct TraceDecorator {
    pub annotation: Annotation,
    /// False where only the running program knows an argument; the decorator then has to stay.
    pub is_literal: bool,
}

pub fn read_decorator(decorator: &Decorator, compilation: &Compilation) -> Option<TraceDecorator> {
    let (callee, arguments) = split_call(&decorator.expr);
    if !compilation.refers_to(callee, "trace") {
        return None;
    }
    let mut reader = ArgumentReader {
        builder: AnnotationBuilder::new(&compilation.diagnostics),
        is_literal: true,
        compilation,
    };
    for (index, argument) in arguments.iter().enumerate() {
        reader.read_argument(argument, index);
    }
    Some(TraceDecorator {
        annotation: reader.builder.annotation,
        is_literal: reader.is_literal,
    })
}

/// The expressions of a class's `@trace` decorators, in the order that TypeScript applies them:
/// those of its public members, and then its own.
pub fn decorators_of(class: &Class, compilation: &Compilation) -> Vec<Span> {
    let members = class.body.iter().filter_map(Member::of_class);
    let public = members.filter(|member| matches!(member.key, MemberKey::Public(_)));
    let all = public
        .flat_map(|member| member.decorators)
        .chain(&class.decorators);
    let ours = all.filter(|it| compilation.refers_to(split_call(&it.expr).0, "trace"));
    ours.map(|it| unwrap(&it.expr).span()).collect()
}

/// The name and the arguments of a decorator, which may be no call.
pub fn split_call(decorator: &Expr) -> (&Expr, &[ExprOrSpread]) {
    let call = Call::of(unwrap(decorator)).filter(|call| !call.is_new);
    call.and_then(|call| Some((call.callee?, call.args)))
        .unwrap_or((decorator, &[]))
}

struct ArgumentReader<'a> {
    builder: AnnotationBuilder<'a>,
    is_literal: bool,
    compilation: &'a Compilation<'a>,
}

impl ArgumentReader<'_> {
    fn read_argument(&mut self, argument: &ExprOrSpread, index: usize) {
        let value = plain(argument).map(unwrap);
        let at = value.map_or(argument.span_lo(), Spanned::span_lo);
        match (index, value, value.and_then(literal_of)) {
            (0 | 1, Some(Expr::Object(options)), _) => {
                for (key, key_at, value) in self.entries_of(options) {
                    if let Some(option) = self.builder.claim(&key, key_at) {
                        self.read_option(option, value);
                    }
                }
            }
            (0, Some(name), Some(Lit::Str(_))) => {
                self.builder.claim("name", at);
                self.read_option("name", name);
            }
            (0 | 1, _, None) => self.is_literal = false,
            _ => (self.compilation.diagnostics).report(at, Problem::BadDecoratorArguments),
        }
    }

    fn read_option(&mut self, key: &'static str, value: &Expr) {
        let at = value.span_lo();
        if let ("props", Expr::Object(object)) = (key, value) {
            let mut props = Vec::new();
            for (label, _, value) in self.entries_of(object) {
                match literal_of(value) {
                    Some(literal) => props.push((label, PropValue::Literal(literal))),
                    None => self.is_literal = false,
                }
            }
            return self.builder.set_props(props, at);
        }
        let Some(literal) = literal_of(value) else {
            self.is_literal = false;
            return;
        };
        let text = match &literal {
            Lit::Str(text) => text.value.to_string_lossy().into_owned(),
            _ => self.compilation.source.slice(value.span()).to_owned(),
        };
        let origin = Origin::Code(literal.as_num().map(|number| number.value));
        self.builder.set(key, Token { text, at }, origin);
    }

    fn entries_of<'b>(&mut self, object: &'b ObjectLit) -> Vec<(String, BytePos, &'b Expr)> {
        let mut entries = Vec::new();
        for property in &object.props {
            match property.as_prop().map(Box::as_ref) {
                Some(Prop::KeyValue(KeyValueProp { key, value })) => {
                    entries.extend(key_name(key).map(|name| (name, key.span_lo(), unwrap(value))));
                }
                // The key is checked, though the value is a variable's.
                Some(Prop::Shorthand(name)) => {
                    entries.push((name.sym.to_string(), name.span.lo, &NOT_A_LITERAL));
                }
                _ => {}
            }
        }
        self.is_literal &= entries.len() == object.props.len();
        entries
    }
}

static NOT_A_LITERAL: Expr = Expr::Invalid(Invalid { span: DUMMY_SP });

fn literal_of(value: &Expr) -> Option<Lit> {
    match value {
        Expr::Lit(literal @ (Lit::Str(_) | Lit::Num(_) | Lit::Bool(_) | Lit::Null(_))) => {
            Some(literal.clone())
        }
        Expr::Tpl(template) if template.exprs.is_empty() => {
            Some(Lit::Str(template.quasis.first()?.cooked.clone()?.into()))
        }
        Expr::Unary(negation) if negation.op == UnaryOp::Minus => {
            let number = negation.arg.unwrap_parens().as_lit()?.as_num()?;
            Some((-number.value).into())
        }
        _ => None,
    }
}
