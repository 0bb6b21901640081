//! One view of the members of classes and of object literals.

use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use crate::source::ast::{Func, Node, start_of};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Field,
    Constructor,
    Method,
    Getter,
    Setter,
}

#[derive(Clone, Copy)]
pub enum MemberKey<'a> {
    Public(&'a PropName),
    Private(&'a PrivateName),
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub start: BytePos,
    pub key: MemberKey<'a>,
    pub kind: Kind,
    pub decorators: &'a [Decorator],
    /// A method's own function, or what a field holds.
    pub value: Node<'a>,
}

impl<'a> Member<'a> {
    pub fn of_class(member: &'a ClassMember) -> Option<Self> {
        use MemberKey::{Private, Public};
        let start = member.span_lo();
        let field = |key, value: &'a Option<Box<Expr>>, decorators| Self {
            start,
            key,
            kind: Kind::Field,
            decorators,
            value: Node::of_optional(value.as_deref()),
        };
        let method = |key, kind, function| {
            let kind = match kind {
                MethodKind::Getter => Kind::Getter,
                MethodKind::Setter => Kind::Setter,
                _ => Kind::Method,
            };
            Self::method(start, key, kind, function)
        };
        Some(match member {
            ClassMember::Constructor(it) => Self {
                start,
                key: Public(&it.key),
                kind: Kind::Constructor,
                decorators: &[],
                value: Node::Function(Func::of_constructor(it)),
            },
            ClassMember::Method(it) => method(Public(&it.key), it.kind, &it.function),
            ClassMember::PrivateMethod(it) => method(Private(&it.key), it.kind, &it.function),
            ClassMember::ClassProp(it) => field(Public(&it.key), &it.value, &it.decorators),
            ClassMember::PrivateProp(it) => field(Private(&it.key), &it.value, &it.decorators),
            ClassMember::AutoAccessor(it) => {
                let key = it.key.as_public().map(Public);
                let key = key.or(it.key.as_private().map(Private))?;
                field(key, &it.value, &it.decorators)
            }
            _ => return None,
        })
    }

    pub fn of_object(property: &'a Prop) -> Option<Self> {
        let method = |start, key, kind, it| Self::method(start, MemberKey::Public(key), kind, it);
        Some(match property {
            Prop::KeyValue(it) => Self {
                start: it.key.span_lo(),
                key: MemberKey::Public(&it.key),
                kind: Kind::Field,
                decorators: &[],
                value: Node::of(&it.value),
            },
            Prop::Getter(it) => method(it.span.lo, &it.key, Kind::Getter, &it.function),
            Prop::Setter(it) => method(it.span.lo, &it.key, Kind::Setter, &it.function),
            Prop::Method(it) => {
                let start = it.function.span.lo.min(it.key.span_lo());
                method(start, &it.key, Kind::Method, &it.function)
            }
            _ => return None,
        })
    }

    fn method(start: BytePos, key: MemberKey<'a>, kind: Kind, function: &'a Function) -> Self {
        Self {
            start,
            key,
            kind,
            decorators: &function.decorators,
            value: Node::Function(Func::new(None, function)),
        }
    }

    /// The function that the member itself is, as a field never is.
    pub fn as_method(self) -> Option<Func<'a>> {
        self.value.function().filter(|_| self.kind != Kind::Field)
    }
}

impl<'a> MemberKey<'a> {
    pub fn computed(self) -> Option<&'a Expr> {
        match self {
            Self::Public(PropName::Computed(key)) => Some(&key.expr),
            _ => None,
        }
    }

    /// Without the brackets of a computed key.
    pub fn span(self) -> Span {
        match self {
            Self::Public(PropName::Computed(key)) => key.expr.span().with_lo(start_of(&key.expr)),
            Self::Public(key) => key.span(),
            Self::Private(key) => key.span,
        }
    }
}

/// The name that a key which is not computed gives.
pub fn key_name(key: &PropName) -> Option<String> {
    match key {
        PropName::Ident(name) => Some(name.sym.to_string()),
        PropName::Str(text) => Some(text.value.to_string_lossy().into_owned()),
        _ => None,
    }
}
