//! Whether a file gets the runtime by `import` or by `require`.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::source::ast::{module_items, top_statements};
use crate::files::extension;
use crate::rewrite::runtime_imports::RUNTIME_ENTRY;
use crate::source::imports::required_by;
use crate::source::references::for_each_reference;
use crate::source::compilation::Unit;

/// How a file gets at other modules. `module.require` serves where the file declares `require`.
#[derive(Clone, Copy, PartialEq)]
pub enum Linkage {
    Import,
    /// An ES module with no `import` or `export`, which the host has parsed as a script.
    ImportInScript,
    Require,
    ModuleRequire,
}

pub fn linkage_of(host: &Program, unit: &Unit) -> Linkage {
    if is_module(host, unit) {
        match host.is_module() {
            true => Linkage::Import,
            false => Linkage::ImportInScript,
        }
    } else if unit.source.text.contains("require") && unit.scopes().would_disturb("require") {
        Linkage::ModuleRequire
    } else {
        Linkage::Require
    }
}

fn is_module(host: &Program, unit: &Unit) -> bool {
    let is_commonjs = matches!(extension(unit.source.file), "cjs" | "cts");
    if has_module_statement(unit.program) || matches!(extension(unit.source.file), "mjs" | "mts") {
        return true;
    }
    if is_commonjs {
        return false;
    }
    let is_module_package = unit
        .manifest()
        .map(|it| it.get("type").is_some_and(|kind| kind == "module"));
    if is_module_package == Some(true) {
        return true;
    }
    // The parser takes a file with `import.meta`, or an `await` outside all functions, for a module.
    !uses_commonjs(unit)
        && (unit.program.is_module() || is_module_package.is_none() && host.is_module())
}

pub fn has_module_statement(program: &Program) -> bool {
    let mut declarations = module_items(program)
        .iter()
        .filter_map(ModuleItem::as_module_decl);
    declarations.any(is_module_statement)
}

/// TypeScript's `import a = …` and `export = …` are CommonJS.
pub fn is_module_statement(declaration: &ModuleDecl) -> bool {
    !declaration.is_ts_import_equals() && !declaration.is_ts_export_assignment()
}

fn uses_commonjs(unit: &Unit) -> bool {
    let mut found = !module_items(unit.program).iter().all(ModuleItem::is_stmt);
    for_each_reference(unit.program, &mut |name| {
        found = found
            || matches!(&*name.sym, "module" | "exports" | "require")
                && unit.scopes().is_global(name);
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

pub fn imported_sources(program: &Program) -> impl Iterator<Item = &Str> {
    let items = module_items(program).iter();
    items.filter_map(|item| Some(&*item.as_module_decl()?.as_import()?.src))
}

fn is_runtime_entry(source: &Str) -> bool {
    (source.value.as_str()).is_some_and(|text| text.starts_with(RUNTIME_ENTRY))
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
