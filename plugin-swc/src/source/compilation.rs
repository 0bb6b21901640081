use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use serde_json::Value;
use swc_core::atoms::Atom;
use swc_core::ecma::ast::{Expr, Program};

use crate::options::Options;
use crate::source::diagnostics::Diagnostics;
use crate::source::file_name::File;
use crate::source::imports::Imports;
use crate::source::packages::{import_sources, nearest_manifest};
use crate::source::scopes::Scopes;
use crate::source::source_text::Source;

/// The file being compiled, as it was written, and what every step needs to know about it.
pub struct Compilation<'a> {
    pub program: &'a Program,
    pub source: Source<'a>,
    pub imports: Imports,
    /// The module that each imported name comes from, tracemark or not.
    pub import_sources: FxHashMap<Atom, String>,
    pub file: &'a File,
    pub diagnostics: Diagnostics,
    pub options: &'a Options,
    scopes: OnceCell<Scopes>,
}

impl<'a> Compilation<'a> {
    pub fn new(
        program: &'a Program,
        source: Source<'a>,
        file: &'a File,
        options: &'a Options,
    ) -> Self {
        Self {
            program,
            source,
            imports: Imports::new(program),
            import_sources: import_sources(program),
            file,
            diagnostics: Diagnostics::default(),
            options,
            scopes: OnceCell::new(),
        }
    }

    /// Empty for a name that is not imported.
    pub fn source_of(&self, name: &str) -> &str {
        self.import_sources
            .get(&Atom::from(name))
            .map_or("", String::as_str)
    }

    pub fn manifest(&self) -> Option<Value> {
        nearest_manifest(self.file)
    }

    /// Most files never need them.
    pub fn scopes(&self) -> &Scopes {
        self.scopes.get_or_init(|| Scopes::new(self.program))
    }

    /// Whether the expression refers to this export of tracemark.
    pub fn refers_to(&self, expression: &Expr, export: &str) -> bool {
        let found = self.imports.export_of(expression);
        found.is_some_and(|(name, local)| name == export && self.scopes().is_top_level(local))
    }
}
