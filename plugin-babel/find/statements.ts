// Whether a statement is traced: by `@trace-statement`, or by a `@trace` that nothing in it took.
import type { Node, Statement } from '@babel/types';
import {
  declarationOf,
  isCall,
  isFunction,
  rootPlace,
  t,
  walk,
  type Place,
} from '../source/ast.js';
import { problems } from '../source/problems.js';
import { findReferences } from '../source/references.js';
import { boundNames } from '../source/scopes.js';
import type { Region } from './regions.js';
import type { Search } from './search.js';
import { createSite } from './sites.js';
import { statementName } from './statement-names.js';

export function exitStatement(search: Search, place: Place, region: Region): void {
  const { node } = place;
  const { tags, compilation } = search;
  if (node.start == null || !tags.hasAnyWithin(node.start, node.end!) || !isStatement(place))
    return;
  // A loop must stay next to its labels, so a tag among them means them all.
  let inner = declarationOf(node);
  while (inner.type === 'LabeledStatement') inner = inner.body;
  const own = tags.beforeStatement(
    node.start,
    node.type === 'ExportDefaultDeclaration' ? node.start : inner.start!,
  );
  if (!own.length) return;
  tags.take(own);

  const problem = !runsCode(node, inner)
    ? problems.runsNothing()
    : region.isolation
      ? problems.isolated(region.isolation)
      : own.some(({ endsLine }) => endsLine) && problems.trailing();
  if (problem) return compilation.diagnostics.report(own[0]!.at, problem);
  const annotation = own.reduce((all, tag) => ({ ...all, ...tag.annotation }), {
    name: statementName(inner, compilation.source),
  });
  // Paths are read before the statement, where a loop's own variables do not exist yet.
  const before = { ...place, node: t.emptyStatement() };
  const site = createSite(search, before, node.start, annotation, 'own');
  const bindsInPlace = patternMeetsClosures(search, inner, place);
  const { statements } = search.targets;
  if (site)
    statements.push({
      place: place as Place<Statement>,
      site,
      bindsInPlace,
      number: statements.length + 1,
    });
}

/** Not the block of a function or a `try`, nor the declaration in an `export` or a loop's head. */
function isStatement({ node, parent, key, index }: Place): boolean {
  if (!t.isStatement(node)) return false;
  const outer = parent!.node;
  return (
    index >= 0 ||
    t.isIfStatement(outer) ||
    (key === 'body' && (t.isLoop(outer) || t.isWithStatement(outer)))
  );
}

function runsCode(statement: Node, inner: Node): boolean {
  if (statement.type === 'ExportDefaultDeclaration') return t.isExpression(inner);
  switch (inner.type) {
    case 'VariableDeclaration':
      return !inner.declare && inner.declarations.some(({ init }) => init);
    case 'ExpressionStatement':
      return inner.expression.type !== 'StringLiteral';
    default:
      return (
        t.isLoop(inner) || /^(Block|If|Switch|Try|With|Return|Throw)Statement$/.test(inner.type)
      );
  }
}

/**
 * A pattern is timed on a copy of its variables. A closure would not see that copy, which matters
 * where the pattern's defaults can run or make one.
 */
function patternMeetsClosures({ compilation }: Search, declaration: Node, place: Place): boolean {
  if (declaration.type !== 'VariableDeclaration') return false;
  const names = declaration.declarations.flatMap(({ id }) => (holdsCode(id) ? boundNames(id) : []));
  if (!names.length) return false;
  const isInClosure = ({ node, parent }: Place): boolean =>
    !(node.start! <= place.node.start! && place.node.end! <= node.end!) &&
    (isFunction(node) || isInClosure(parent!));
  const references = findReferences(compilation.program);
  return names.some((name) => references.get(name)?.some(isInClosure));
}

function holdsCode(pattern: Node): boolean {
  let found = false;
  walk(rootPlace(pattern), { enter: ({ node }) => !(found ||= isCall(node) || isFunction(node)) });
  return found;
}
