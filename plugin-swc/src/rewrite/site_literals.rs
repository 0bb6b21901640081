//! A site as the runtime gets it: a literal of what is fixed, and a closure for each value to read.

use rustc_hash::FxHashMap;
use swc_core::common::{BytePos, DUMMY_SP};
use swc_core::ecma::ast::*;

use crate::find::targets::Site;
use crate::read::annotation::PropValue;
use crate::read::paths::{Path, PathKey};
use crate::rewrite::builders::{array, arrow, index, member, object};
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::source::source_text::{Position, Source};

pub fn site_record(site: &Site, source: &Source) -> Expr {
    let Position { line, column } = source.position(site.at);
    let it = &site.annotation;
    let text = |text: &Option<String>| text.as_deref().map(Expr::from);
    let flag = |is_set: bool| is_set.then(|| true.into());
    let template = it.name.as_ref().filter(|name| !name.paths.is_empty());
    let parts = template.map(|name| name.parts.iter().map(|part| Expr::from(part.as_str())));
    let props = it.props.as_ref().filter(|props| !props.is_empty());
    let labels = props.map(|props| props.iter().map(|(label, _)| Expr::from(label.as_str())));
    let fields = [
        ("name", it.name.as_ref().map(|it| it.text.as_str().into())),
        ("file", Some(source.file.into())),
        ("line", Some(line.into())),
        ("column", Some(column.into())),
        ("track", text(&it.track)),
        ("group", text(&it.group)),
        ("color", text(&it.color)),
        ("tooltip", text(&it.tooltip)),
        ("min", it.min.map(Expr::from)),
        ("sample", it.sample.map(Expr::from)),
        ("await", flag(it.awaits == Some(true))),
        ("direct", flag(site.direct)),
        ("template", parts.map(array)),
        ("labels", labels.map(array)),
    ];
    let property = |(key, value): (&str, Option<Expr>)| {
        let (key, value) = (PropName::Ident(key.into()), Box::new(value?));
        Some(Prop::KeyValue(KeyValueProp { key, value }).into())
    };
    object(fields.into_iter().filter_map(property).collect())
}

/// Closures, because even the first name of a path can throw: it may not be initialised yet.
pub fn readers(
    site: &Site,
    variables: &FxHashMap<BytePos, Expr>,
    runtime: &RuntimeImports,
) -> Vec<Expr> {
    let read = |path: &Path| {
        let root = match path.declared_at.and_then(|at| variables.get(&at)) {
            Some(variable) => variable.clone(),
            None if path.root == "this" => ThisExpr { span: DUMMY_SP }.into(),
            // `globalThis`, or a global that TypeScript's `declare` spoke of.
            None => runtime.global(&path.root),
        };
        path.keys.iter().fold(root, read_key)
    };
    let in_name = site.annotation.name.iter().flat_map(|name| &name.paths);
    let props = site.annotation.props.iter().flatten();
    let values = props.map(|(_, value)| match value {
        PropValue::Path(path) => read(path),
        PropValue::Literal(literal) => literal.clone().into(),
    });
    let closure = |value| arrow(ArrowFunctionBody::Expr(Box::new(value)));
    in_name.map(read).chain(values).map(closure).collect()
}

fn read_key(object: Expr, key: &PathKey) -> Expr {
    let property = match key {
        PathKey::Name(name) => MemberProp::Ident(name.clone().into()),
        PathKey::Index(number) => index(*number),
        PathKey::Private(name) => MemberProp::PrivateName(PrivateName {
            span: DUMMY_SP,
            name: name.clone(),
        }),
    };
    Expr::OptChain(OptChainExpr {
        span: DUMMY_SP,
        optional: true,
        base: Box::new(OptChainBase::Member(member(object, property))),
    })
}
