// Remembers a tree as it was parsed, to tell which stretches of its text the plugin has changed.
import type { BlockStatement, Node, Program, Statement } from '@babel/types';
import type * as Oxc from 'oxc-parser';
import { codeKeys } from '../../plugin-babel/source/ast.js';
import { inBabelShape } from './babel-shape.js';
import { Unspliceable } from './unspliceable.js';

type Child = Node | (Node | null)[] | null | undefined;

export interface Change {
  start: number;
  end: number;
  /** What now stands there: one node, a block's statements, or text. */
  content: Node | Statement[] | string;
}

/** These can take another node's place whatever stands around it. */
const SELF_CONTAINED = new Set([
  'BlockStatement',
  'CallExpression',
  'JSXExpressionContainer',
  'TryStatement',
]);

export class ParsedTree {
  /** By offset, the innermost node that starts there, or the block that ends there. */
  readonly nodeAt: (Node | undefined)[];
  private readonly children = new Map<Node, Child[]>();
  private readonly gapStarts = new Map<Node, number>();

  /** Brings all that is below `program` into Babel's shape, in the same walk. */
  constructor(
    program: Program,
    private readonly source: string,
  ) {
    this.nodeAt = new Array<Node | undefined>(source.length);
    this.remember(program);
  }

  /** Where the comments and spaces before a statement of a changed block begin. */
  gapStart(statement: Statement): number {
    return this.gapStarts.get(statement) ?? statement.start!;
  }

  /** The outermost changes inside a parsed node, in the order of the text. */
  changesIn(node: Node, isListed: boolean): Change[] {
    const changes: Change[] = [];
    if (isListed) this.compareListed(node, changes);
    else this.compare(node, changes);
    return changes.sort((a, b) => a.start - b.start);
  }

  private remember(node: Node): Node {
    this.nodeAt[node.start!] = node;
    if (node.type === 'Identifier') return node;
    if (node.type === 'BlockStatement') this.nodeAt[node.end! - 1] = node;
    const keys = codeKeys(node.type);
    if (!keys) throw new Unspliceable();
    const fields = node as unknown as Record<string, Child>;
    const children: Child[] = [];
    for (const key of keys) {
      const child = fields[key];
      if (Array.isArray(child)) {
        for (let index = 0; index < child.length; index++)
          child[index] &&= this.adopt(child[index]!);
        children.push(child.slice());
      } else children.push(child && (fields[key] = this.adopt(child)));
    }
    if (keys.length) this.children.set(node, children);
    return node;
  }

  private adopt(node: object): Node {
    return this.remember(inBabelShape(node as Oxc.Node));
  }

  private compare(node: Node, changes: Change[]): void {
    const before = this.children.get(node);
    if (!before) return;
    const keys = codeKeys(node.type)!;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!;
      const was = before[index];
      const is = (node as unknown as Record<string, Child>)[key];
      if (Array.isArray(was)) this.compareList(node, key, was, is, changes);
      else if (was !== is) changes.push(replacement(node, was, is));
      else if (was) this.compare(was, changes);
    }
  }

  private compareList(
    node: Node,
    key: string,
    before: (Node | null)[],
    now: Child,
    changes: Change[],
  ): void {
    if (!Array.isArray(now)) throw new Unspliceable();
    const holdsStatements = key === 'body' || key === 'consequent';
    const isBlock = node.type === 'BlockStatement' || node.type === 'Program';
    const isResized = before.length !== now.length;
    if (holdsStatements && isBlock && (isResized || before.some((it, at) => it !== now[at])))
      return this.replaceBody(node, before as Statement[], changes);
    if (isResized) throw new Unspliceable();
    before.forEach((was, index) => {
      if (was !== now[index]) changes.push(replacement(node, was, now[index]));
      else if (was && holdsStatements) this.compareListed(was, changes);
      else if (was) this.compare(was, changes);
    });
  }

  /** A line's end may have closed this statement or class member, and not close its new text. */
  private compareListed(node: Node, changes: Change[]): void {
    const count = changes.length;
    this.compare(node, changes);
    const end = node.end!;
    if (changes.length > count && changes.slice(count).some((change) => change.end === end))
      changes.push(semicolon(end));
  }

  private replaceBody(
    block: BlockStatement | Program,
    before: Statement[],
    changes: Change[],
  ): void {
    const directiveEnd = block.directives.at(-1)?.end;
    if (directiveEnd && this.source[directiveEnd - 1] !== ';')
      changes.push(semicolon(directiveEnd));
    const start = this.bodyStart(block);
    let end = start;
    for (const statement of before) {
      this.gapStarts.set(statement, end);
      end = statement.end!;
    }
    changes.push({ start, end, content: block.body });
  }

  /** Past the directives, and the comments that the plugin keeps at the top of a file. */
  private bodyStart(block: BlockStatement | Program): number {
    const directive = block.directives.at(-1);
    if (block.type === 'BlockStatement') return directive?.end ?? block.start! + 1;
    const last = block.body[0]?.leadingComments?.at(-1) ?? directive ?? block.interpreter;
    if (!last) return 0;
    const takesLine = last.type === 'CommentLine' || last.type === 'InterpreterDirective';
    return takesLine ? this.source.indexOf('\n', last.end!) + 1 : last.end!;
  }
}

function semicolon(at: number): Change {
  return { start: at, end: at, content: ';' };
}

function replacement(parent: Node, was: Node | null | undefined, is: Child): Change {
  if (!is || Array.isArray(is) || is.start != null) throw new Unspliceable();
  const isReturned = parent.type === 'ReturnStatement';
  if (!(isReturned || SELF_CONTAINED.has(is.type)) || parent.type === 'NewExpression')
    throw new Unspliceable();
  if (!was) {
    if (!isReturned && parent.type !== 'YieldExpression') throw new Unspliceable();
    const end = parent.start! + (isReturned ? 'return' : 'yield').length;
    return { start: end, end, content: is };
  }
  // A block cannot stay in the parentheses of the expression that it replaces.
  if (parent.type === 'ArrowFunctionExpression')
    return {
      start: (was.extra?.parenStart as number | undefined) ?? was.start!,
      end: parent.end!,
      content: is,
    };
  return { start: was.start!, end: was.end!, content: is };
}
