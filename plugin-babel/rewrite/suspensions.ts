// Tells the runtime where code suspends and resumes, with plain calls: no promise and no tick.
import type { BlockStatement, ForOfStatement, Node, Statement } from '@babel/types';
import { replace, t, walkOwnCode, type Place } from '../source/ast.js';
import { isAwaitUsing, Resources } from './resources.js';
import type { RuntimeImports } from './runtime-imports.js';

/** Of the function that the code runs in. */
export interface Kind {
  async?: boolean;
  generator?: boolean;
}

export function instrumentSuspensions(
  fn: Kind,
  block: BlockStatement,
  runtime: RuntimeImports,
): void {
  const suspensions = new Suspensions(fn, runtime);
  walkOwnCode(block, { exit: (place) => suspensions.exit(place) });
}

export function hasAwait(block: BlockStatement): boolean {
  let found = false;
  const waits = (node: Node) =>
    t.isAwaitExpression(node) || t.isForOfStatement(node, { await: true }) || isAwaitUsing(node);
  walkOwnCode(block, { enter: ({ node }) => !(found ||= waits(node)) });
  return found;
}

class Suspensions {
  /** Loops that can be left while suspended. */
  private readonly suspendingLoops = new Set<Node>();
  /** What a `for (await using …;;)` declares, moved out in front of it. */
  private readonly loopResources = new Map<Node, Statement[]>();
  private readonly resources: Resources;

  constructor(
    private readonly fn: Kind,
    private readonly runtime: RuntimeImports,
  ) {
    this.resources = new Resources(runtime);
  }

  exit(place: Place): void {
    const { node } = place;
    const { fn, runtime } = this;
    const yes = () => t.booleanLiteral(true);
    switch (node.type) {
      case 'AwaitExpression':
        node.argument = runtime.onSpan('suspend', node.argument);
        return replace(place, runtime.onSpan('resume', node));
      case 'YieldExpression': {
        const value = node.argument ?? t.unaryExpression('void', t.numericLiteral(0));
        node.argument = node.delegate
          ? runtime.onSpan('iterate', value, t.booleanLiteral(fn.async === true), yes())
          : runtime.onSpan('suspend', value, yes());
        return replace(place, runtime.onSpan('resume', node));
      }
      case 'ReturnStatement':
        // An async generator awaits what it returns.
        if (fn.async && fn.generator && node.argument)
          node.argument = runtime.onSpan('suspend', node.argument);
        return;
      case 'TryStatement':
        // A rejection, or a generator's `throw` or `return`, resumes here and not after the operand.
        node.handler?.body.body.unshift(this.resources.resume());
        node.finalizer?.body.unshift(this.resources.resume());
        return;
      case 'BlockStatement':
        return this.resources.instrumentDisposal(node);
      case 'ForOfStatement':
        this.instrumentLoop(node);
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

  private instrumentLoop(loop: ForOfStatement): void {
    const first: Statement[] = loop.await ? [this.resources.resume()] : [];
    first.push(...this.resources.moveOutOf(loop));
    if (!first.length) return;
    loop.body = t.blockStatement([...first, loop.body]);
    this.resources.instrumentDisposal(loop.body);
    if (!loop.await) return;
    loop.right = this.runtime.onSpan('iterate', loop.right, t.booleanLiteral(true));
    this.suspendingLoops.add(loop);
  }

  /** Goes around the loop's labels, as `continue` needs them on the loop itself. */
  private wrapLoop(place: Place): void {
    let loop = place.node;
    while (loop.type === 'LabeledStatement') loop = loop.body;
    const resources = this.loopResources.get(loop);
    if (this.suspendingLoops.has(loop))
      replace(place, this.resources.thenResume([place.node as Statement]));
    else if (resources) {
      const block = t.blockStatement([...resources, place.node as Statement]);
      this.resources.instrumentDisposal(block);
      replace(place, block);
    }
  }
}
