//! The user's own imports of tracemark. They are known by their source, never by their name.

use rustc_hash::FxHashMap;
use swc_core::atoms::Atom;
use swc_core::ecma::ast::*;

use crate::source::ast::{as_member, last_name, module_items, plain, top_statements, unwrap};
use crate::source::members::key_name;

const PUBLIC_ENTRIES: [&str; 2] = ["tracemark", "tracemark/react"];
pub const NAMESPACE: &str = "*";

/// The export that each local name stands for. In the host's tree an `Id` tells shadowed names
/// apart; in the source's, that is left to the scopes.
#[derive(Default)]
pub struct Imports {
    pub all: FxHashMap<Id, Atom>,
}

impl Imports {
    pub fn new(program: &Program) -> Self {
        let mut imports = Self::default();
        for item in module_items(program) {
            item.as_module_decl().inspect(|it| imports.add_import(it));
        }
        let variables = top_statements(program).filter_map(|it| it.as_decl()?.as_var());
        for declarator in variables.flat_map(|it| &it.decls) {
            let source = declarator.init.as_deref().and_then(required_by);
            if source.is_some_and(is_public_entry) {
                imports.add_required(&declarator.name);
            }
        }
        imports
    }

    /// The export of tracemark that an expression refers to, and the local name it starts with.
    pub fn export_of<'a>(&'a self, expression: &'a Expr) -> Option<(&'a str, &'a Ident)> {
        if self.all.is_empty() {
            return None;
        }
        if let Expr::Ident(local) = unwrap(expression) {
            return Some((self.get(local)?, local));
        }
        let local = unwrap(&as_member(expression)?.obj).as_ident()?;
        (self.get(local)? == NAMESPACE).then_some((last_name(expression)?, local))
    }

    pub fn export_of_element<'a>(&'a self, name: &'a JSXElementName) -> Option<&'a str> {
        match name {
            JSXElementName::Ident(local) => self.get(local),
            JSXElementName::JSXMemberExpr(JSXMemberExpr {
                obj: JSXObject::Ident(local),
                prop,
                ..
            }) => (self.get(local)? == NAMESPACE).then_some(&prop.sym),
            _ => None,
        }
    }

    fn get(&self, local: &Ident) -> Option<&str> {
        self.all.get(&local.to_id()).map(Atom::as_str)
    }

    fn add(&mut self, local: &Ident, exported: &str) {
        self.all.insert(local.to_id(), exported.into());
    }

    fn add_import(&mut self, declaration: &ModuleDecl) {
        match declaration {
            ModuleDecl::Import(it) if !it.type_only && is_public_entry(&it.src) => {
                for specifier in it.specifiers.iter().filter(|it| !it.is_type_only()) {
                    match specifier.as_named().map(|named| &named.imported) {
                        Some(Some(imported)) => self.add(specifier.local(), &imported.atom()),
                        Some(None) => self.add(specifier.local(), &specifier.local().sym),
                        None => self.add(specifier.local(), NAMESPACE),
                    }
                }
            }
            ModuleDecl::TsImportEquals(it) => {
                let external = it.module_ref.as_ts_external_module_ref();
                if external.is_some_and(|external| is_public_entry(&external.expr)) {
                    self.add(&it.id, NAMESPACE);
                }
            }
            _ => {}
        }
    }

    fn add_required(&mut self, pattern: &Pat) {
        pattern.as_ident().inspect(|it| self.add(it, NAMESPACE));
        for property in pattern.as_object().iter().flat_map(|it| &it.props) {
            if let Some((local, exported)) = destructured(property) {
                self.add(local, &exported);
            }
        }
    }
}

/// The variable and the key of `{ key: variable }` or `{ key }`.
pub fn destructured(property: &ObjectPatProp) -> Option<(&Ident, String)> {
    match property {
        ObjectPatProp::Assign(it) if it.value.is_none() => Some((&it.key, it.key.sym.to_string())),
        ObjectPatProp::KeyValue(it) => Some((it.value.as_ident()?, key_name(&it.key)?)),
        _ => None,
    }
}

/// The text in a `require(…)` call. The host turns `import a = require(…)` into `__require(…)`.
pub fn required_by(expression: &Expr) -> Option<&Str> {
    let call = unwrap(expression).as_call()?;
    let source = plain(call.args.first()?)?.as_lit()?.as_str()?;
    let callee = last_name(call.callee.as_expr()?)?;
    matches!(callee, "require" | "__require").then_some(source)
}

fn is_public_entry(source: &Str) -> bool {
    PUBLIC_ENTRIES.iter().any(|entry| source.value == *entry)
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

pub fn imported_sources(program: &Program) -> impl Iterator<Item = &Str> {
    let items = module_items(program).iter();
    items.filter_map(|item| Some(&*item.as_module_decl()?.as_import()?.src))
}
