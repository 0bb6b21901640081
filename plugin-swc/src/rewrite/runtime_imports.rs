//! The names that compiled code uses, and the statements at the top of the file that bind them.

use std::collections::{BTreeMap, BTreeSet};

use swc_core::common::{DUMMY_SP, Mark, Span, SyntaxContext};
use swc_core::ecma::ast::*;

use crate::rewrite::builders::{
    assignment, call, declarator, dot, parenthesized, statement, var, variables,
};

pub const RUNTIME_ENTRY: &str = "tracemark/internal";

/// How a file gets at other modules. `module.require` serves where the file declares `require`.
#[derive(Clone, Copy, PartialEq)]
pub enum Linkage {
    Import,
    /// An ES module with no `import` or `export`, which the host has parsed as a script.
    ImportInScript,
    Require,
    ModuleRequire,
}

fn source_of(helper: &str) -> &'static str {
    match helper {
        "element" => "tracemark/internal/react",
        "Fragment" => "react",
        _ => RUNTIME_ENTRY,
    }
}

pub struct RuntimeImports {
    prefix: String,
    used: BTreeSet<&'static str>,
    declarations: BTreeMap<&'static str, Stmt>,
    site_count: usize,
    /// The syntax contexts of globals, of our names at the top, and of those in one function.
    unresolved: SyntaxContext,
    top: SyntaxContext,
    local: SyntaxContext,
    /// The number of the statement that is being rewritten. Empty for a function.
    suffix: String,
}

impl RuntimeImports {
    pub fn new(code: &str, has_mock_factory: bool, unresolved_mark: Mark) -> Self {
        // Jest lets a mock factory reach outer variables only if their names start with "mock", in
        // either case. JSX would take a lower-case name for an HTML tag.
        let stem = if has_mock_factory { "Mock_tm" } else { "_tm" };
        // No name of the user's can collide with a prefix that their text does not hold.
        let signs_in = |rest: &str| rest.bytes().take_while(|&byte| byte == b'$').count() + 1;
        let signs = code.split(stem).skip(1).map(signs_in).max();
        let top = fresh_context();
        Self {
            prefix: stem.to_owned() + &"$".repeat(signs.unwrap_or_default()),
            used: BTreeSet::new(),
            declarations: BTreeMap::new(),
            site_count: 0,
            unresolved: SyntaxContext::empty().apply_mark(unresolved_mark),
            top,
            local: top,
            suffix: String::new(),
        }
    }

    /// SWC's passes take one name in one context for one variable, so each function gets its own.
    pub fn enter_function(&mut self) {
        self.local = fresh_context();
        self.suffix.clear();
    }

    /// Statements nest in one scope, so each has variables of its own.
    pub fn enter_statement(&mut self, number: usize) {
        self.local = fresh_context();
        self.suffix = format!("_{number}");
    }

    /// A variable of the function or statement that is being rewritten.
    pub fn local(&self, name: &str) -> Ident {
        self.name(&[name, &self.suffix].concat(), self.local)
    }

    pub fn assign(&self, name: &str, value: Expr) -> Stmt {
        statement(assignment(self.local(name), value))
    }

    pub fn global(&self, name: &str) -> Expr {
        Ident::new(name.into(), DUMMY_SP, self.unresolved).into()
    }

    pub fn import(&mut self, helper: &'static str) -> Ident {
        self.used.insert(helper);
        self.name(helper, self.top)
    }

    pub fn call(&mut self, helper: &'static str, arguments: Vec<Expr>) -> Expr {
        call(self.import(helper).into(), arguments)
    }

    /// Calls a helper with the span of the function or statement first.
    pub fn on_span(&mut self, helper: &'static str, mut arguments: Vec<Expr>) -> Expr {
        arguments.insert(0, self.local("span").into());
        self.call(helper, arguments)
    }

    /// Made on the first call and held in a bare `var`, so a hoisted function works at any time.
    pub fn lazy_site(&mut self, helper: &'static str, record: Expr) -> Expr {
        let name = self.site(self.site_count);
        self.site_count += 1;
        let create = assignment(name.clone(), self.call(helper, vec![record]));
        Expr::Bin(BinExpr {
            span: DUMMY_SP,
            op: BinaryOp::LogicalOr,
            left: name.into(),
            right: Box::new(parenthesized(create)),
        })
    }

    /// The variable of the latest `lazy_site`.
    pub fn latest_site(&self) -> Ident {
        self.site(self.site_count - 1)
    }

    pub fn declare(&mut self, suffix: &'static str, create: fn(Ident) -> Stmt) -> Ident {
        let name = self.name(suffix, self.top);
        (self.declarations.entry(suffix)).or_insert_with(|| create(name.clone()));
        name
    }

    pub fn is_unused(&self) -> bool {
        self.used.is_empty() && self.declarations.is_empty()
    }

    /// Goes first in the file, so that the runtime has loaded before an import cycle can call in.
    /// The comments at `header` go above it.
    pub fn prelude(self, linkage: Linkage, header: Span) -> Vec<ModuleItem> {
        let mut by_source = BTreeMap::<_, Vec<_>>::new();
        for &helper in &self.used {
            by_source.entry(source_of(helper)).or_default().push(helper);
        }
        let link = |(source, helpers): (_, Vec<_>)| self.link(source, &helpers, linkage);
        let mut prelude: Vec<ModuleItem> = by_source.into_iter().map(link).collect();
        if self.site_count > 0 {
            let sites = (0..self.site_count).map(|index| declarator(self.site(index), None));
            prelude.push(Stmt::from(variables(VarDeclKind::Var, sites.collect())).into());
        }
        prelude.extend(self.declarations.into_values().map(ModuleItem::Stmt));
        match prelude.first_mut() {
            Some(ModuleItem::ModuleDecl(ModuleDecl::Import(first))) => first.span = header,
            Some(ModuleItem::Stmt(Stmt::Expr(first))) => first.span = header,
            Some(ModuleItem::Stmt(Stmt::Decl(Decl::Var(first)))) => first.span = header,
            Some(ModuleItem::Stmt(Stmt::Decl(Decl::Fn(first)))) => first.function.span = header,
            _ => {}
        }
        prelude
    }

    fn link(&self, source: &str, helpers: &[&str], linkage: Linkage) -> ModuleItem {
        let names = helpers.iter().map(|&it| (it, self.name(it, self.top)));
        let require = match linkage {
            Linkage::Import => return import_of(names, source),
            Linkage::ImportInScript => return printed_import_of(names, source),
            Linkage::Require => self.global("require"),
            Linkage::ModuleRequire => dot(self.global("module"), "require"),
        };
        let property = |(helper, local): (&str, Ident)| {
            ObjectPatProp::KeyValue(KeyValuePatProp {
                key: PropName::Ident(helper.into()),
                value: Box::new(local.into()),
            })
        };
        let pattern = ObjectPat {
            span: DUMMY_SP,
            props: names.map(property).collect(),
            optional: false,
            type_ann: None,
        };
        var(pattern, call(require, [source.into()])).into()
    }

    fn site(&self, index: usize) -> Ident {
        self.name(&format!("site{index}"), self.top)
    }

    fn name(&self, suffix: &str, context: SyntaxContext) -> Ident {
        let mut name = self.prefix.clone();
        let mut letters = suffix.chars();
        name.extend(letters.next().map(|first| first.to_ascii_uppercase()));
        name.push_str(letters.as_str());
        Ident::new(name.into(), DUMMY_SP, context)
    }
}

pub fn fresh_context() -> SyntaxContext {
    SyntaxContext::empty().apply_mark(Mark::new())
}

fn import_of<'a>(names: impl Iterator<Item = (&'a str, Ident)>, source: &str) -> ModuleItem {
    let specifier = |(helper, local): (&str, Ident)| {
        ImportSpecifier::Named(ImportNamedSpecifier {
            span: DUMMY_SP,
            local,
            imported: Some(ModuleExportName::Ident(helper.into())),
            is_type_only: false,
        })
    };
    ModuleItem::from(ImportDecl {
        span: DUMMY_SP,
        specifiers: names.map(specifier).collect(),
        src: Box::new(source.into()),
        type_only: false,
        with: None,
        phase: ImportPhase::Evaluation,
    })
}

/// SWC crashes if a script comes back as a module, and a script has no node for an import. But it
/// prints an identifier as it is.
fn printed_import_of<'a>(
    names: impl Iterator<Item = (&'a str, Ident)>,
    source: &str,
) -> ModuleItem {
    let specifiers: Vec<String> = names
        .map(|(helper, local)| format!("{helper} as {}", local.sym))
        .collect();
    let text = format!(r#"import {{ {} }} from "{source}""#, specifiers.join(", "));
    statement(Ident::from(text).into()).into()
}
