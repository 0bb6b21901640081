use crate::find::attachments::Attachment;
use crate::find::isolation::{Isolation, Reason, isolation_by_directive};
use crate::source::ast::{Body, Node};

/// What holds for all code inside a function, class, object or element.
#[derive(Clone, Copy, Default)]
pub struct Region {
    /// `auto` and `@trace-file` stay out.
    pub ignored: bool,
    /// Why nothing here can be traced.
    pub isolation: Option<Reason>,
    /// How much JSX, and how many calls of hooks, the walk had passed when it came here.
    pub react_code_before: usize,
}

pub fn region_inside(
    outer: Region,
    node: Node,
    attachment: Option<&Attachment>,
    isolated: Option<&Isolation>,
    react_code_before: usize,
) -> Region {
    let by_directive = || match node.function()?.body {
        Body::Block(body) => isolation_by_directive(&body.stmts),
        _ => None,
    };
    let by_use = || Some(isolated.filter(|it| it.is_certain)?.reason);
    Region {
        ignored: outer.ignored
            || attachment.map_or(isolated.is_some(), |attachment| attachment.ignored),
        isolation: outer.isolation.or_else(by_directive).or_else(by_use),
        react_code_before,
    }
}
