// Functions that run apart from their module, where nothing that it imports exists, or that another
// tool takes apart at build time.
import type { Node } from '@babel/types';
import {
  dottedName,
  hasDirective,
  isCall,
  isClass,
  isFunction,
  isMember,
  lastName,
  unwrap,
  walk,
  type Call,
  type Place,
} from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { keyName } from '../source/imports.js';
import { isMacroSource, rootName } from '../source/packages.js';
import { wrappedFunction } from './annotated-nodes.js';
import { isWorkletMarker, REANIMATED_NAMES, WORKLET_WORDS, workletArguments } from './worklets.js';

export interface Isolation {
  reason: string;
  /** Otherwise it is a guess from a name, which the function's own annotation overrules. */
  isCertain: boolean;
}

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

const WORDS = /eval|execute|addInitScript|waitForFunction|hoisted|stylex|macro/;

const WORKLET = 'a worklet is copied to another thread';
const DIRECTIVES = {
  worklet: WORKLET,
  'use asm': 'asm.js is compiled on its own',
  'use gpu': 'a `use gpu` function is compiled to a shader',
};

/** Why the code of `node`, a function or a program, is isolated by a directive. */
export function isolationByDirective(node: Node): string | undefined {
  const body = isFunction(node) ? node.body : node;
  return Object.entries(DIRECTIVES).find(([directive]) => hasDirective(body, directive))?.[1];
}

/** A walk of its own, as a function is often declared before the call that shows it to be isolated. */
export function findIsolated(compilation: Compilation): Map<Node, Isolation> {
  const { text } = compilation.source;
  return WORDS.test(text) || WORKLET_WORDS.test(text)
    ? new Uses(compilation).run()
    : new Map<Node, Isolation>();
}

/** An expression that may be isolated, or name what is. */
interface Use extends Isolation {
  value: Node;
  place: Place;
  /** For an object: the properties that count. By default all do. */
  keys?: string[];
}

class Uses {
  private readonly isolated = new Map<Node, Isolation>();
  private readonly uses: Use[] = [];
  /** All that is ever given to a variable of each name. */
  private readonly values = new Map<string, { value: Node; place: Place }[]>();
  private readonly followed = new Set<unknown>();
  private readonly hasWorklets: boolean;

  constructor(private readonly compilation: Compilation) {
    this.hasWorklets =
      compilation.otherPlugins.some((name) => name === 'worklets' || name === 'reanimated') ||
      compilation.source.text.includes('react-native');
  }

  run(): Map<Node, Isolation> {
    walk(this.compilation.program, { enter: (place) => this.visit(place) });
    // Certain ones first, as each variable is followed once.
    for (const use of this.uses) if (use.isCertain) this.isolate(use);
    for (const use of this.uses) if (!use.isCertain) this.isolate(use);
    return this.isolated;
  }

  private visit(place: Place): void {
    const { node } = place;
    if (isCall(node)) this.visitCall(node, place);
    else if (node.type === 'FunctionDeclaration') this.assign(node.id, node, place.parent!);
    else if (node.type === 'VariableDeclarator') this.assign(node.id, node.init, place);
    else if (node.type === 'AssignmentExpression') this.assign(node.left, node.right, place);
    else if (isClass(node) || node.type === 'ObjectExpression') {
      const members: Node[] = isClass(node) ? node.body.body : node.properties;
      if (members.some((member) => 'key' in member && isWorkletMarker(keyName(member.key))))
        this.isolated.set(node, { reason: WORKLET, isCertain: true });
    }
  }

  private assign(
    name: Node | null | undefined,
    value: Node | null | undefined,
    place: Place,
  ): void {
    if (name?.type !== 'Identifier' || !value) return;
    if (!this.values.has(name.name)) this.values.set(name.name, []);
    this.values.get(name.name)!.push({ value, place });
  }

  private visitCall({ callee, arguments: args }: Call, place: Place): void {
    const root = rootName(callee);
    const isInline = (value: Node) => isFunction(unwrap(value));
    for (const { index, keys } of workletArguments(callee)) {
      const value = args[index];
      if (!value || (keys && unwrap(value).type !== 'ObjectExpression')) continue;
      // Other code has functions named `withTiming` too.
      const isCertain =
        this.hasWorklets ||
        (!!root && !this.compilation.scopes.resolve(place, root)) ||
        (isInline(value) && REANIMATED_NAMES.test(lastName(callee)!));
      this.uses.push({ value, place, keys, reason: WORKLET, isCertain });
    }
    const add = (values: Node[], reason: string, isCertain: boolean) => {
      for (const value of values) this.uses.push({ value, place, reason, isCertain });
    };
    const reason = isolationByCall(callee);
    if (reason) {
      add(args.filter(isInline), reason, true);
      add(args.slice(0, 1), reason, false);
    } else if (dottedName(callee) === 'stylex.create') {
      add(args, 'a style of `stylex.create` is read at build time', true);
    } else if (isMacroSource(this.compilation.importSources.get(root ?? ''))) {
      add(args.filter(isInline), 'a macro reads its arguments at build time', false);
    }
  }

  private isolate(use: Use): void {
    const node = unwrap(use.value);
    if (node.type === 'Identifier') return this.follow(node.name, use);
    if (node.type === 'ObjectExpression') {
      for (const member of node.properties) {
        if (
          member.type === 'SpreadElement' ||
          use.keys?.includes(keyName(member.key) ?? '') === false
        )
          continue;
        const value = 'value' in member ? member.value : member;
        if (unwrap(value).type !== 'ObjectExpression')
          this.isolate({ ...use, value, keys: undefined });
      }
    }
    const fn = wrappedFunction(node);
    if (fn && !this.isolated.has(fn))
      this.isolated.set(fn, { reason: use.reason, isCertain: use.isCertain && fn === node });
  }

  private follow(name: string, use: Use): void {
    const scopeOf = (place: Place) => this.compilation.scopes.resolve(place, name)?.scope;
    const scope = scopeOf(use.place);
    for (const assigned of (scope && this.values.get(name)) ?? []) {
      if (this.followed.has(assigned) || scopeOf(assigned.place) !== scope) continue;
      this.followed.add(assigned);
      this.isolate({ ...use, ...assigned });
    }
  }
}

/** Why the functions that are passed to `callee` are isolated. */
function isolationByCall(callee: Node): string | undefined {
  const name = lastName(callee) ?? '';
  if (PAGE_METHODS.has(name) && isMember(unwrap(callee)))
    return `a callback of \`${name}\` is sent to the page as text`;
  const isHoisted = name === 'hoisted' && dottedName(callee) === 'vi.hoisted';
  return isHoisted ? 'a callback of `vi.hoisted` runs before all imports' : undefined;
}
