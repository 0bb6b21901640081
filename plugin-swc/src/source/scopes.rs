//! What a name means at a position of the source, by the rules that plugin-babel follows too.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_core::atoms::Atom;
use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith, noop_visit_type};

use crate::source::ast::Node;
use crate::source::members::{Member, MemberKey};
use crate::source::references::for_each_bound;
use crate::source::sorting::sorted;

#[derive(Clone, Copy, PartialEq)]
pub enum BindingKind {
    Value,
    /// A function or class that takes its `name` from the variable.
    Named,
    Parameter,
    Import,
    TypeImport,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub kind: BindingKind,
    pub at: BytePos,
}

#[derive(Default)]
pub struct Scope {
    pub bindings: FxHashMap<Atom, Binding>,
    pub private_names: FxHashSet<Atom>,
    is_function: bool,
    range: Span,
    parent: Option<usize>,
}

#[derive(Default)]
pub struct Scopes {
    all: Vec<Scope>,
    /// Where each scope starts, and its index, in the order of the text.
    starts: Vec<(BytePos, usize)>,
    /// The scope of each function's parameters, and that of its body.
    functions: FxHashMap<Span, (usize, Option<usize>)>,
    /// While the scopes are gathered: the innermost, and the one that takes `var`s.
    current: usize,
    current_for_vars: usize,
}

impl Scopes {
    pub fn new(program: &Program) -> Self {
        let mut scopes = Self::default();
        let range = Span::new(BytePos(0), BytePos(u32::MAX));
        scopes.all.push(Scope {
            range,
            ..Scope::default()
        });
        program.visit_with(&mut scopes);
        scopes.starts = sorted(scopes.starts);
        scopes
    }

    /// The scopes around a position, innermost first.
    pub fn around(&self, at: BytePos) -> impl Iterator<Item = &Scope> + Clone {
        let count = self.starts.partition_point(|&(start, _)| start <= at);
        let latest = count.checked_sub(1).and_then(|last| self.starts.get(last));
        let mut index = latest.map_or(0, |&(_, index)| index);
        while let Some(ended) = self.all.get(index).filter(|scope| scope.range.hi <= at) {
            index = ended.parent.unwrap_or_default();
        }
        self.outwards(index)
    }

    /// Not those that the statement itself opens, as a loop does.
    pub fn around_whole(&self, statement: Span) -> impl Iterator<Item = &Scope> + Clone {
        self.around(statement.lo)
            .filter(move |it| it.range != statement)
    }

    /// Whether a position lies in a function that `from` is outside of.
    pub fn is_in_closure(&self, at: BytePos, from: BytePos) -> bool {
        let mut inner = self
            .around(at)
            .take_while(|it| !(it.range.lo..it.range.hi).contains(&from));
        inner.any(|it| it.is_function)
    }

    /// The scopes around a function's body, innermost first.
    pub fn around_body(&self, function: Span) -> impl Iterator<Item = &Scope> + Clone {
        self.outwards(self.functions.get(&function).map_or(0, |&(index, _)| index))
    }

    pub fn is_top_level(&self, name: &Ident) -> bool {
        let mut scopes = self.around(name.span.lo);
        let declaring = scopes.find(|scope| scope.bindings.contains_key(&name.sym));
        declaring.is_some_and(|scope| scope.parent.is_none())
    }

    /// Where the variable that a name refers to is declared.
    pub fn declaration_of(&self, name: &Ident) -> Option<BytePos> {
        let mut scopes = self.around(name.span.lo);
        scopes.find_map(|scope| Some(scope.bindings.get(&name.sym)?.at))
    }

    pub fn is_global(&self, name: &Ident) -> bool {
        self.declaration_of(name).is_none()
    }

    /// Whether a global of this name is out of reach at the top of the file, or using it there
    /// would have SWC rename a function or class to keep the two apart.
    pub fn would_disturb(&self, name: &str) -> bool {
        let name = Atom::from(name);
        self.all.iter().any(|scope| {
            let binding = scope.bindings.get(&name);
            binding.is_some_and(|it| scope.parent.is_none() || it.kind == BindingKind::Named)
        })
    }

    /// True where the function's body declares `name`, and no parameter does.
    pub fn is_local_to(&self, function: Span, name: &Atom) -> bool {
        let Some(&(parameters, Some(body))) = self.functions.get(&function) else {
            return false;
        };
        let kind_in = |index: usize| Some(self.all.get(index)?.bindings.get(name)?.kind);
        kind_in(body).is_some() && kind_in(parameters) != Some(BindingKind::Parameter)
    }

    fn outwards(&self, index: usize) -> impl Iterator<Item = &Scope> + Clone {
        std::iter::successors(self.all.get(index), |scope| self.all.get(scope.parent?))
    }

    fn nest(&mut self, range: Span, walk: impl FnOnce(&mut Self)) {
        let outer = (self.current, self.current_for_vars);
        self.current = self.all.len();
        self.starts.push((range.lo, self.current));
        self.all.push(Scope {
            range,
            parent: Some(outer.0),
            ..Scope::default()
        });
        walk(self);
        (self.current, self.current_for_vars) = outer;
    }

    fn nest_with_vars(&mut self, range: Span, node: &impl VisitWith<Self>) {
        self.nest(range, |scopes| {
            scopes.current_for_vars = scopes.current;
            node.visit_children_with(scopes);
        });
    }

    /// `range` leaves out a member's key and decorators, which belong to the code around it.
    fn nest_function(
        &mut self,
        (function, range): (Span, Span),
        id: Option<&Ident>,
        parameters: &impl VisitWith<Self>,
        body: Option<&FunctionBody>,
        value: Option<&Expr>,
    ) {
        self.nest(range, |scopes| {
            if let Some(scope) = scopes.all.last_mut() {
                scope.is_function = true;
            }
            id.inspect(|id| scopes.declare(id, BindingKind::Named));
            parameters.visit_with(scopes);
            let indexes = (scopes.current, body.map(|_| scopes.all.len()));
            scopes.functions.insert(function, indexes);
            body.inspect(|body| scopes.nest_with_vars(body.span, *body));
            value.inspect(|value| value.visit_with(scopes));
        });
    }

    fn nest_plain_function(&mut self, id: Option<&Ident>, node: &Function) {
        node.decorators.visit_with(self);
        let range = from_parameters(node.span, node.params.first(), node.body.as_ref());
        self.nest_function(
            (node.span, range),
            id,
            &node.params,
            node.body.as_ref(),
            None,
        );
    }

    fn declare(&mut self, name: &Ident, kind: BindingKind) {
        self.declare_in(self.current, name, kind);
    }

    fn declare_in(&mut self, index: usize, name: &Ident, kind: BindingKind) {
        let at = name.span.lo;
        if let Some(scope) = self.all.get_mut(index) {
            scope
                .bindings
                .insert(name.sym.clone(), Binding { kind, at });
        }
    }

    fn declare_all(&mut self, index: usize, pattern: &Pat, kind: BindingKind) {
        for_each_bound(pattern, &mut |name| self.declare_in(index, name, kind));
    }
}

fn from_parameters(whole: Span, first: Option<&impl Spanned>, body: Option<&FunctionBody>) -> Span {
    let start = first.map(Spanned::span_lo).or(body.map(|it| it.span.lo));
    whole.with_lo(start.unwrap_or(whole.hi))
}

impl Visit for Scopes {
    noop_visit_type!();

    fn visit_function(&mut self, node: &Function) {
        self.nest_plain_function(None, node);
    }

    fn visit_fn_expr(&mut self, node: &FnExpr) {
        self.nest_plain_function(node.ident.as_ref(), &node.function);
    }

    fn visit_constructor(&mut self, node: &Constructor) {
        let (span, body) = (node.span, node.body.as_ref());
        let range = from_parameters(span, node.params.first(), body);
        self.nest_function((span, range), None, &node.params, body, None);
    }

    fn visit_arrow_expr(&mut self, node: &ArrowExpr) {
        let (body, value) = (node.body.as_function_body(), node.body.as_expr());
        let value = value.map(Box::as_ref);
        self.nest_function((node.span, node.span), None, &node.params, body, value);
    }

    /// Of all nodes, only an arrow holds a plain list of patterns.
    fn visit_pats(&mut self, parameters: &[Pat]) {
        for parameter in parameters {
            self.declare_all(self.current, parameter, BindingKind::Parameter);
            parameter.visit_with(self);
        }
    }

    fn visit_param(&mut self, node: &Param) {
        self.declare_all(self.current, &node.pat, BindingKind::Parameter);
        node.visit_children_with(self);
    }

    fn visit_ts_param_prop_param(&mut self, node: &TsParamPropParam) {
        let with_default = node.as_assign().and_then(|pattern| pattern.left.as_ident());
        if let Some(name) = node.as_ident().or(with_default) {
            self.declare(name, BindingKind::Parameter);
        }
        node.visit_children_with(self);
    }

    fn visit_class_expr(&mut self, node: &ClassExpr) {
        let Some(name) = &node.ident else {
            return node.class.visit_with(self);
        };
        self.nest(node.class.span, |scopes| {
            scopes.declare(name, BindingKind::Named);
            node.class.visit_with(scopes);
        });
    }

    fn visit_class_members(&mut self, members: &[ClassMember]) {
        let (Some(first), Some(last)) = (members.first(), members.last()) else {
            return;
        };
        self.nest(first.span().with_hi(last.span_hi()), |scopes| {
            for member in members.iter().filter_map(Member::of_class) {
                if let (MemberKey::Private(key), Some(scope)) = (member.key, scopes.all.last_mut())
                {
                    scope.private_names.insert(key.name.clone());
                }
            }
            members.visit_children_with(scopes);
        });
    }

    fn visit_static_block(&mut self, node: &StaticBlock) {
        self.nest_with_vars(node.span, &node.body);
    }

    fn visit_ts_module_block(&mut self, node: &TsModuleBlock) {
        self.nest_with_vars(node.span, node);
    }

    fn visit_block_stmt(&mut self, node: &BlockStmt) {
        self.nest(node.span, |scopes| node.visit_children_with(scopes));
    }

    fn visit_stmt(&mut self, node: &Stmt) {
        match node {
            Stmt::For(_) | Stmt::ForIn(_) | Stmt::ForOf(_) => {
                self.nest(node.span(), |scopes| node.visit_children_with(scopes));
            }
            Stmt::Switch(switch) => {
                switch.discriminant.visit_with(self);
                let cases = switch.span.with_lo(switch.discriminant.span_hi());
                self.nest(cases, |scopes| switch.cases.visit_with(scopes));
            }
            _ => node.visit_children_with(self),
        }
    }

    fn visit_catch_clause(&mut self, node: &CatchClause) {
        self.nest(node.span, |scopes| {
            if let Some(error) = &node.param {
                scopes.declare_all(scopes.current, error, BindingKind::Value);
            }
            node.visit_children_with(scopes);
        });
    }

    fn visit_var_decl(&mut self, node: &VarDecl) {
        let index = match node.kind {
            VarDeclKind::Var => self.current_for_vars,
            _ => self.current,
        };
        for declarator in &node.decls {
            let kind = match Node::of_optional(declarator.init.as_deref()) {
                Node::Function(_) | Node::Class(_) => BindingKind::Named,
                _ => BindingKind::Value,
            };
            self.declare_all(index, &declarator.name, kind);
        }
        node.visit_children_with(self);
    }

    fn visit_using_decl(&mut self, node: &UsingDecl) {
        for declarator in &node.decls {
            self.declare_all(self.current, &declarator.name, BindingKind::Value);
        }
        node.visit_children_with(self);
    }

    fn visit_decl(&mut self, node: &Decl) {
        let name = match node {
            Decl::Fn(it) => it.function.body.as_ref().map(|_| &it.ident),
            Decl::Class(it) => Some(&it.ident),
            Decl::TsEnum(it) => Some(&it.id),
            Decl::TsModule(it) => it.id.as_ident(),
            _ => None,
        };
        name.inspect(|name| self.declare(name, BindingKind::Named));
        node.visit_children_with(self);
    }

    fn visit_module_decl(&mut self, node: &ModuleDecl) {
        let name = match node {
            ModuleDecl::TsImportEquals(it) => Some(&it.id),
            ModuleDecl::ExportDefaultDecl(export) => match &export.decl {
                DefaultDecl::Fn(it) => it.ident.as_ref(),
                other => other.as_class().and_then(|it| it.ident.as_ref()),
            },
            _ => None,
        };
        name.inspect(|name| self.declare(name, BindingKind::Named));
        node.visit_children_with(self);
    }

    fn visit_import_decl(&mut self, node: &ImportDecl) {
        for specifier in &node.specifiers {
            let kind = match node.type_only || specifier.is_type_only() {
                true => BindingKind::TypeImport,
                false => BindingKind::Import,
            };
            self.declare(specifier.local(), kind);
        }
    }
}
