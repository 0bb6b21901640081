// `await using` suspends inside the engine, so each resource is disposed of through a stand-in.
import type {
  BlockStatement,
  Expression,
  ForOfStatement,
  Node,
  Statement,
  VariableDeclaration,
} from '@babel/types';
import { t } from '../source/ast.js';
import type { RuntimeImports } from './runtime-imports.js';

export class Resources {
  private count = 0;

  constructor(private readonly runtime: RuntimeImports) {}

  /** For `for (await using …)`: the body takes over the disposal, at the same moments. */
  moveOutOf(loop: ForOfStatement): Statement[] {
    if (!isAwaitUsing(loop.left)) return [];
    const item = `item${this.count++}`;
    const resource = t.variableDeclarator(loop.left.declarations[0]!.id, this.runtime.local(item));
    loop.left = t.variableDeclaration('const', [t.variableDeclarator(this.runtime.local(item))]);
    return [t.variableDeclaration('await using', [resource])];
  }

  /** `await using a = b` becomes `const a = b; await using _ = disposable(span, a)`. */
  instrumentDisposal(block: BlockStatement): void {
    const last = block.body.findLastIndex(isAwaitUsing);
    if (last < 0) return;
    const statements = block.body.flatMap((statement, index) => {
      if (index > last || !isUsing(statement)) return [statement];
      const suspender =
        index === last ? [this.resource('using', this.runtime.onSpan('suspender'))] : [];
      return [...this.splitResources(statement), ...suspender];
    });
    block.body = [this.thenResume(statements)];
  }

  private splitResources({ kind, declarations }: VariableDeclaration): Statement[] {
    return declarations.flatMap((declarator) => {
      const value = t.identifier((declarator.id as { name: string }).name);
      const standIn = this.runtime.onSpan(
        'disposable',
        value,
        t.booleanLiteral(kind === 'await using'),
      );
      return [t.variableDeclaration('const', [declarator]), this.resource(kind, standIn)];
    });
  }

  private resource(kind: VariableDeclaration['kind'], value: Expression): Statement {
    const name = this.runtime.local(`resource${this.count++}`);
    return t.variableDeclaration(kind, [t.variableDeclarator(name, value)]);
  }

  thenResume(statements: Statement[]): Statement {
    return t.tryStatement(t.blockStatement(statements), null, t.blockStatement([this.resume()]));
  }

  resume(): Statement {
    return t.expressionStatement(this.runtime.onSpan('resume'));
  }
}

function isUsing(node: Node): node is VariableDeclaration {
  return (
    node.type === 'VariableDeclaration' && (node.kind === 'using' || node.kind === 'await using')
  );
}

export function isAwaitUsing(node: Node): node is VariableDeclaration {
  return isUsing(node) && node.kind === 'await using';
}
