//! Whether a statement is traced: by `@trace-statement`, or by a `@trace` that nothing in it took.

use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::find::path_checks::Reader;
use crate::find::search::Search;
use crate::find::sites::create_site;
use crate::find::statement_names::{Bare, statement_name};
use crate::find::targets::{Origin, StatementTarget};
use crate::read::annotation::Annotation;
use crate::source::ast::{Call, unwrap};
use crate::source::problems::Problem;
use crate::source::references::{for_each_bound, for_each_reference};

/// `inner` is without the labels. A loop must stay next to those, so a tag among them means them all.
pub fn exit_statement(search: &mut Search, statement: &Stmt, inner: &Stmt) {
    let bare = inner
        .as_decl()
        .map_or(Some(Bare::Statement(inner)), variables_of);
    take_tags(search, statement.span(), inner.span(), bare);
}

pub fn exit_module_declaration(search: &mut Search, node: &ModuleDecl) {
    let (inner, bare) = match node {
        ModuleDecl::ExportDecl(it) => (start_of_exported(it), variables_of(&it.decl)),
        ModuleDecl::ExportDefaultExpr(it) => (it.span, Some(Bare::DefaultExport(&it.expr))),
        _ => (node.span(), None),
    };
    take_tags(search, node.span(), inner, bare);
}

/// The parser starts a class after its decorators, where Babel starts it at the first.
fn start_of_exported(export: &ExportDecl) -> Span {
    let first = export
        .decl
        .as_class()
        .and_then(|it| it.class.decorators.first());
    let after_export = first.map(|it| it.span).filter(|it| it.lo > export.span.lo);
    after_export.unwrap_or(export.decl.span())
}

fn variables_of(declaration: &Decl) -> Option<Bare<'_>> {
    match declaration {
        Decl::Var(it) if !it.declare => Some(Bare::Variables(it.kind.as_str(), &it.decls)),
        Decl::Using(it) if it.is_await => Some(Bare::Variables("await using", &it.decls)),
        Decl::Using(it) => Some(Bare::Variables("using", &it.decls)),
        _ => None,
    }
}

fn take_tags(search: &mut Search, span: Span, inner: Span, bare: Option<Bare>) {
    let own = search.tags.before_statement(span.lo, inner.lo);
    let Some(first) = own.first() else {
        return;
    };
    own.iter().for_each(|tag| tag.is_taken.set(true));

    let compilation = search.compilation;
    let report = |problem| compilation.diagnostics.report(first.at, problem);
    let Some(name) = bare.and_then(|it| statement_name(it, &compilation.source)) else {
        return report(Problem::RunsNothing);
    };
    if let Some(reason) = search.region.isolation {
        return report(Problem::Isolated(reason.to_string()));
    } else if own.iter().any(|tag| tag.ends_line) {
        return report(Problem::Trailing);
    }
    let mut annotation = Annotation {
        name: Some(name),
        ..Annotation::default()
    };
    own.iter()
        .filter_map(|tag| tag.annotation.as_ref())
        .for_each(|it| annotation.assign(it));
    let Some(site) = create_site(
        search,
        annotation,
        Reader::Statement(span),
        span.lo,
        Origin::Own,
    ) else {
        return;
    };
    let binds_in_place = matches!(bare, Some(Bare::Variables(_, all)) if pattern_meets_closures(search, all, span.lo));
    let remains = match bare {
        Some(Bare::Variables(_, [first, ..])) => [inner, first.name.span().shrink_to_lo()],
        Some(Bare::DefaultExport(value)) => [inner, unwrap(value).span().shrink_to_lo()],
        _ => [span, span],
    };
    search.targets.statements.push(StatementTarget {
        span,
        remains,
        site,
        binds_in_place,
    });
}

/// A pattern is timed on a copy of its variables. A closure would not see that copy, which matters
/// where the pattern's defaults can run or make one.
fn pattern_meets_closures(search: &Search, declarators: &[VarDeclarator], at: BytePos) -> bool {
    let mut names: Vec<Atom> = Vec::new();
    for declarator in declarators {
        let mut holds_code = HoldsCode(false);
        declarator.name.visit_with(&mut holds_code);
        if holds_code.0 {
            for_each_bound(&declarator.name, &mut |name| names.push(name.sym.clone()));
        }
    }
    let (compilation, mut found) = (search.compilation, false);
    if !names.is_empty() {
        for_each_reference(compilation.program, &mut |name| {
            found |=
                names.contains(&name.sym) && compilation.scopes().is_in_closure(name.span.lo, at);
        });
    }
    found
}

struct HoldsCode(bool);

impl Visit for HoldsCode {
    noop_visit_type!();

    fn visit_function(&mut self, _: &Function) {
        self.0 = true;
    }

    fn visit_expr(&mut self, node: &Expr) {
        self.0 |= node.is_arrow() || Call::of(node).is_some();
        node.visit_children_with(self);
    }
}
