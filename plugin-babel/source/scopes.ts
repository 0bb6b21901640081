// What a name means at a place. Babel's own scopes miss enums and parameter properties, and differ
// between versions; these rules are the ones that plugin-swc follows too.
import type { Function as FunctionNode, Node } from '@babel/types';
import { declarationOf, isFunction, isOutsideKey, t, walkOwnCode, type Place } from './ast.js';

export type BindingKind = 'value' | 'import' | 'type-import';
type Bindings = Map<string, BindingKind>;

export interface Binding {
  kind: BindingKind;
  /** The node whose scope declares the name. */
  scope: Node;
}

export class Scopes {
  private readonly cache = new Map<Node, Bindings>();

  resolve(place: Place, name: string): Binding | undefined {
    for (const scope of enclosing(place)) {
      const kind = this.bindingsOf(scope).get(name);
      if (kind) return { kind, scope: scope.node };
    }
    return undefined;
  }

  /** Innermost scope first, and by name within a scope. */
  visibleNames(place: Place): string[] {
    return [...enclosing(place)].flatMap((scope) => [...this.bindingsOf(scope).keys()].sort());
  }

  /** True where the function's body declares `name`, and no parameter does. */
  isLocalTo(place: Place<FunctionNode>, name: string): boolean {
    const { params, body } = place.node;
    const bodyPlace = { node: body, parent: place, key: 'body', index: -1 };
    return this.bindingsOf(bodyPlace).has(name) && !params.flatMap(boundNames).includes(name);
  }

  private bindingsOf(place: Place): Bindings {
    let bindings = this.cache.get(place.node);
    if (!bindings) this.cache.set(place.node, (bindings = collectBindings(place)));
    return bindings;
  }
}

function* enclosing(start: Place): Generator<Place> {
  for (
    let place: Place | undefined = start, key = '';
    place;
    key = place.key, place = place.parent
  ) {
    if (!isOutsideKey(key) && key !== 'discriminant') yield place;
  }
}

function collectBindings({ node, parent }: Place): Bindings {
  const values = (names: string[]): Bindings => new Map(names.map((name) => [name, 'value']));
  if (isFunction(node)) {
    const ownName = node.type === 'FunctionExpression' && node.id ? [node.id] : [];
    return values([...node.params, ...ownName].flatMap(boundNames));
  }
  switch (node.type) {
    case 'Program':
      return new Map([
        ...values([...node.body.flatMap(declaredNames), ...varNames(node)]),
        ...node.body.flatMap(importedNames),
      ]);
    case 'StaticBlock':
    case 'TSModuleBlock':
      return values([...node.body.flatMap(declaredNames), ...node.body.flatMap(varNames)]);
    case 'BlockStatement':
      return values([
        ...node.body.flatMap(declaredNames),
        ...(isFunction(parent?.node) ? varNames(node) : []),
      ]);
    case 'SwitchStatement':
      return values(node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredNames)));
    case 'ForStatement':
      return values(node.init ? declaredNames(node.init) : []);
    case 'ForInStatement':
    case 'ForOfStatement':
      return values(declaredNames(node.left));
    case 'CatchClause':
      return values(node.param ? boundNames(node.param) : []);
    case 'ClassExpression':
      return values(node.id ? [node.id.name] : []);
    default:
      return new Map();
  }
}

/** What a statement declares in its own block: all but `var`s and imports. */
function declaredNames(statement: Node): string[] {
  const node = declarationOf(statement);
  switch (node.type) {
    case 'VariableDeclaration':
      return node.kind === 'var' ? [] : node.declarations.flatMap(({ id }) => boundNames(id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
    case 'TSImportEqualsDeclaration':
      return node.id?.type === 'Identifier' ? [node.id.name] : [];
    default:
      return [];
  }
}

function importedNames(statement: Node): [string, BindingKind][] {
  if (statement.type !== 'ImportDeclaration') return [];
  return statement.specifiers.map((specifier) => {
    const isType = isTypeImport(statement) || isTypeImport(specifier);
    return [specifier.local.name, isType ? 'type-import' : 'import'];
  });
}

export function isTypeImport(node: Node): boolean {
  return 'importKind' in node && (node.importKind === 'type' || node.importKind === 'typeof');
}

export function varNames(root: Node): string[] {
  const names: string[] = [];
  walkOwnCode(root, {
    enter({ node }) {
      if (node.type === 'VariableDeclaration' && node.kind === 'var') {
        for (const { id } of node.declarations) names.push(...boundNames(id));
      }
      return node.type !== 'TSModuleBlock' && !t.isExpression(node);
    },
  });
  return names;
}

export function boundNames(pattern: Node): string[] {
  if (pattern.type === 'Identifier') return [pattern.name];
  return Object.keys(
    t.getBindingIdentifiers(pattern.type === 'TSParameterProperty' ? pattern.parameter : pattern),
  );
}
