// The user's own imports of tracemark. They are known by their source, never by their name.
import type { Node, Program, Statement } from '@babel/types';
import { isMember, lastName, t, unwrap, type Place } from './ast.js';
import { isTypeImport, type Scopes } from './scopes.js';

const PUBLIC_ENTRIES = ['tracemark', 'tracemark/react'];
const NAMESPACE = '*';

/** One local name, and the specifier, property or declarator that binds it. */
export interface Imported {
  local: string;
  exported: string;
  binder: Node;
  statement: Statement;
}

export class Imports {
  readonly all: Imported[];

  constructor(
    private readonly program: Program,
    private readonly scopes: Scopes,
  ) {
    this.all = program.body.flatMap((statement) =>
      importsOf(statement).map((found) => ({ ...found, statement })),
    );
  }

  /** The export of tracemark that `expression`, standing at `place`, refers to. */
  exportOf(expression: Node, place: Place): string | undefined {
    if (!this.all.length) return undefined;
    const node = unwrap(expression);
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      const imported = this.all.find(({ local }) => local === node.name);
      return imported && this.scopes.resolve(place, node.name)?.scope === this.program
        ? imported.exported
        : undefined;
    }
    if (!isMember(node) && node.type !== 'JSXMemberExpression') return undefined;
    if (isMember(node.object) || this.exportOf(node.object, place) !== NAMESPACE) return undefined;
    return node.type === 'JSXMemberExpression' ? node.property.name : lastName(node);
  }
}

function importsOf(statement: Statement): Omit<Imported, 'statement'>[] {
  switch (statement.type) {
    case 'ImportDeclaration':
      if (!isPublicEntry(statement.source) || isTypeImport(statement)) return [];
      return statement.specifiers.flatMap((binder) => {
        if (isTypeImport(binder)) return [];
        const exported = binder.type === 'ImportSpecifier' ? keyName(binder.imported)! : NAMESPACE;
        return [{ local: binder.local.name, exported, binder }];
      });
    case 'TSImportEqualsDeclaration': {
      const { id, moduleReference } = statement;
      const isOurs =
        moduleReference.type === 'TSExternalModuleReference' &&
        isPublicEntry(moduleReference.expression);
      return isOurs ? [{ local: id.name, exported: NAMESPACE, binder: statement }] : [];
    }
    case 'VariableDeclaration':
      return statement.declarations.flatMap((declarator): Omit<Imported, 'statement'>[] => {
        const { id, init } = declarator;
        if (!init || !isPublicEntry(requiredBy(init))) return [];
        if (id.type === 'Identifier')
          return [{ local: id.name, exported: NAMESPACE, binder: declarator }];
        return (id.type === 'ObjectPattern' ? id.properties : []).flatMap((binder) => {
          if (
            binder.type !== 'ObjectProperty' ||
            binder.computed ||
            binder.value.type !== 'Identifier'
          )
            return [];
          return [{ local: binder.value.name, exported: keyName(binder.key) ?? '', binder }];
        });
      });
    default:
      return [];
  }
}

/** The argument of a `require(…)` call. */
export function requiredBy(expression: Node): Node | undefined {
  const node = unwrap(expression);
  return node.type === 'CallExpression' && lastName(node.callee) === 'require'
    ? node.arguments[0]
    : undefined;
}

function isPublicEntry(node: Node | undefined): boolean {
  return node?.type === 'StringLiteral' && PUBLIC_ENTRIES.includes(node.value);
}

/** The name that a key which is not computed gives. */
export function keyName(key: Node): string | undefined {
  return key.type === 'Identifier'
    ? key.name
    : key.type === 'StringLiteral'
      ? key.value
      : undefined;
}

export function isModuleStatement(statement: Node): boolean {
  return t.isImportDeclaration(statement) || t.isExportDeclaration(statement);
}
