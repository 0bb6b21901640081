use std::cell::OnceCell;

use swc_core::ecma::ast::{Expr, Program};

use crate::diagnostics::Diagnostics;
use crate::imports::Imports;
use crate::options::Options;
use crate::scopes::Scopes;
use crate::source::Source;

/// The file being compiled, as it was written, and what every step needs to know about it.
pub struct Unit<'a> {
    pub program: &'a Program,
    pub source: Source<'a>,
    pub imports: Imports,
    pub diagnostics: Diagnostics,
    pub options: &'a Options,
    scopes: OnceCell<Scopes>,
}

impl<'a> Unit<'a> {
    pub fn new(program: &'a Program, source: Source<'a>, options: &'a Options) -> Self {
        Self {
            program,
            source,
            imports: Imports::new(program),
            diagnostics: Diagnostics::default(),
            options,
            scopes: OnceCell::new(),
        }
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
