//! Drops the imports of tracemark that compiling and stripping have left unused.

use rustc_hash::FxHashSet;
use swc_core::common::comments::{CommentKind, Comments};
use swc_core::common::util::take::Take;
use swc_core::common::{BytePos, Spanned};
use swc_core::ecma::ast::*;
use swc_core::plugin::proxies::PluginCommentsProxy;

use crate::find::targets::Targets;
use crate::source::ast::{module_items, top_statements};
use crate::source::compilation::Compilation;
use crate::source::imports::has_module_statement;
use crate::source::imports::{Imports, NAMESPACE, destructured};
use crate::source::references::for_each_reference;

pub fn may_drop_imports(targets: &Targets, compilation: &Compilation) -> bool {
    !compilation.imports.all.is_empty()
        && (!compilation.options.enabled || !targets.decorators.is_empty())
}

pub fn drop_unused_imports(
    host: &mut Program,
    imports: &Imports,
    enabled: bool,
    comments: Option<PluginCommentsProxy>,
) {
    let mut unused: FxHashSet<Id> = (imports.all.iter())
        .filter(|(_, exported)| !enabled || *exported == "trace" || *exported == NAMESPACE)
        .map(|(local, _)| local.clone())
        .collect();
    for_each_reference(host, &mut |name| _ = unused.remove(&name.to_id()));
    let is_kept = |name: &Ident| !unused.contains(&name.to_id());

    // The comments above an import may be a licence or a pragma.
    let mut orphans: Option<BytePos> = None;
    let mut pass_comments_on = |start: BytePos, stays: bool| {
        if !start.is_dummy() {
            orphans.inspect(|&from| comments.move_leading(from, start));
            orphans = (!stays).then_some(start);
        }
        stays
    };
    let was_module = has_module_statement(host);
    if let Some(script) = host.as_mut_script() {
        (script.body).retain_mut(|it| pass_comments_on(it.span_lo(), prune_required(it, &is_kept)));
    }
    if let Some(module) = host.as_mut_module() {
        (module.body).retain_mut(|it| pass_comments_on(it.span_lo(), prune_item(it, &is_kept)));
    }
    let is_empty = module_items(host).is_empty() && top_statements(host).next().is_none();
    if let Some(from) = orphans.filter(|_| is_empty) {
        keep_in_empty_file(host, from, comments);
    }
    // Without it, the next tool would take the file for a script, and run it in sloppy mode.
    if was_module
        && !has_module_statement(host)
        && let Some(module) = host.as_mut_module()
    {
        module.body.push(NamedExport::dummy().into());
    }
}

/// False where nothing is left of the item.
fn prune_item(item: &mut ModuleItem, is_kept: &dyn Fn(&Ident) -> bool) -> bool {
    match item {
        ModuleItem::Stmt(statement) => prune_required(statement, is_kept),
        ModuleItem::ModuleDecl(ModuleDecl::TsImportEquals(it)) => it.is_export || is_kept(&it.id),
        ModuleItem::ModuleDecl(ModuleDecl::Import(it)) => {
            let count = it.specifiers.len();
            it.specifiers.retain(|specifier| is_kept(specifier.local()));
            it.specifiers.len() == count || !it.specifiers.iter().all(ImportSpecifier::is_type_only)
        }
        _ => true,
    }
}

fn prune_required(statement: &mut Stmt, is_kept: &dyn Fn(&Ident) -> bool) -> bool {
    let Stmt::Decl(Decl::Var(declaration)) = statement else {
        return true;
    };
    declaration
        .decls
        .retain_mut(|declarator| match &mut declarator.name {
            Pat::Ident(name) => is_kept(name),
            Pat::Object(pattern) if !pattern.props.is_empty() => {
                (pattern.props).retain(|it| destructured(it).is_none_or(|(name, _)| is_kept(name)));
                !pattern.props.is_empty()
            }
            _ => true,
        });
    !declaration.decls.is_empty()
}

/// The host prints the comments of a program before its shebang, so there they join the shebang.
fn keep_in_empty_file(host: &mut Program, from: BytePos, comments: Option<PluginCommentsProxy>) {
    let start = host.span_lo();
    let shebang = match host {
        Program::Module(Module {
            shebang: Some(it), ..
        })
        | Program::Script(Script {
            shebang: Some(it), ..
        }) => it,
        _ => return comments.move_leading(from, start),
    };
    let mut text = shebang.to_string();
    for comment in comments.take_leading(from).unwrap_or_default() {
        text += &match comment.kind {
            CommentKind::Line => format!("\n//{}", comment.text),
            _ => format!("\n/*{}*/", comment.text),
        };
    }
    *shebang = text.into();
}
