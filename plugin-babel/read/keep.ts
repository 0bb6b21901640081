// `keep: true` in code, which has to be a literal, as the build decides by it.
import type { Node } from '@babel/types';
import { t, unwrap } from '../source/ast.js';
import { keyName } from '../source/imports.js';

export function hasKeepOption(options: Node | undefined): boolean {
  const node = options && unwrap(options);
  if (node?.type !== 'ObjectExpression') return false;
  return node.properties.some(
    (property) =>
      property.type === 'ObjectProperty' &&
      !property.computed &&
      keyName(property.key) === 'keep' &&
      t.isBooleanLiteral(unwrap(property.value), { value: true }),
  );
}
