//! Finds in the host's tree what was found in the source's. The host has moved and lowered code,
//! but what is left of the user's nodes has kept its position.

use rustc_hash::FxHashMap;
use swc_core::common::BytePos;
use swc_core::ecma::ast::{Expr, Program, Str};
use swc_core::ecma::visit::VisitWith;

use crate::find::targets::{Site, Targets};
use crate::host::anchors::{Anchor, Anchoring, Tie};
use crate::source::compilation::Compilation;
use crate::source::imports::imported_sources;
use crate::source::problems::Problem;
use crate::source::sorting::sorted;

pub struct Located {
    /// The index of each function target, by its anchor in the host's tree.
    pub functions: FxHashMap<Anchor, usize>,
    /// How the host's code reads the variable that is declared at each position of the source.
    pub variables: FxHashMap<BytePos, Expr>,
}

pub fn locate(host: &Program, targets: &mut Targets, compilation: &Compilation) -> Located {
    let mut anchoring = Anchoring::default();
    for (index, target) in targets.functions.iter().enumerate() {
        let body = target.body;
        let anchors = [
            (Tie::Body, body),
            (Tie::Whole, target.span),
            (Tie::Result, body),
        ];
        anchoring
            .wanted
            .extend(anchors.map(|anchor| (anchor, index)));
    }
    anchoring.anchors = vec![None; targets.functions.len()];
    anchoring.elements = targets.elements.keys().map(|&span| (span, false)).collect();
    anchoring.statements = targets.statements_by_span();
    let of_statements = targets.statements.iter_mut().map(|target| &mut target.site);
    let sites = (targets.functions.iter_mut()).filter_map(|target| target.site.as_mut());
    for Site { annotation, .. } in sites
        .chain(of_statements)
        .chain(targets.elements.values_mut())
    {
        let declarations = annotation.paths_mut().filter_map(|path| path.declared_at);
        anchoring
            .variables
            .extend(declarations.map(|at| (at, None)));
    }
    host.visit_with(&mut anchoring);

    report_lost(
        &anchoring,
        targets,
        is_rebuilt(host, compilation),
        compilation,
    );

    let anchors = anchoring.anchors.into_iter().enumerate();
    let variables = anchoring.variables.into_iter();
    Located {
        functions: anchors
            .filter_map(|(index, it)| Some((it?, index)))
            .collect(),
        variables: variables.filter_map(|(at, it)| Some((at, it?.1))).collect(),
    }
}

/// A host may remove code outright: Next.js drops `getServerSideProps` and server actions from the
/// browser's build, and effects from the server's. Then nothing runs, and there is nothing to trace.
/// But where a part of the target is left, or React Compiler has been at work, it runs untraced.
fn report_lost(
    anchoring: &Anchoring,
    targets: &mut Targets,
    is_rebuilt: bool,
    compilation: &Compilation,
) {
    let mut lost = Vec::new();
    for (target, anchor) in targets.functions.iter_mut().zip(&anchoring.anchors) {
        let Some(site) = &mut target.site else {
            continue;
        };
        // The compiler takes a parameter apart inside the body, too late for a path to read it.
        let is_own = |at| (target.span.lo..target.span.hi).contains(&at);
        let reads_parameter = site
            .annotation
            .paths_mut()
            .any(|it| it.declared_at.is_some_and(is_own));
        if anchor.is_none() || (is_rebuilt && reads_parameter) {
            lost.push((site.at, target.body));
        }
    }
    let elements = anchoring
        .elements
        .iter()
        .filter(|(_, is_found)| !**is_found);
    lost.extend(elements.map(|(&span, _)| (span.lo, span)));
    let statements = targets.statements.iter().enumerate();
    let missing = statements.filter(|(index, _)| !anchoring.found_statements.contains(index));
    lost.extend(missing.map(|(_, it)| (it.span.lo, it.span)));
    if lost.is_empty() {
        return;
    }
    let positions = sorted(anchoring.positions.iter().copied());
    for (at, code) in lost {
        let next = positions.get(positions.partition_point(|&position| position < code.lo));
        if is_rebuilt || next.is_some_and(|&position| position < code.hi) {
            compilation.diagnostics.report(at, Problem::Rebuilt);
        }
    }
}

/// Whether React Compiler has added the import of its runtime.
fn is_rebuilt(host: &Program, compilation: &Compilation) -> bool {
    let is_compiler = |source: &Str| source.value.to_string_lossy().ends_with("compiler-runtime");
    imported_sources(host).any(is_compiler)
        && !imported_sources(compilation.program).any(is_compiler)
}
