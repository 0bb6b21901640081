// The file of --budget, as people type it: comments and trailing commas are let through.
import {
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { validateBudget, type Budget } from '../../runtime/testing/budget.js';
import { lineAt } from '../read/json.js';
import { readText } from '../read/text.js';
import { Refusal } from '../refusal.js';

export interface BudgetFile {
  file: string;
  budget: Budget;
}

const LIMIT = { bytes: 1_000_000, advice: 'Is it the budget, and not a trace?' };
const EXAMPLE = '{ "loadUser": { "count": 1 } }';

const SYNTAX_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not JSON. Put names in double quotes, and write limits as bare numbers',
  CommaExpected: 'a comma is missing before this',
  ColonExpected: 'a colon is missing after the name',
  ValueExpected: 'a value is missing',
  PropertyNameExpected: 'a name in double quotes is missing',
  CloseBraceExpected: 'a closing } is missing',
  EndOfFileExpected: 'there is more after the closing }. Keep all in one object',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidEscapeCharacter: 'a backslash must be doubled. In a path, / does as well',
};

class Fault extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

export async function readBudget(file: string): Promise<BudgetFile> {
  let text = '';
  try {
    text = await readText(file, LIMIT);
    return { file, budget: parse(text) };
  } catch (error) {
    if (error instanceof Fault) {
      throw new Refusal(
        `Cannot use --budget ${file}:${lineAt(text, error.offset)}: ${error.message}`,
      );
    }
    const cause =
      error instanceof RangeError
        ? `it is nested too deeply. A budget looks like ${EXAMPLE}.`
        : (error as Error).message;
    throw new Refusal(`Cannot use --budget ${file}: ${cause}`);
  }
}

function parse(text: string): Budget {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) {
    const fault = SYNTAX_FAULTS[printParseErrorCode(errors[0].error)] ?? 'this is not JSON';
    throw new Fault(errors[0].offset, `${fault}. A budget looks like ${EXAMPLE}.`);
  }
  if (!root) throw new Refusal(`it is empty. A budget looks like ${EXAMPLE}.`);
  // Piece by piece, so that a fault has its line.
  for (const [key, limits, offset] of propertiesOf(root)) {
    if (key === 'traceEvents' && limits.type === 'array')
      throw new Refusal('it is a trace, and no budget.');
    for (const [field, limit, at] of propertiesOf(limits)) {
      validate({ [key]: { [field]: getNodeValue(limit) as unknown } }, at);
    }
    validate({ [key]: getNodeValue(limits) as unknown }, offset);
  }
  return validate(getNodeValue(root), root.offset);
}

function propertiesOf(node: Node): [name: string, value: Node, offset: number][] {
  const seen = new Set<string>();
  return (node.type === 'object' ? node.children! : []).map(({ children, offset }) => {
    const name = children![0]!.value as string;
    if (seen.has(name)) {
      throw new Fault(
        offset,
        `${JSON.stringify(name)} stands twice, and only one would count. Join the two.`,
      );
    }
    seen.add(name);
    return [name, children![1]!, offset];
  });
}

function validate(budget: unknown, offset: number): Budget {
  try {
    validateBudget(budget);
    return budget;
  } catch (error) {
    throw new Fault(offset, (error as Error).message.replace(/^tracemark: /, ''));
  }
}
