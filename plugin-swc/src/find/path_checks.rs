use std::cell::OnceCell;

use rustc_hash::FxHashSet;
use swc_core::atoms::Atom;
use swc_core::common::Span;

use crate::read::annotation::Annotation;
use crate::read::paths::{Path, PathKey};
use crate::source::compilation::Compilation;
use crate::source::file_name::is_typescript;
use crate::source::problems::Problem;
use crate::source::references::for_each_reference;
use crate::source::scopes::{BindingKind, Scope};
use crate::source::sorting::sorted;

/// Each takes a look at every name in sight, so a file full of errors would take quadratic time.
const MAX_SUGGESTIONS: usize = 100;

/// The target at which a path is read.
#[derive(Clone, Copy)]
pub enum Reader {
    Function(Span),
    Statement(Span),
    Element(Span),
}

/// Finds where each path of an annotation starts, and reports those that could never be read.
pub struct PathChecker<'a> {
    referenced: OnceCell<FxHashSet<Atom>>,
    compilation: &'a Compilation<'a>,
}

impl<'a> PathChecker<'a> {
    pub fn new(compilation: &'a Compilation) -> Self {
        let referenced = OnceCell::new();
        Self {
            referenced,
            compilation,
        }
    }

    pub fn check(&self, annotation: &mut Annotation, reader: Reader) {
        for path in annotation.paths_mut() {
            let scopes = self.compilation.scopes();
            let checked = match reader {
                Reader::Function(span) if scopes.is_local_to(span, &path.root) => {
                    Err(Problem::InnerName(path.root.clone()))
                }
                Reader::Function(span) => self.resolve(path, scopes.around_body(span)),
                Reader::Statement(span) => self.resolve(path, scopes.around_whole(span)),
                Reader::Element(span) => self.resolve(path, scopes.around(span.lo)),
            };
            if let Err(problem) = checked {
                self.compilation.diagnostics.report(path.at, problem);
            }
        }
    }

    fn resolve<'b>(
        &self,
        path: &mut Path,
        scopes: impl Iterator<Item = &'b Scope> + Clone,
    ) -> Result<(), Problem> {
        let root = &path.root;
        match scopes.clone().find_map(|scope| scope.bindings.get(root)) {
            Some(binding) if self.is_erased(root, binding.kind) => {
                return Err(Problem::ErasedImport(root.clone()));
            }
            Some(binding) => path.declared_at = Some(binding.at),
            None if root == "this" || root == "globalThis" => {}
            None => {
                let suggests = self.compilation.diagnostics.count() < MAX_SUGGESTIONS;
                let visible = visible_names(scopes.filter(|_| suggests));
                return Err(Problem::UnboundName(root.clone(), visible));
            }
        }
        for key in &path.keys {
            if let PathKey::Private(name) = key
                && !(scopes.clone()).any(|scope| scope.private_names.contains(name))
            {
                return Err(Problem::UnknownPrivateName(name.clone()));
            }
        }
        Ok(())
    }

    /// Keeping such an import alive would load a module that the program does not.
    fn is_erased(&self, name: &Atom, kind: BindingKind) -> bool {
        let referenced = || {
            let mut names = FxHashSet::default();
            for_each_reference(self.compilation.program, &mut |it| {
                _ = names.insert(it.sym.clone())
            });
            names
        };
        kind == BindingKind::TypeImport
            || (kind == BindingKind::Import
                && is_typescript(self.compilation.source.file)
                && !self.referenced.get_or_init(referenced).contains(name))
    }
}

/// Innermost scope first, and by name within a scope.
fn visible_names<'a>(scopes: impl Iterator<Item = &'a Scope>) -> Vec<Atom> {
    scopes
        .flat_map(|scope| sorted(scope.bindings.keys().cloned()))
        .collect()
}
