//! Whether a file gets the runtime by `import` or by `require`.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::rewrite::runtime_imports::{Linkage, RUNTIME_ENTRY};
use crate::source::ast::{module_items, top_statements};
use crate::source::compilation::Compilation;
use crate::source::file_name::extension;
use crate::source::imports::{has_module_statement, imported_sources, required_by};
use crate::source::references::for_each_reference;

pub fn choose_linkage(host: &Program, compilation: &Compilation) -> Linkage {
    if is_module(host, compilation) {
        match host.is_module() {
            true => Linkage::Import,
            false => Linkage::ImportInScript,
        }
    } else if compilation.source.text.contains("require")
        && compilation.scopes().would_disturb("require")
    {
        Linkage::ModuleRequire
    } else {
        Linkage::Require
    }
}

fn is_module(host: &Program, compilation: &Compilation) -> bool {
    let is_commonjs = matches!(extension(compilation.source.file), "cjs" | "cts");
    if has_module_statement(compilation.program)
        || matches!(extension(compilation.source.file), "mjs" | "mts")
    {
        return true;
    }
    if is_commonjs {
        return false;
    }
    let is_module_package = compilation
        .manifest()
        .map(|it| it.get("type").is_some_and(|kind| kind == "module"));
    if is_module_package == Some(true) {
        return true;
    }
    // The parser takes a file with `import.meta`, or an `await` outside all functions, for a module.
    !uses_commonjs(compilation)
        && (compilation.program.is_module() || is_module_package.is_none() && host.is_module())
}

fn uses_commonjs(compilation: &Compilation) -> bool {
    let mut found = !module_items(compilation.program)
        .iter()
        .all(ModuleItem::is_stmt);
    for_each_reference(compilation.program, &mut |name| {
        found = found
            || matches!(&*name.sym, "module" | "exports" | "require")
                && compilation.scopes().is_global(name);
    });
    found
}

/// A file that links the runtime's helpers has been through a tracemark plugin before. If that was
/// in this same build, the text does not show it, and the link is at the top level.
pub fn is_already_traced(host: &Program, code: &str) -> bool {
    let mut finder = LinkFinder { is_found: false };
    if code.contains(RUNTIME_ENTRY) {
        host.visit_with(&mut finder);
    }
    finder.is_found
        || imported_sources(host).any(is_runtime_entry)
        || top_statements(host).any(is_link)
}

fn is_link(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(it) => it
            .expr
            .as_ident()
            .is_some_and(|it| it.sym.contains(RUNTIME_ENTRY)),
        Stmt::Decl(Decl::Var(it)) => {
            let mut required = it
                .decls
                .iter()
                .filter_map(|it| required_by(it.init.as_ref()?));
            required.any(is_runtime_entry)
        }
        _ => false,
    }
}

/// For a package that cannot resolve tracemark, the loader writes a path to its relay.
fn is_runtime_entry(source: &Str) -> bool {
    (source.value.as_str()).is_some_and(|text| {
        text.starts_with(RUNTIME_ENTRY) || text.contains("/relay/tracemark/internal")
    })
}

struct LinkFinder {
    is_found: bool,
}

impl Visit for LinkFinder {
    noop_visit_type!();

    fn visit_expr(&mut self, node: &Expr) {
        self.is_found |= required_by(node).is_some_and(is_runtime_entry);
        node.visit_children_with(self);
    }
}
