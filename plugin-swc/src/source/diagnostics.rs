use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use swc_core::common::errors::HANDLER;
use swc_core::common::{BytePos, Span};

use crate::source::problems::Problem;
use crate::source::source_text::{Position, Source};
use crate::source::strings::{is_control, without_controls};

/// The host reads the whole file again for each frame. Later errors get one line each.
const MAX_CODE_FRAMES: usize = 25;

/// Gathers a file's errors and warnings, so that all of them come at once.
#[derive(Default)]
pub struct Diagnostics {
    found: RefCell<BTreeSet<(BytePos, String)>>,
    warnings: RefCell<BTreeSet<(BytePos, String)>>,
    count: Cell<usize>,
}

impl Diagnostics {
    /// One annotation can fail in the same way for many functions; that is reported once.
    pub fn report(&self, at: BytePos, problem: Problem) {
        self.found.borrow_mut().insert((at, problem.to_string()));
        self.count.set(self.count() + 1);
    }

    /// For code that stays untraced but works, so the build goes on.
    pub fn warn(&self, at: BytePos, problem: Problem) {
        self.warnings.borrow_mut().insert((at, problem.to_string()));
    }

    /// Of errors. Repeats count too.
    pub fn count(&self) -> usize {
        self.count.get()
    }

    /// Hands all to the host, which stops the build if there is an error.
    pub fn emit(&self, source: &Source) {
        let file = without_controls(source.file);
        let with_place = |(at, message): &(BytePos, String)| {
            let Position { line, column } = source.position(*at);
            (*at, format!("{file}:{line}:{column}: {message}"))
        };
        for (_, headline) in self.warnings.borrow().iter().map(with_place) {
            // Turbopack shows only the first, and @swc/core only the second.
            HANDLER.with(|handler| handler.warn(&format!("tracemark: {headline}")));
            eprintln!("tracemark: {headline}");
        }
        if self.count() == 0 {
            return;
        }
        let found = self.found.borrow();
        let mut reports = found.iter().map(with_place);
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
