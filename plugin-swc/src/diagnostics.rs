use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use swc_core::common::errors::HANDLER;
use swc_core::common::{BytePos, Span};

use crate::problems::Problem;
use crate::source::{Position, Source};
use crate::text::{is_control, without_controls};

/// The host reads the whole file again for each frame. Later errors get one line each.
const MAX_CODE_FRAMES: usize = 25;

/// Gathers a file's errors, so that all of them come at once.
#[derive(Default)]
pub struct Diagnostics {
    found: RefCell<BTreeSet<(BytePos, String)>>,
    count: Cell<usize>,
}

impl Diagnostics {
    /// One annotation can fail in the same way for many functions; that is reported once.
    pub fn report(&self, at: BytePos, problem: Problem) {
        self.found.borrow_mut().insert((at, problem.to_string()));
        self.count.set(self.count() + 1);
    }

    /// Repeats count too.
    pub fn count(&self) -> usize {
        self.count.get()
    }

    /// Hands the errors to the host, which stops the build.
    pub fn emit(&self, source: &Source) {
        if self.count() == 0 {
            return;
        }
        let file = without_controls(source.file);
        let found = self.found.borrow();
        let mut reports = found.iter().map(|(at, message)| {
            let Position { line, column } = source.position(*at);
            (*at, format!("{file}:{line}:{column}: {message}"))
        });
        // The host prints a frame's text as it is, terminal escapes and all.
        let is_printable = !source.text.contains(is_control);
        let frames = if is_printable { MAX_CODE_FRAMES } else { 0 };
        HANDLER.with(|handler| {
            for (at, headline) in reports.by_ref().take(frames) {
                handler.span_err(Span::new(at, at), &headline);
            }
            let rest: Vec<String> = reports.map(|(_, headline)| headline).collect();
            if !rest.is_empty() {
                handler.err(&rest.join("\n"));
            }
        });
    }
}
