// What gets traced, and with which options. Finding changes nothing: other transforms may run
// between this step and the rewriting.
import type { Function as FunctionNode, Node, Statement } from '@babel/types';
import type { Annotation, Name } from '../read/annotation.js';
import type { Element, Place } from '../source/ast.js';
import type { Position } from '../source/source-text.js';
import type { DecoratorUse } from './attachments.js';
import type { Objection } from './inspected-elements.js';

/** What asked for a target: its own annotation, that of its owner or file, or `auto` alone. */
export type Origin = 'own' | 'inherited' | 'auto';

export interface Site extends Annotation, Position {
  name: Name;
  /** Annotated by itself, and not through its class, its file or `auto`. */
  direct: boolean;
  /** Chosen by `auto`, and by no annotation. */
  auto: boolean;
  /** May be timed by a sample of its calls. */
  throttled: boolean;
}

export interface FunctionTarget {
  place: Place<FunctionNode>;
  /** None for the async callback of `measure`, which carries on that call's span. */
  site: Site | undefined;
}

export interface StatementTarget {
  place: Place<Statement>;
  site: Site;
  /** Counts the file's traced statements from 1. */
  number: number;
  /** Its pattern has to run as it is written, and so after the span. */
  bindsInPlace: boolean;
}

export interface ElementTarget {
  place: Place<Element>;
  site: Site;
}

export interface Targets {
  functions: FunctionTarget[];
  /** Innermost first. */
  statements: StatementTarget[];
  elements: ElementTarget[];
  /** Elements that must stay as they are written. Looked for only where one is annotated. */
  inspectedElements?: Map<Node, Objection>;
  /** The decorators to take out. */
  decorators: DecoratorUse[];
  hasMockFactory: boolean;
}

export function hasSites({ functions, statements, elements }: Targets): boolean {
  return functions.length + statements.length + elements.length > 0;
}
