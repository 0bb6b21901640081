//! Decides what gets traced, and with which options. It reads the source's tree, as walk.rs leads
//! it through, and changes nothing.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::Ident;
use swc_core::ecma::visit::VisitWith;

use crate::read::annotation::Annotation;
use crate::source::ast::{Body, Call, Element, Func, Node, dotted_name, top_statements};
use crate::find::components::{is_component_class, is_component_or_hook};
use crate::read::decorators::decorators_of;
use crate::find::isolation::{Isolation, Reason, find_isolated, isolation_by_directive};
use crate::find::attachments::{Mark, Marks};
use crate::source::members::{Kind, Member, MemberKey};
use crate::find::names::{FunctionName, Names, element_name, short_name};
use crate::options::Auto;
use crate::find::other_jsx::other_jsx_library;
use crate::find::path_checks::{PathChecker, Reader};
use crate::source::problems::Problem;
use crate::find::annotated_nodes::wrapped_function;
use crate::find::inspected_elements::find_read_elements;
use crate::strip::calls::has_keep_option;
use crate::read::tags::Tags;
use crate::source::compilation::Unit;

pub struct Site {
    pub annotation: Annotation,
    pub at: BytePos,
    /// Annotated by itself, and not through its class, its file or `auto`.
    pub direct: bool,
}

pub struct FunctionTarget {
    pub span: Span,
    /// The block, or the value of an arrow that has none.
    pub body: Span,
    pub kind: Option<Kind>,
    /// None for the async callback of `measure`, which carries on that call's span.
    pub site: Option<Site>,
}

#[derive(Default)]
pub struct Targets {
    pub functions: Vec<FunctionTarget>,
    pub elements: FxHashMap<Span, Site>,
    /// Elements that must stay as they are written. Looked for only where one is annotated.
    pub read_elements: Option<FxHashMap<Span, Problem>>,
    /// The expressions of the decorators to take out.
    pub decorators: Vec<Span>,
    /// Those of all `@trace` decorators, by class.
    pub decorators_by_class: FxHashMap<Span, Vec<Span>>,
    pub has_mock_factory: bool,
}

/// What a class or object passes on to a function that is its member.
#[derive(Clone, Copy)]
struct Membership {
    owner: Span,
    is_render: bool,
    /// A class's run-time decorator wraps its methods, and cannot reach its other functions.
    can_be_wrapped: bool,
}

/// What holds for all code inside a node.
#[derive(Clone, Copy, Default)]
pub struct Region {
    ignored: bool,
    isolation: Option<Reason>,
    react_code_before: usize,
}

pub fn find_targets(unit: &Unit) -> Targets {
    let tags = Tags::new(unit);
    let mut finder = Finder {
        marks: Marks::new(&tags, unit),
        names: Names::new(&unit.source),
        region: Region {
            isolation: isolation_by_directive(top_statements(unit.program)),
            ..Region::default()
        },
        react_code: 0,
        targets: Targets::default(),
        paths: PathChecker::new(unit),
        memberships: FxHashMap::default(),
        isolated: find_isolated(unit),
        other_library: None,
        measured: FxHashSet::default(),
        file_annotation: tags.file_annotation.as_ref(),
        unit,
    };
    unit.program.visit_with(&mut finder);
    finder.marks.report_unattached();
    (finder.targets.decorators).append(&mut finder.marks.spent_decorators);
    finder.targets
}

pub struct Finder<'a> {
    pub marks: Marks<'a>,
    pub names: Names<'a>,
    pub region: Region,
    /// How much JSX, and how many calls of hooks, the walk has passed.
    pub react_code: usize,
    targets: Targets,
    paths: PathChecker<'a>,
    memberships: FxHashMap<Span, Membership>,
    isolated: FxHashMap<Span, Isolation>,
    other_library: Option<&'static str>,
    measured: FxHashSet<Span>,
    file_annotation: Option<&'a Annotation>,
    unit: &'a Unit<'a>,
}

impl Finder<'_> {
    /// Runs `walk` in the region of a function, class, object or element.
    pub fn inside(&mut self, node: Node, walk: impl FnOnce(&mut Self)) {
        let (outer, span) = (self.region, node.span());
        let by_directive = || match node.function()?.body {
            Body::Block(body) => isolation_by_directive(&body.stmts),
            _ => None,
        };
        let (mark, isolated) = (self.marks.get(span), self.isolated.get(&span));
        let by_use = || Some(isolated.filter(|it| it.is_certain)?.reason);
        self.region = Region {
            ignored: outer.ignored || mark.map_or(isolated.is_some(), |mark| mark.ignored),
            isolation: outer.isolation.or_else(by_directive).or_else(by_use),
            react_code_before: self.react_code,
        };
        walk(self);
        self.region = outer;
    }

    pub fn enter_call(&mut self, call: Call) {
        let callbacks = || call.values().filter_map(Node::function);
        let (Some(first), Some(callee)) = (callbacks().next(), call.callee) else {
            return;
        };
        for callback in callbacks() {
            self.names.visit_callback(callback, call);
        }
        self.targets.has_mock_factory |= dotted_name(callee).as_deref() == Some("jest.mock");
        let is_kept = self.unit.options.enabled || has_keep_option(call.args.get(2));
        if is_kept
            && first.is_async
            && !first.is_generator
            && self.unit.refers_to(callee, "measure")
        {
            self.measured.insert(first.span);
        }
    }

    pub fn enter_owner<'b>(
        &mut self,
        node: Node,
        id: Option<&Ident>,
        members: impl Iterator<Item = Member<'b>>,
    ) {
        let owner = node.span();
        let mark = self.marks.get(owner);
        // The name of the owner's annotation stands in for the owner's own.
        let compiled = mark.filter(|mark| mark.runtime_decorators.is_empty());
        let custom = compiled.and_then(|mark| mark.annotation.name.clone());
        let name = custom.or_else(|| self.names.of_owner(owner, id));
        let is_component = matches!(node, Node::Class(class) if is_component_class(class));
        if let Node::Class(class) = node {
            (self.targets.decorators_by_class).insert(owner, decorators_of(class, self.unit));
        }
        let mut has_functions = false;
        for member in members {
            self.names.bind_member(member, name.as_ref());
            let Some(function) = wrapped_function(member.value) else {
                continue;
            };
            has_functions |= !self
                .isolated
                .get(&function.span)
                .is_some_and(|it| it.is_certain);
            let membership = Membership {
                owner,
                is_render: is_component && self.unit.source.slice(member.key.span()) == "render",
                can_be_wrapped: matches!(member.key, MemberKey::Public(_))
                    && !matches!(member.kind, Kind::Field | Kind::Constructor),
            };
            self.memberships.insert(function.span, membership);
        }
        if let Some(at) = self.usable_tag(owner, false).filter(|_| !has_functions) {
            self.unit.diagnostics.report(at, Problem::NoMembers);
        }
    }

    /// `method` is given where the function is one.
    pub fn exit_function(&mut self, function: Func, method: Option<Member>) {
        let body = match function.body {
            Body::Block(block) => block.span,
            Body::Value(value) => value.span(),
            Body::Missing => return,
        };
        let span = function.span;
        let membership = self.memberships.get(&span).copied();
        let owner = membership.and_then(|it| self.marks.get(it.owner));
        let is_owner_ignored = owner.is_some_and(|owner| owner.ignored);
        let direct = self.usable_tag(span, is_owner_ignored).is_some();
        let mark = self.marks.get(span);
        let is_left_out = |mark: &Mark| mark.ignored || !mark.runtime_decorators.is_empty();
        if is_owner_ignored || self.region.isolation.is_some() || mark.is_some_and(is_left_out) {
            return;
        }
        let mut site = None;
        if direct || !self.measured.contains(&span) {
            let at = method.map_or(span.lo, |method| method.key.span().lo);
            let annotation = self.annotation_of(function, at, membership, direct);
            site =
                annotation.and_then(|it| self.create_site(it, Reader::Function(span), at, direct));
            if site.is_none() {
                return;
            }
        }
        let kind = method.map(|method| method.kind);
        self.targets.functions.push(FunctionTarget {
            span,
            body,
            kind,
            site,
        });
    }

    /// The options of a function, if its own tag, its owner's, the file's or `auto` asks for it.
    fn annotation_of(
        &self,
        function: Func,
        at: BytePos,
        membership: Option<Membership>,
        direct: bool,
    ) -> Option<Annotation> {
        let auto = self.unit.options.auto;
        let mark = self.marks.get(function.span);
        let owner = membership.and_then(|it| self.marks.get(it.owner));
        let is_asked_for = direct || owner.is_some_and(|owner| owner.at.is_some());
        let is_wrapped = membership.is_some_and(|it| it.can_be_wrapped)
            && owner.is_some_and(|owner| !owner.runtime_decorators.is_empty());
        let is_candidate = !self.region.ignored
            && !is_wrapped
            && (self.file_annotation.is_some() || auto != Auto::Off);
        if !is_asked_for && !is_candidate {
            return None;
        }

        let through_call = mark.is_some_and(|mark| mark.through_call);
        let FunctionName { name, identifier } = self.names.of_function(function, at, through_call);
        let from_file = (self.file_annotation).filter(|_| is_asked_for || identifier.is_some());
        let holds_react_code = self.react_code > self.region.react_code_before;
        let is_react = membership.is_some_and(|it| it.is_render)
            || identifier.is_some_and(|it| is_component_or_hook(&it, holds_react_code));
        let by_auto = auto == Auto::All || (auto == Auto::Components && is_react);
        if !is_asked_for && from_file.is_none() && !by_auto {
            return None;
        }

        let mut annotation = from_file.cloned().unwrap_or_default();
        owner.inspect(|owner| annotation.assign(&owner.annotation));
        annotation.name = Some(name);
        mark.inspect(|mark| annotation.assign(&mark.annotation));
        Some(annotation)
    }

    pub fn exit_element(&mut self, element: Element) {
        let span = element.span();
        let tag = self
            .usable_tag(span, false)
            .filter(|&at| self.can_wrap(span, at));
        let Some(mark) = tag.and(self.marks.get(span)) else {
            return;
        };
        let tag_name = element_name(element);
        let mut annotation = mark.annotation.clone();
        (annotation.name).get_or_insert_with(|| short_name(&format!("<{tag_name}>")));
        let site = self.create_site(annotation, Reader::Element(span), span.lo, false);
        self.targets.elements.extend(site.map(|site| (span, site)));
    }

    /// If the element cannot be traced, says why at its tag.
    fn can_wrap(&mut self, element: Span, at: BytePos) -> bool {
        let unit = self.unit;
        let read = self.targets.read_elements.get_or_insert_with(|| {
            self.other_library = other_jsx_library(unit);
            find_read_elements(unit)
        });
        match (read.get(&element).cloned(), self.other_library) {
            (None, None) => return true,
            (None | Some(Problem::TestedByType(_)), Some(library)) => {
                unit.diagnostics.warn(at, Problem::NeedsReact(library))
            }
            (Some(guess @ Problem::TestedByType(_)), None) => unit.diagnostics.warn(at, guess),
            (Some(problem), _) => unit.diagnostics.report(at, problem),
        }
        false
    }

    /// The node's own `@trace`, if it applies. If it cannot, and is not ignored, that is an error.
    fn usable_tag(&mut self, node: Span, is_owner_ignored: bool) -> Option<BytePos> {
        let mark = self.marks.get(node)?;
        if mark.ignored || is_owner_ignored {
            self.targets.decorators.extend(&mark.runtime_decorators);
            return None;
        }
        let at = mark.at?;
        let problem = match self.region.isolation {
            Some(reason) => Problem::Isolated(reason.to_string()),
            None if mark.runtime_decorators.is_empty() => return Some(at),
            None => Problem::TracedTwice,
        };
        self.unit.diagnostics.report(at, problem);
        None
    }

    /// Checks the paths in every build, but gives a site only where it is to be traced.
    fn create_site(
        &self,
        mut annotation: Annotation,
        reader: Reader,
        at: BytePos,
        direct: bool,
    ) -> Option<Site> {
        self.paths.check(&mut annotation, reader);
        let is_traced = self.unit.options.enabled || annotation.keep == Some(true);
        is_traced.then_some(Site {
            annotation,
            at,
            direct,
        })
    }
}
