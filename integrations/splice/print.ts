// Prints a changed tree by copying the source wherever it still holds.
import type { Node, Program, Statement } from '@babel/types';
import { callOf, partsOf, type Part } from './added-nodes.js';
import { HelperLink } from './helper-link.js';
import { Output } from './output.js';
import type { ParsedTree } from './parsed-tree.js';
import { Unspliceable } from './unspliceable.js';

/** Tools do not agree on whether these end a line. */
const RARE_LINE_ENDS = /\r(?!\n)|[\u2028\u2029]/;

export function print(program: Program, parsed: ParsedTree, source: string): Output {
  const output = new Output(source, parsed.nodeAt);
  new Splicer(parsed, output, new HelperLink(source)).copy(program, 0, source.length, false);
  if (RARE_LINE_ENDS.test(output.code)) throw new Unspliceable();
  return output;
}

class Splicer {
  constructor(
    private readonly parsed: ParsedTree,
    private readonly output: Output,
    private readonly link: HelperLink,
  ) {}

  copy(node: Node, from: number, to: number, isListed: boolean): void {
    const { output } = this;
    const { origin } = output;
    let at = from;
    for (const { start, end, content } of this.parsed.changesIn(node, isListed)) {
      if (start < at || end > to) throw new Unspliceable();
      output.copy(at, start);
      output.origin = start;
      if (Array.isArray(content)) this.writeStatements(content);
      else this.write(content);
      at = end;
    }
    output.copy(at, to);
    output.origin = origin;
  }

  private write(part: Part): void {
    if (typeof part === 'string') this.output.add(part);
    else if (Array.isArray(part)) for (const each of part) this.write(each);
    else if (part.start == null) this.writeAdded(part);
    else {
      // All that the plugin puts around a parsed expression takes any other without parentheses.
      const isSequence = part.type === 'SequenceExpression';
      if (isSequence) this.output.add('(');
      this.copy(part, part.start, part.end!, false);
      if (isSequence) this.output.add(')');
    }
  }

  private writeAdded(node: Node): void {
    const { output, link } = this;
    if (node.type === 'Identifier') output.add(link.spell(node));
    else if (node.type === 'BlockStatement') {
      output.add('{');
      this.writeStatements(node.body);
      output.add('}');
    } else if (node.type === 'CallExpression') this.write(callOf(node, link.shortCallee(node)));
    else this.write((node.type === 'ImportDeclaration' && link.inPlaceOf(node)) || partsOf(node));
  }

  private writeStatements(statements: Statement[]): void {
    let copiedTo: number | undefined;
    for (const statement of statements) {
      const from = statement.start == null ? undefined : this.parsed.gapStart(statement);
      // A statement without a semicolon is closed only by the text that followed it.
      if (copiedTo !== undefined && copiedTo !== from) this.output.closeStatement();
      if (from === undefined) this.writeAdded(statement);
      else this.copy(statement, from, statement.end!, true);
      copiedTo = statement.end ?? undefined;
    }
  }
}
