// What `auto: "components"` takes for a React component or hook.
import type { Node } from '@babel/types';
import { isClass, isElement, lastName } from '../source/ast.js';

export function isHookName(name: string | undefined): boolean {
  return /^use[A-Z0-9]/.test(name ?? '');
}

/** JSX, `createElement` or a call of a hook. */
export function isReactCode(node: Node): boolean {
  if (node.type !== 'CallExpression') return isElement(node);
  const name = lastName(node.callee);
  return name === 'createElement' || isHookName(name);
}

export function isComponentClass(node: Node): boolean {
  return (
    isClass(node) && !!node.superClass && /^(Pure)?Component$/.test(lastName(node.superClass) ?? '')
  );
}

/** A capital alone is not enough: `GET` is a route handler. */
export function isComponentOrHook(
  identifier: string | undefined,
  holdsReactCode: boolean,
): boolean {
  return isHookName(identifier) || (holdsReactCode && /^([A-Z]|default$)/.test(identifier ?? ''));
}
