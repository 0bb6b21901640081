// Marks where a function suspends and resumes, with plain calls that add no promise and no tick.
import type {
  BlockStatement,
  Expression,
  ForOfStatement,
  Function as FunctionNode,
  Node,
  Statement,
  VariableDeclaration,
} from '@babel/types';
import { replace, t, walkOwnCode, type Place } from '../source/ast.js';
import type { Helpers } from './runtime-imports.js';

export function markSuspensions(fn: FunctionNode, block: BlockStatement, helpers: Helpers): void {
  const marker = new Marker(fn, helpers);
  walkOwnCode(block, { exit: (place) => marker.exit(place) });
}

class Marker {
  /** Loops that can be left while suspended. */
  private readonly suspendingLoops = new Set<Node>();
  /** What a `for (await using …;;)` declares, moved out in front of it. */
  private readonly loopResources = new Map<Node, Statement[]>();
  private resourceCount = 0;

  constructor(
    private readonly fn: FunctionNode,
    private readonly helpers: Helpers,
  ) {}

  exit(place: Place): void {
    const { node } = place;
    const { fn, helpers } = this;
    const yes = () => t.booleanLiteral(true);
    switch (node.type) {
      case 'AwaitExpression':
        node.argument = helpers.onSpan('suspend', node.argument);
        return replace(place, helpers.onSpan('resume', node));
      case 'YieldExpression': {
        const value = node.argument ?? t.unaryExpression('void', t.numericLiteral(0));
        node.argument = node.delegate
          ? helpers.onSpan('iterate', value, t.booleanLiteral(fn.async === true), yes())
          : helpers.onSpan('suspend', value, yes());
        return replace(place, helpers.onSpan('resume', node));
      }
      case 'ReturnStatement':
        // An async generator awaits what it returns.
        if (fn.async && fn.generator && node.argument)
          node.argument = helpers.onSpan('suspend', node.argument);
        return;
      case 'TryStatement':
        // A rejection, or a generator's `throw` or `return`, resumes here and not after the operand.
        node.handler?.body.body.unshift(this.resume());
        node.finalizer?.body.unshift(this.resume());
        return;
      case 'BlockStatement':
        return this.markDisposal(node);
      case 'ForOfStatement':
        this.markLoop(node);
        break;
      case 'ForStatement':
        if (node.init && isAwaitUsing(node.init)) {
          this.loopResources.set(node, [node.init]);
          node.init = null;
        }
        break;
    }
    if (place.parent?.node.type !== 'LabeledStatement') this.wrapLoop(place);
  }

  private markLoop(loop: ForOfStatement): void {
    const first: Statement[] = loop.await ? [this.resume()] : [];
    if (isAwaitUsing(loop.left)) {
      // The body takes over the disposal, at the same moments.
      const item = `item${this.resourceCount++}`;
      const [declarator] = loop.left.declarations;
      first.push(
        t.variableDeclaration('await using', [
          t.variableDeclarator(declarator!.id, this.helpers.name(item)),
        ]),
      );
      loop.left = t.variableDeclaration('const', [t.variableDeclarator(this.helpers.name(item))]);
    }
    if (!first.length) return;
    loop.body = t.blockStatement([...first, loop.body]);
    this.markDisposal(loop.body);
    if (!loop.await) return;
    loop.right = this.helpers.onSpan('iterate', loop.right, t.booleanLiteral(true));
    this.suspendingLoops.add(loop);
  }

  /** Goes around the loop's labels, as `continue` needs them on the loop itself. */
  private wrapLoop(place: Place): void {
    let loop = place.node;
    while (loop.type === 'LabeledStatement') loop = loop.body;
    const resources = this.loopResources.get(loop);
    if (this.suspendingLoops.has(loop)) replace(place, this.thenResume([place.node as Statement]));
    else if (resources) {
      const block = t.blockStatement([...resources, place.node as Statement]);
      this.markDisposal(block);
      replace(place, block);
    }
  }

  /** `await using a = b` becomes `const a = b; await using _ = disposable(span, a)`. */
  private markDisposal(block: BlockStatement): void {
    const last = block.body.findLastIndex(isAwaitUsing);
    if (last < 0) return;
    const statements = block.body.flatMap((statement, index) => {
      if (index > last || !isUsing(statement)) return [statement];
      const suspender =
        index === last ? [this.resource('using', this.helpers.onSpan('suspender'))] : [];
      return [...this.splitResources(statement), ...suspender];
    });
    block.body = [this.thenResume(statements)];
  }

  private splitResources({ kind, declarations }: VariableDeclaration): Statement[] {
    return declarations.flatMap((declarator) => {
      const value = t.identifier((declarator.id as { name: string }).name);
      const standIn = this.helpers.onSpan(
        'disposable',
        value,
        t.booleanLiteral(kind === 'await using'),
      );
      return [t.variableDeclaration('const', [declarator]), this.resource(kind, standIn)];
    });
  }

  private resource(kind: VariableDeclaration['kind'], value: Expression): Statement {
    const name = this.helpers.name(`resource${this.resourceCount++}`);
    return t.variableDeclaration(kind, [t.variableDeclarator(name, value)]);
  }

  private thenResume(statements: Statement[]): Statement {
    return t.tryStatement(t.blockStatement(statements), null, t.blockStatement([this.resume()]));
  }

  private resume(): Statement {
    return t.expressionStatement(this.helpers.onSpan('resume'));
  }
}

function isUsing(node: Node): node is VariableDeclaration {
  return (
    node.type === 'VariableDeclaration' && (node.kind === 'using' || node.kind === 'await using')
  );
}

function isAwaitUsing(node: Node): node is VariableDeclaration {
  return isUsing(node) && node.kind === 'await using';
}
