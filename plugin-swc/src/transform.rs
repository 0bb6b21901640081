//! The steps that one file goes through. `host` is always the tree that the host passed.

use swc_core::common::{DUMMY_SP, SourceFile, Spanned};
use swc_core::ecma::ast::{ModuleItem, Program};
use swc_core::ecma::visit::VisitMutWith;
use swc_core::plugin::metadata::TransformPluginProgramMetadata as Metadata;

use crate::source::ast::{directive, top_statements};
use crate::source::diagnostics::Diagnostics;
use crate::rewrite::elements::find_twins;
use crate::files::File;
use crate::rewrite::header::lift_header;
use crate::rewrite::runtime_imports::Helpers;
use crate::source::imports::Imports;
use crate::rewrite::linkage::{is_already_traced, linkage_of};
use crate::host::locate::{Located, locate};
use crate::options::Options;
use crate::host::outline::outline;
use crate::host::parse::parse;
use crate::source::problems::Problem;
use crate::strip::decorators::remove_decorators;
use crate::rewrite::walk::Rewriter;
use crate::source::source_text::Source;
use crate::strip::calls::strip;
use crate::find::targets::find_targets;
use crate::source::compilation::Unit;
use crate::strip::unused_imports::drop_unused_imports;

pub fn transform(
    host: &mut Program,
    text: &SourceFile,
    file: &File,
    options: &Options,
    metadata: &Metadata,
) {
    if is_already_traced(host, &text.src) {
        return;
    }
    let source = |comments| Source::new(&file.name, text, comments);
    let outline = outline(host, &source(Vec::new()), options);
    let mut compile_from = |code: &str| match parse(code, text.start_pos, &file.name) {
        Ok((program, comments)) => {
            let unit = Unit::new(&program, source(comments), file, options);
            compile(host, &unit, metadata);
            unit.diagnostics
        }
        Err(error) => {
            let diagnostics = Diagnostics::default();
            let problem = Problem::Unreadable(error.kind().msg().into_owned());
            diagnostics.report(error.span_lo(), problem);
            diagnostics
        }
    };
    // An error may come from what the outline left out, so only the whole text can confirm it.
    let from_outline = outline
        .map(|code| compile_from(&code))
        .filter(|it| it.count() == 0);
    from_outline
        .unwrap_or_else(|| compile_from(&text.src))
        .emit(&source(Vec::new()));
}

/// Changes nothing if there is an error.
fn compile(host: &mut Program, unit: &Unit, metadata: &Metadata) {
    let mut targets = find_targets(unit);
    let enabled = unit.options.enabled;
    let is_traced = !targets.functions.is_empty() || !targets.elements.is_empty();
    let drops_imports =
        !unit.imports.all.is_empty() && (!enabled || !targets.decorators.is_empty());
    let located = match is_traced {
        true => locate(host, &mut targets, unit),
        false => Located::default(),
    };
    if unit.diagnostics.count() > 0 || (!is_traced && !drops_imports) {
        return;
    }

    let mut helpers = Helpers::new(
        unit.source.text,
        targets.has_mock_factory,
        metadata.unresolved_mark,
    );
    let imports = Imports::new(host);
    remove_decorators(host, &targets, &imports);
    if drops_imports && !enabled {
        strip(host, &imports, &mut helpers);
    }
    if is_traced {
        host.visit_mut_with(&mut Rewriter {
            targets: &targets,
            located: &located,
            twins: find_twins(unit.program, &targets),
            helpers: &mut helpers,
            unit,
        });
    }
    if !helpers.is_unused() {
        let linkage = linkage_of(host, unit);
        // A directive stays first, and keeps the header.
        let has_directive = top_statements(unit.program)
            .next()
            .and_then(directive)
            .is_some();
        let header = if has_directive {
            DUMMY_SP
        } else {
            lift_header(unit, metadata.comments)
        };
        prepend(host, helpers.prelude(linkage, header));
    }
    if drops_imports {
        drop_unused_imports(host, &imports, enabled, metadata.comments);
    }
}

/// Directives stay first.
fn prepend(host: &mut Program, prelude: Vec<ModuleItem>) {
    if let Some(script) = host.as_mut_script() {
        let at = script.body.iter().map_while(directive).count();
        (script.body).splice(at..at, prelude.into_iter().filter_map(ModuleItem::stmt));
    } else if let Some(module) = host.as_mut_module() {
        let directives = module.body.iter().map_while(|it| directive(it.as_stmt()?));
        let at = directives.count();
        module.body.splice(at..at, prelude);
    }
}
