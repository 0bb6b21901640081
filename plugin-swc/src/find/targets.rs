//! What gets traced, and with which options. Finding reads the source's tree, and changes nothing.

use rustc_hash::FxHashMap;
use swc_core::common::{BytePos, Span};

use crate::read::annotation::Annotation;
use crate::source::members::Kind;
use crate::source::problems::Problem;

/// What asked for a target: its own annotation, that of its owner or file, or `auto` alone.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Own,
    Inherited,
    Auto,
}

pub struct Site {
    pub annotation: Annotation,
    pub at: BytePos,
    /// Annotated by itself, and not through its class, its file or `auto`.
    pub direct: bool,
    /// Chosen by `auto`, and by no annotation.
    pub auto: bool,
    /// May be timed by a sample of its calls.
    pub throttled: bool,
}

pub struct FunctionTarget {
    pub span: Span,
    /// The block, or the value of an arrow that has none.
    pub body: Span,
    pub kind: Option<Kind>,
    /// None for the async callback of `measure`, which carries on that call's span.
    pub site: Option<Site>,
}

pub struct StatementTarget {
    pub span: Span,
    /// What the host may leave of that: the span without `export`, and the start of the first name or
    /// value.
    pub remains: [Span; 2],
    pub site: Site,
    /// Its pattern has to run as it is written, and so after the span.
    pub binds_in_place: bool,
}

#[derive(Default)]
pub struct Targets {
    pub functions: Vec<FunctionTarget>,
    /// Innermost first.
    pub statements: Vec<StatementTarget>,
    pub elements: FxHashMap<Span, Site>,
    /// Elements that must stay as they are written. Looked for only where one is annotated.
    pub inspected_elements: Option<FxHashMap<Span, Problem>>,
    /// The expressions of the decorators to take out.
    pub decorators: Vec<Span>,
    /// Those of all `@trace` decorators, by class.
    pub decorators_by_class: FxHashMap<Span, Vec<Span>>,
    pub has_mock_factory: bool,
}

impl Targets {
    pub fn has_sites(&self) -> bool {
        !self.functions.is_empty() || !self.statements.is_empty() || !self.elements.is_empty()
    }

    /// The index of each statement, by each span at which the host may hold it.
    pub fn statements_by_span(&self) -> FxHashMap<Span, usize> {
        let all = self.statements.iter().enumerate();
        all.flat_map(|(index, it)| it.spans().map(move |span| (span, index)))
            .collect()
    }
}

impl StatementTarget {
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        [self.span].into_iter().chain(self.remains)
    }
}
