// Turbopack resolves an import once for the module and once for each name, and writes a long name
// for each use. It takes a `require` in any module, and resolves that once. So the helpers come as:
//
//   var _tm; function _tmKeep(all) { _tm = all; }
//   function _tmHelpers() { if (!_tm) _tmKeep(require("tracemark/internal").helpers); return _tm; }
//   … var _tmSpan = _tmHelpers().enter(…); … _tm.exit(_tmSpan)
//
// A function, as an import cycle can call into the file before its first statement has run.
// `_tmKeep` hides the value from Turbopack, which would follow each use back to the `require`.
import type { CallExpression, Identifier, ImportDeclaration, ImportSpecifier } from '@babel/types';
import type { Part } from './added-nodes.js';

export class HelperLink {
  private prefix = '';
  /** The runtime's name for each that the import would have bound. */
  private readonly helpers = new Map<string, string>();
  private readonly mayDeclareRequire: boolean;

  constructor(source: string) {
    this.mayDeclareRequire = /\brequire\b/.test(source);
  }

  /** What stands for an import that the plugin has added. None where it stays as it is. */
  inPlaceOf({ specifiers, source }: ImportDeclaration): Part | undefined {
    if (specifiers.length < 2 || this.mayDeclareRequire) return undefined;
    for (const { imported, local } of specifiers as ImportSpecifier[]) {
      const { name } = imported as Identifier;
      this.prefix = local.name.slice(0, -name.length);
      this.helpers.set(local.name, name);
    }
    const all = this.prefix;
    return [
      `var ${all};function ${all}Keep(all){${all}=all;}`,
      `function ${all}Helpers(){if(!${all})${all}Keep(require(`,
      source,
      `).helpers);return ${all};}`,
      // The runtime loads with the file, not in a render. A file with no side effect still has none.
      `/*#__PURE__*/${all}Helpers();`,
    ];
  }

  spell({ name }: Identifier): string {
    const helper = this.helpers.get(name);
    return helper ? `${this.prefix}Helpers().${helper}` : name;
  }

  /** A function's first statement sets its span, and has then loaded the helpers. */
  shortCallee({ callee, arguments: [first] }: CallExpression): string | undefined {
    const helper = callee.type === 'Identifier' && this.helpers.get(callee.name);
    const isOnSpan = first?.type === 'Identifier' && first.name === `${this.prefix}Span`;
    return helper && isOnSpan ? `${this.prefix}.${helper}` : undefined;
  }
}
