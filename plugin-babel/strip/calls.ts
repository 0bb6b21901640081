// Reduces calls of `measure`, `mark` and `start` to the user's own code.
import type { CallExpression, Expression, Node, OptionalCallExpression } from '@babel/types';
import { hasKeepOption } from '../read/keep.js';
import type { RuntimeImports } from '../rewrite/runtime-imports.js';
import { isMember, lastName, replace, t, unwrap, walk, type Place } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { findReferences } from '../source/references.js';
import { effectsOf, sequence } from './effects.js';
import { stripMarker } from './markers.js';

type Call = CallExpression | OptionalCallExpression;

export function stripCalls(compilation: Compilation, runtime: RuntimeImports): void {
  new Stripper(compilation, runtime).run();
}

class Stripper {
  /** `start` calls whose result is only ever ended, and the `end` calls that go with them. */
  private readonly unneeded = new Set<Node>();
  private readonly emptied = new Set<Node>();
  private references: Map<string, Place[]> | undefined;
  private readonly usesByScope = new Map<string, Map<Node | undefined, Place[]>>();

  constructor(
    private readonly compilation: Compilation,
    private readonly runtime: RuntimeImports,
  ) {}

  run(): void {
    walk(this.compilation.program, { enter: (place) => this.findHandle(place) });
    walk(this.compilation.program, { exit: (place) => this.rewrite(place) });
  }

  private findHandle(place: Place): void {
    if (this.strippedExport(place) !== 'start') return;
    const chained = endCallOn(place);
    const ends = chained ? [chained] : this.endCallsOfVariable(place);
    if (!ends) return;
    this.unneeded.add(place.node);
    if (!chained) for (const end of ends) this.unneeded.add(end);
  }

  /** For `const span = start(…)`, if `span.end()` is all that is ever done with it. */
  private endCallsOfVariable({ parent: declarator }: Place): Node[] | undefined {
    const declaration = declarator?.parent;
    if (declarator?.node.type !== 'VariableDeclarator' || declarator.node.id.type !== 'Identifier')
      return undefined;
    const isAlone =
      t.isVariableDeclaration(declaration?.node, { kind: 'const' }) &&
      declaration.node.declarations.length === 1;
    if (!isAlone || declaration.index < 0) return undefined;
    const ends = this.usesOf(declarator.node.id.name, declarator).map(endCallOn);
    return ends.every((end) => end !== undefined) ? ends : undefined;
  }

  private usesOf(name: string, declarator: Place): Place[] {
    const { scopes, program } = this.compilation;
    let byScope = this.usesByScope.get(name);
    if (!byScope) {
      this.usesByScope.set(name, (byScope = new Map<Node | undefined, Place[]>()));
      for (const use of (this.references ??= findReferences(program)).get(name) ?? []) {
        const scope = scopes.resolve(use, name)?.scope;
        if (!byScope.has(scope)) byScope.set(scope, []);
        byScope.get(scope)!.push(use);
      }
    }
    return byScope.get(scopes.resolve(declarator, name)?.scope) ?? [];
  }

  private rewrite(place: Place): void {
    const { node } = place;
    if (node.type === 'JSXElement')
      return stripMarker(place as Place<typeof node>, this.compilation, this.runtime);
    this.dropEmptiedStatements(node);
    if (!isPlainCall(node)) return;
    const exported = this.strippedExport(place);
    const effects = () => node.arguments.flatMap(effectsOf);
    if (exported === 'measure') replace(place, callOfMeasured(node));
    else if (exported === 'mark') this.discard(place, effects());
    else if (exported === 'start' && this.unneeded.has(node)) this.discardHandle(place, effects());
    else if (exported === 'start' && place.parent!.node.type === 'ExpressionStatement')
      this.discard(place, effects());
    else if (exported === 'start') replace(place, sequence([...effects(), inertSpan()]));
    else if (this.unneeded.has(node)) this.discard(place, []);
  }

  private discardHandle(place: Place, effects: Expression[]): void {
    const grandparent = place.parent!.parent!;
    if (place.key === 'init') return this.replaceStatement(grandparent, effects);
    // `start(…).end()`
    this.discard(grandparent, effects);
  }

  private discard(place: Place, effects: Expression[]): void {
    if (place.parent!.node.type === 'ExpressionStatement')
      this.replaceStatement(place.parent!, effects);
    else
      replace(
        place,
        t.unaryExpression('void', effects.length ? sequence(effects) : t.numericLiteral(0)),
      );
  }

  private replaceStatement(place: Place, effects: Expression[]): void {
    const statement = effects.length
      ? t.expressionStatement(sequence(effects))
      : t.emptyStatement();
    if (!effects.length) this.emptied.add(statement);
    replace(place, statement);
  }

  private dropEmptiedStatements(node: Node): void {
    const isKept = (statement: Node) => !this.emptied.has(statement);
    if (node.type === 'SwitchCase') node.consequent = node.consequent.filter(isKept);
    else if (t.isBlock(node) || node.type === 'StaticBlock') node.body = node.body.filter(isKept);
  }

  private strippedExport(place: Place): string | undefined {
    const { node } = place;
    if (!isPlainCall(node)) return undefined;
    const exported = this.compilation.imports.exportOf(node.callee, place);
    return hasKeepOption(node.arguments[exported === 'measure' ? 2 : 1]) ? undefined : exported;
  }
}

function isPlainCall(node: Node): node is Call {
  return node.type === 'CallExpression' || node.type === 'OptionalCallExpression';
}

/** The call `x.end()`, where `place` is its `x`. */
function endCallOn({ parent: member, key }: Place): Node | undefined {
  const call = member?.parent?.node;
  const isEnd = key === 'object' && isMember(member!.node) && lastName(member!.node) === 'end';
  return isEnd && member!.key === 'callee' && isPlainCall(call!) && !call.arguments.length
    ? call
    : undefined;
}

function inertSpan(): Expression {
  return t.objectExpression([
    t.objectMethod('method', t.identifier('end'), [], t.blockStatement([])),
  ]);
}

/** All arguments run first, in order, and then the function, with no `this`. */
function callOfMeasured({ arguments: args }: Call): Expression {
  const [name, fn, ...rest] = args;
  const after = rest.flatMap(effectsOf);
  const isLiteral = fn && t.isFunction(unwrap(fn));
  const isInOrder = t.isExpression(name) && t.isExpression(fn) && (isLiteral || !after.length);
  const all = () =>
    t.memberExpression(t.arrayExpression(args as Expression[]), t.numericLiteral(1), true);
  const [before, callee] = isInOrder ? [[...effectsOf(name), ...after], fn] : [[], all()];
  const wouldBindThis = !before.length && isMember(unwrap(callee));
  return t.callExpression(
    sequence([...(wouldBindThis ? [t.numericLiteral(0)] : before), callee]),
    [],
  );
}
