// A traced element has a stand-in for its type, and stands inside a call. This finds the elements
// that a parent or a macro reads, and would then no longer know.
import type { Node } from '@babel/types';
import {
  isCall,
  isElement,
  lastName,
  unwrap,
  walk,
  type Element,
  type Place,
} from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { exportedNames, isMacroSource } from '../source/packages.js';
import { problems } from '../source/problems.js';
import { elementName } from './names.js';

/** Components that turn their children into tags of the document's head. */
const HEAD_SOURCES = ['next/head', 'react-helmet', 'react-helmet-async'];
const I18NEXT_SOURCES = ['react-i18next', 'next-i18next'];
/** With no props, i18next writes these into a message by name. */
const I18NEXT_TAGS = ['br', 'strong', 'i', 'p'];
/** Routers and navigators look inside these. */
const GROUPS = ['', 'Fragment', 'Group', 'Protected'];

export interface Objection {
  message: string;
  /** Otherwise the element stays untraced, with a warning. */
  isError: boolean;
}

interface Position {
  /** The element that gets this one among its children, also from a `map`, a branch or a group. */
  parent: string;
  /** The groups between the two. */
  groups: Element[];
  /** The translation macro that makes a message of this very syntax. */
  macro?: string;
}

const OUTSIDE: Position = { parent: '', groups: [] };

export function findInspectedElements(compilation: Compilation): Map<Node, Objection> {
  const found = new Map<Node, Objection>();
  const sourceOf = (name: string) => compilation.importSources.get(name.split('.')[0]!) ?? '';
  const isLingui = (name: string) =>
    sourceOf(name).startsWith('@lingui/') && isMacroSource(sourceOf(name));
  const exported = exportedNames(compilation.program.node);
  const kindOf = (name: string) => exported.get(name) ?? lastPart(name);
  const testedTypes = comparedNames(compilation.source.text);
  const refuse = (node: Node, message: string) => void found.set(node, { message, isError: true });

  function check(node: Element, { parent, groups, macro }: Position): void {
    const name = elementName(node);
    const isPlainTag = I18NEXT_TAGS.includes(name) && !attributesOf(node).length;
    const isInNavigator =
      kindOf(parent) === 'Navigator' || sourceOf(parent).startsWith('expo-router');
    if (kindOf(name) === 'Route') {
      refuse(node, problems.route());
      if (/^Routes?$/.test(kindOf(parent)))
        for (const group of groups) refuse(group, problems.group());
    } else if (isScreen(node, isInNavigator)) {
      refuse(node, problems.screen());
      for (const group of groups) refuse(group, problems.group());
    } else if (name === 'style' && hasAttribute(node, 'jsx')) refuse(node, problems.styledJsx());
    else if (macro) refuse(node, problems.readByParent(macro));
    else if (HEAD_SOURCES.includes(sourceOf(parent)) && !parent.endsWith('Provider'))
      refuse(node, problems.readByParent(parent));
    else if (isPlainTag && kindOf(parent) === 'Trans' && I18NEXT_SOURCES.includes(sourceOf(parent)))
      refuse(node, problems.readByParent(parent));
    else if (/^[A-Z]/.test(parent) && testedTypes.has(name))
      found.set(node, { message: problems.testedByType(name), isError: false });
  }

  /** The position of what stands in `outer`'s children, or with `isChild` false, its attributes. */
  function inside(outer: Element, around: Position, isChild: boolean): Position {
    const name = elementName(outer);
    if (!isChild)
      return { ...OUTSIDE, macro: isLingui(name) && kindOf(name) !== 'Trans' ? name : undefined };
    const isMacro = isLingui(name) || /^fb[ts]$/.test(name);
    const macro = isMacro ? name : /^(fb[ts]:|Fb[ts][A-Z])/.test(name) ? undefined : around.macro;
    return GROUPS.includes(kindOf(name))
      ? { parent: around.parent, groups: [...around.groups, outer], macro }
      : { parent: name, groups: [], macro };
  }

  const positions: Position[] = [];
  function positionOf({ parent, key }: Place): Position {
    const around = positions.at(-1) ?? OUTSIDE;
    const outer = parent?.node;
    if (!outer || outer.type.startsWith('JSX') || unwrap(outer) !== outer)
      return outer && isElement(outer) ? inside(outer, around, key === 'children') : around;
    if (isCall(outer) && lastName(outer.callee)?.startsWith('createRoutesFrom'))
      return { parent: 'Routes', groups: [] };
    return around.macro ? { ...around, macro: undefined } : around;
  }

  walk(compilation.program, {
    enter(place) {
      positions.push(positionOf(place));
      if (isElement(place.node)) check(place.node, positions.at(-1)!);
    },
    exit: () => void positions.pop(),
  });
  return found;
}

/** What the text compares with: components anywhere, and a tag's name with a child's `type`. */
function comparedNames(text: string): Set<string> {
  const component = String.raw`([A-Z][\w$.]*)`;
  const tests = [
    String.raw`(?:[!=]=\s*|\bcase\s+)${component}`,
    String.raw`(?<![\w$.])${component}\s*[!=]=`,
    String.raw`[Cc]hild\??\.type\s*[!=]==?\s*["'](\w+)`,
  ];
  return new Set(
    tests.flatMap((test) => Array.from(text.matchAll(new RegExp(test, 'g')), ([, name]) => name!)),
  );
}

/** One of React Navigation or Expo Router. Any component may be called `Screen`, so more must fit. */
function isScreen(node: Element, isInNavigator: boolean): boolean {
  const name = elementName(node);
  const hasComponent = hasAttribute(node, 'component') || hasAttribute(node, 'getComponent');
  const mayHaveName =
    hasAttribute(node, 'name') ||
    attributesOf(node).some(({ type }) => type === 'JSXSpreadAttribute');
  return (
    lastPart(name) === 'Screen' &&
    mayHaveName &&
    (isInNavigator || (hasComponent && name.includes('.')))
  );
}

function attributesOf(node: Element): Node[] {
  return node.type === 'JSXElement' ? node.openingElement.attributes : [];
}

function hasAttribute(node: Element, name: string): boolean {
  return attributesOf(node).some((it) => it.type === 'JSXAttribute' && it.name.name === name);
}

function lastPart(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}
