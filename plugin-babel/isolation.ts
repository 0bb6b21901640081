// Functions that run apart from their module, where nothing that it imports exists.
import type { Node } from '@babel/types';
import { dottedName, hasDirective, isCall, isFunction, isMember, lastName, unwrap } from './ast.js';

/** Methods of Playwright, Puppeteer and WebDriver that send a function's text to the page. */
const PAGE_METHODS = new Set([
  '$$eval',
  '$eval',
  'addInitScript',
  'evaluate',
  'evaluateAll',
  'evaluateHandle',
  'evaluateOnNewDocument',
  'executeAsyncScript',
  'executeScript',
  'waitForFunction',
]);

/** Reanimated makes worklets of these callbacks with no directive. */
const WORKLET_FUNCTIONS = new Set([
  'runOnUI',
  'useAnimatedProps',
  'useAnimatedReaction',
  'useAnimatedScrollHandler',
  'useAnimatedStyle',
  'useDerivedValue',
  'useFrameCallback',
]);

const WORKLET = 'a worklet is copied to another thread';

/** Why the code of `node`, a function or a program, is isolated by a directive. */
export function isolationByDirective(node: Node): string | undefined {
  const body = isFunction(node) ? node.body : node;
  if (hasDirective(body, 'worklet')) return WORKLET;
  return hasDirective(body, 'use asm') ? 'asm.js is compiled on its own' : undefined;
}

/** Why the functions passed to `node`, if it is a call, are isolated. */
export function isolationByCall(node: Node): string | undefined {
  const name = isCall(node) ? lastName(node.callee) : undefined;
  if (!isCall(node) || !name) return undefined;
  if (WORKLET_FUNCTIONS.has(name)) return WORKLET;
  if (PAGE_METHODS.has(name) && isMember(unwrap(node.callee)))
    return `a callback of \`${name}\` is sent to the page as text`;
  const isHoisted = name === 'hoisted' && dottedName(node.callee) === 'vi.hoisted';
  return isHoisted ? 'a callback of `vi.hoisted` runs before all imports' : undefined;
}
