//! What the walk has learnt so far, which each kind of target reads and adds to.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::Span;

use crate::find::attachments::Attachments;
use crate::find::isolation::{Isolation, find_isolated, isolation_by_directive};
use crate::find::names::Names;
use crate::find::path_checks::PathChecker;
use crate::find::regions::Region;
use crate::find::targets::Targets;
use crate::read::tags::Tags;
use crate::source::ast::top_statements;
use crate::source::compilation::Compilation;

/// What a class or object passes on to a function that is its member.
#[derive(Clone, Copy)]
pub struct Membership {
    pub owner: Span,
    pub is_render: bool,
    /// A class's run-time decorator wraps its methods, and cannot reach its other functions.
    pub can_be_wrapped: bool,
}

pub struct Search<'a> {
    pub compilation: &'a Compilation<'a>,
    pub tags: &'a Tags,
    pub attachments: Attachments<'a>,
    pub names: Names<'a>,
    pub paths: PathChecker<'a>,
    pub region: Region,
    pub isolated: FxHashMap<Span, Isolation>,
    pub memberships: FxHashMap<Span, Membership>,
    /// The async callbacks of `measure`.
    pub measured: FxHashSet<Span>,
    /// How much JSX, and how many calls of hooks, the walk has passed.
    pub react_code: usize,
    /// The library that the file's JSX is for, if not React. Known from the first annotated element on.
    pub other_library: Option<&'static str>,
    pub targets: Targets,
}

impl<'a> Search<'a> {
    pub fn new(tags: &'a Tags, compilation: &'a Compilation) -> Self {
        Self {
            compilation,
            tags,
            attachments: Attachments::new(tags, compilation),
            names: Names::new(&compilation.source),
            paths: PathChecker::new(compilation),
            region: Region {
                isolation: isolation_by_directive(top_statements(compilation.program)),
                ..Region::default()
            },
            isolated: find_isolated(compilation),
            memberships: FxHashMap::default(),
            measured: FxHashSet::default(),
            react_code: 0,
            other_library: None,
            targets: Targets::default(),
        }
    }
}
