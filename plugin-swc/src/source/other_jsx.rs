//! Tells a file whose JSX is not React's, where an element cannot be traced.

use crate::source::compilation::Compilation;
use crate::source::strings::is_space;

const LIBRARIES: [&str; 7] = [
    "preact",
    "solid-js",
    "vue",
    "inferno",
    "@builder.io/qwik",
    "@stencil/core",
    "hono/jsx",
];

/// The library that the file's pragma, its imports or its package.json names, in that order.
pub fn other_jsx_library(compilation: &Compilation) -> Option<&'static str> {
    let is_in = |specifier: &str, library: &str| {
        let rest = specifier.strip_prefix(library);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let mut comments = compilation
        .source
        .comments
        .iter()
        .map(|&it| compilation.source.slice(it));
    if let Some((_, rest)) = comments.find_map(|it| it.split_once("@jsxImportSource")) {
        let specifier = rest
            .trim_start_matches(is_space)
            .split(|c| is_space(c) || c == '*')
            .next()?;
        return LIBRARIES.into_iter().find(|it| is_in(specifier, it));
    }
    let imported = || compilation.import_sources.values();
    let imports_react = imported().any(|it| it == "react");
    let by_import = LIBRARIES
        .into_iter()
        .find(|library| imported().any(|it| is_in(it, library)));
    if by_import.is_some() && !imports_react {
        return by_import;
    }

    let manifest = compilation.manifest()?;
    let lists = ["dependencies", "devDependencies", "peerDependencies"];
    let listed = |name: &str| {
        lists
            .iter()
            .find_map(|list| manifest.get(list)?.get(name)?.as_str())
    };
    if let Some(version) = listed("react") {
        return version.contains("preact").then_some("preact");
    }
    // Preact alone stands in for React under its name.
    LIBRARIES
        .into_iter()
        .find(|&it| listed(it).is_some() && (it == "preact" || !imports_react))
}
