//! Functions that run apart from their module, where nothing that it imports exists.

use std::fmt::{self, Display, Formatter};

use swc_core::ecma::ast::{Expr, Stmt};

use crate::ast::{directive, dotted_name, is_member, last_name};

/// Methods of Playwright, Puppeteer and WebDriver that send a function's text to the page.
const PAGE_METHODS: [&str; 10] = [
    "$$eval",
    "$eval",
    "addInitScript",
    "evaluate",
    "evaluateAll",
    "evaluateHandle",
    "evaluateOnNewDocument",
    "executeAsyncScript",
    "executeScript",
    "waitForFunction",
];

/// Reanimated makes worklets of these callbacks with no directive.
const WORKLET_FUNCTIONS: [&str; 7] = [
    "runOnUI",
    "useAnimatedProps",
    "useAnimatedReaction",
    "useAnimatedScrollHandler",
    "useAnimatedStyle",
    "useDerivedValue",
    "useFrameCallback",
];

#[derive(Clone, Copy)]
pub enum Isolation {
    Worklet,
    Asm,
    Page(&'static str),
    Hoisted,
}

impl Display for Isolation {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Worklet => f.write_str("a worklet is copied to another thread"),
            Self::Asm => f.write_str("asm.js is compiled on its own"),
            Self::Page(name) => write!(f, "a callback of `{name}` is sent to the page as text"),
            Self::Hoisted => f.write_str("a callback of `vi.hoisted` runs before all imports"),
        }
    }
}

/// Why the code of a function or a program is isolated by a directive.
pub fn isolation_by_directive<'a>(body: impl IntoIterator<Item = &'a Stmt>) -> Option<Isolation> {
    let mut directives = body.into_iter().map_while(directive);
    directives.find_map(|text| match text {
        "worklet" => Some(Isolation::Worklet),
        "use asm" => Some(Isolation::Asm),
        _ => None,
    })
}

/// Why the functions that are passed to `callee` are isolated.
pub fn isolation_by_call(callee: &Expr) -> Option<Isolation> {
    let name = last_name(callee)?;
    if WORKLET_FUNCTIONS.contains(&name) {
        return Some(Isolation::Worklet);
    }
    if let Some(method) = PAGE_METHODS.into_iter().find(|&method| method == name) {
        return is_member(callee).then_some(Isolation::Page(method));
    }
    (name == "hoisted" && dotted_name(callee)? == "vi.hoisted").then_some(Isolation::Hoisted)
}
