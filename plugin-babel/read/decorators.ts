// Reads a `@trace(…)` decorator into what the same comment would give.
import type { Decorator, Node, ObjectExpression } from '@babel/types';
import { unwrap, type Place } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { keyName } from '../source/imports.js';
import { problems } from '../source/problems.js';
import {
  AnnotationBuilder,
  type Annotation,
  type Literal,
  type OptionKey,
  type Prop,
} from './annotation.js';

export interface TraceDecorator {
  node: Decorator;
  annotation: Annotation;
  /** False where only the running program knows an argument; the decorator then has to stay. */
  isLiteral: boolean;
}

/** `place` is that of the decorated class or member. */
export function readDecorator(
  node: Decorator,
  place: Place,
  compilation: Compilation,
): TraceDecorator | undefined {
  const expression = unwrap(node.expression);
  const call = expression.type === 'CallExpression' ? expression : undefined;
  const decoratorPlace = { node, parent: place, key: 'decorators', index: 0 };
  if (compilation.imports.exportOf(call?.callee ?? expression, decoratorPlace) !== 'trace')
    return undefined;
  const reader = new ArgumentReader(compilation);
  (call?.arguments ?? []).forEach((argument, index) =>
    reader.readArgument(unwrap(argument), index),
  );
  return { node, annotation: reader.builder.annotation, isLiteral: reader.isLiteral };
}

class ArgumentReader {
  readonly builder: AnnotationBuilder;
  isLiteral = true;

  constructor(private readonly compilation: Compilation) {
    this.builder = new AnnotationBuilder(compilation.diagnostics);
  }

  readArgument(node: Node, index: number): void {
    const literal = literalOf(node);
    if (index < 2 && node.type === 'ObjectExpression') {
      for (const [key, value] of this.entriesOf(node)) {
        const option = this.builder.claim({ text: keyName(key)!, at: key.start! });
        if (option) this.readOption(option, value);
      }
    } else if (index === 0 && typeof literal === 'string') {
      this.builder.claim({ text: 'name', at: node.start! });
      this.readOption('name', node);
    } else if (index < 2 && literal === undefined) {
      this.isLiteral = false;
    } else {
      this.compilation.diagnostics.report(node.start!, problems.badDecoratorArguments());
    }
  }

  private readOption(key: OptionKey, node: Node): void {
    const literal = literalOf(node);
    if (key === 'props' && node.type === 'ObjectExpression') {
      this.builder.setProps(
        this.entriesOf(node).flatMap(([label, value]) => this.readProp(label, value)),
        node.start!,
      );
    } else if (literal === undefined) {
      this.isLiteral = false;
    } else {
      const text = typeof literal === 'string' ? literal : this.compilation.source.slice(node);
      this.builder.set(
        key,
        { text, at: node.start! },
        'code',
        typeof literal === 'number' ? literal : undefined,
      );
    }
  }

  private readProp(label: Node, value: Node): Prop[] {
    const literal = literalOf(value);
    if (literal !== undefined) return [{ label: keyName(label)!, literal }];
    this.isLiteral = false;
    return [];
  }

  private entriesOf(object: ObjectExpression): [key: Node, value: Node][] {
    return object.properties.flatMap((property): [Node, Node][] => {
      const isPlain =
        property.type === 'ObjectProperty' &&
        !property.computed &&
        keyName(property.key) !== undefined;
      if (isPlain) return [[property.key, unwrap(property.value)]];
      this.isLiteral = false;
      return [];
    });
  }
}

function literalOf(node: Node): Literal | undefined {
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return node.value;
    case 'NullLiteral':
      return null;
    case 'TemplateLiteral':
      return node.expressions.length ? undefined : node.quasis[0]!.value.cooked;
    case 'UnaryExpression':
      return node.operator === '-' && node.argument.type === 'NumericLiteral'
        ? -node.argument.value
        : undefined;
    default:
      return undefined;
  }
}
