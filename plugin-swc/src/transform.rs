//! The steps that one file goes through. `host` is always the tree that the host passed.

use swc_core::ecma::ast::Program;
use swc_core::plugin::metadata::TransformPluginProgramMetadata as Metadata;

use crate::find::walk::find_targets;
use crate::host::locate::locate;
use crate::rewrite::header::{lift_header, prepend};
use crate::rewrite::linkage::choose_linkage;
use crate::rewrite::runtime_imports::RuntimeImports;
use crate::rewrite::statements::instrument_statements;
use crate::rewrite::walk::rewrite_targets;
use crate::source::compilation::Compilation;
use crate::source::imports::Imports;
use crate::strip::calls::strip_calls;
use crate::strip::decorators::remove_decorators;
use crate::strip::unused_imports::{drop_unused_imports, may_drop_imports};

/// Changes nothing if there is an error.
pub fn transform(host: &mut Program, compilation: &Compilation, metadata: &Metadata) {
    let mut targets = find_targets(compilation);
    let located = targets
        .has_sites()
        .then(|| locate(host, &mut targets, compilation));

    let drops_imports = may_drop_imports(&targets, compilation);
    if compilation.diagnostics.count() > 0 || (located.is_none() && !drops_imports) {
        return;
    }

    let enabled = compilation.options.enabled;
    let imports = Imports::new(host);
    let mut runtime = RuntimeImports::new(
        compilation.source.text,
        targets.has_mock_factory,
        metadata.unresolved_mark,
    );

    if let Some(located) = &located {
        instrument_statements(host, &targets, located, &mut runtime, compilation);
    }
    remove_decorators(host, &targets, &imports);
    if drops_imports && !enabled {
        strip_calls(host, &imports, &mut runtime);
    }
    if let Some(located) = &located {
        rewrite_targets(host, &targets, located, &mut runtime, compilation);
    }
    if !runtime.is_unused() {
        let prelude = runtime.prelude(
            choose_linkage(host, compilation),
            lift_header(compilation, metadata.comments),
        );
        prepend(host, prelude);
    }
    if drops_imports {
        drop_unused_imports(host, &imports, enabled, metadata.comments);
    }
}
