//! Which other packages a file works with, by its imports and by its package.json.

use std::fs;
use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::Value;
use swc_core::atoms::Atom;
use swc_core::ecma::ast::{Expr, Ident, Program, Str};

use crate::source::ast::{Call, as_member, module_items, top_statements, unwrap};
use crate::source::file_name::File;
use crate::source::imports::required_by;
use crate::source::references::for_each_bound;

/// Where the host lets a plugin read its working folder. No other files are within reach.
const CWD: &str = "/cwd";

/// The module that each imported or required top-level name comes from.
pub fn import_sources(program: &Program) -> FxHashMap<Atom, String> {
    let mut sources = FxHashMap::default();
    let mut add = |name: &Ident, source: &Str| {
        sources.insert(
            name.sym.clone(),
            source.value.to_string_lossy().into_owned(),
        );
    };
    for import in module_items(program)
        .iter()
        .filter_map(|it| it.as_module_decl()?.as_import())
    {
        import
            .specifiers
            .iter()
            .for_each(|it| add(it.local(), &import.src));
    }
    let variables = top_statements(program).filter_map(|it| it.as_decl()?.as_var());
    for declarator in variables.flat_map(|it| &it.decls) {
        if let Some(source) = declarator.init.as_deref().and_then(required_by) {
            for_each_bound(&declarator.name, &mut |name| add(name, source));
        }
    }
    sources
}

/// By the naming rule of babel-plugin-macros, which Lingui's own plugins follow too.
pub fn is_macro_source(source: &str) -> bool {
    let stem = source.strip_suffix(".js").or(source.strip_suffix(".cjs"));
    let rest = stem.unwrap_or(source).strip_suffix("macro");
    rest.is_some_and(|rest| rest.ends_with(['.', '/']))
}

/// `a` for `a.b().c` and `new a().b`.
pub fn root_name(expression: &Expr) -> Option<&Ident> {
    let node = unwrap(expression);
    match (as_member(node), Call::of(node)) {
        (Some(member), _) => root_name(&member.obj),
        (_, Some(call)) => root_name(call.callee?),
        _ => node.as_ident(),
    }
}

/// None where the file or its package.json lies outside the host's working folder.
pub fn nearest_manifest(file: &File) -> Option<Value> {
    let name = file.from_cwd.as_ref().filter(|it| !it.starts_with("../"))?;
    let path = Path::new(CWD).join(name);
    path.ancestors().skip(1).find_map(|folder| {
        let text = fs::read_to_string(folder.join("package.json")).ok()?;
        serde_json::from_str(text.trim_start_matches('\u{feff}')).ok()
    })
}

/// The name under which each renamed import was exported.
pub fn exported_names(program: &Program) -> FxHashMap<String, String> {
    let imports = module_items(program)
        .iter()
        .filter_map(|it| it.as_module_decl()?.as_import());
    let named = imports
        .flat_map(|it| &it.specifiers)
        .filter_map(|it| it.as_named());
    named
        .filter_map(|it| {
            Some((
                it.local.sym.to_string(),
                it.imported.as_ref()?.atom().to_string(),
            ))
        })
        .collect()
}
