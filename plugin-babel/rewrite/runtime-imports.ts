// The names that compiled code uses, and the statements at the top of the file that bind them.
import type { CallExpression, Expression, Identifier, Statement } from '@babel/types';
import { t } from '../source/ast.js';

export const RUNTIME_ENTRY = 'tracemark/internal';

/** How a file gets at other modules. `module.require` serves where the file declares `require`. */
export type Linkage = 'import' | 'require' | 'module.require';

const SOURCES = { element: `${RUNTIME_ENTRY}/react`, Fragment: 'react' };

export type Helper =
  | keyof typeof SOURCES
  | 'adopt'
  | 'autoSite'
  | 'awaited'
  | 'begin'
  | 'describe'
  | 'disposable'
  | 'enter'
  | 'exit'
  | 'exitAsync'
  | 'exitPlain'
  | 'fail'
  | 'fixedSite'
  | 'iterate'
  | 'leave'
  | 'miss'
  | 'resume'
  | 'returned'
  | 'site'
  | 'suspend'
  | 'suspender'
  | 'thinnedSite'
  | 'throttledSite';

export class RuntimeImports {
  private readonly prefix: string;
  private readonly used = new Set<Helper>();
  private readonly declarations = new Map<string, Statement>();
  private siteCount = 0;
  /** The number of the statement that is being rewritten. None for a function. */
  private suffix = '';

  constructor(
    code: string,
    hasMockFactory: boolean,
    private readonly linkage: Linkage,
  ) {
    // Jest lets a mock factory reach outer variables only if their names start with "mock", in
    // either case. JSX would take a lower-case name for an HTML tag.
    let prefix = hasMockFactory ? 'Mock_tm' : '_tm';
    // No name of the user's can collide with a prefix that their text does not hold.
    while (code.includes(prefix)) prefix += '$';
    this.prefix = prefix;
  }

  name(suffix: string): Identifier {
    return t.identifier(this.prefix + suffix[0]!.toUpperCase() + suffix.slice(1));
  }

  /** A variable of the function or statement that is being rewritten. */
  local(name: string): Identifier {
    return this.name(name + this.suffix);
  }

  assign(name: string, value: Expression): Statement {
    return t.expressionStatement(t.assignmentExpression('=', this.local(name), value));
  }

  /** Statements nest in one scope, so each has variables of its own. */
  forStatement<T>(number: number, build: () => T): T {
    this.suffix = `_${number}`;
    const built = build();
    this.suffix = '';
    return built;
  }

  use(helper: Helper): Identifier {
    this.used.add(helper);
    return this.name(helper);
  }

  call(helper: Helper, ...args: Expression[]): CallExpression {
    return t.callExpression(this.use(helper), args);
  }

  /** Calls a helper with the span of the function or statement first. */
  onSpan(helper: Helper, ...args: Expression[]): CallExpression {
    return this.call(helper, this.local('span'), ...args);
  }

  /** Made on the first call and held in a bare `var`, so a hoisted function works at any time. */
  lazySite(record: Expression, helper: Helper): Expression {
    const name = `site${this.siteCount++}`;
    const create = t.assignmentExpression('=', this.name(name), this.call(helper, record));
    return t.logicalExpression('||', this.name(name), create);
  }

  /** The variable of the latest `lazySite`. */
  latestSite(): Identifier {
    return this.name(`site${this.siteCount - 1}`);
  }

  declare(suffix: string, create: (name: Identifier) => Statement): Identifier {
    if (!this.declarations.has(suffix)) this.declarations.set(suffix, create(this.name(suffix)));
    return this.name(suffix);
  }

  /** Goes first in the file, so that the runtime has loaded before an import cycle can call in. */
  prelude(): Statement[] {
    const bySource = new Map<string, Helper[]>();
    for (const helper of [...this.used].sort()) {
      const source = SOURCES[helper as keyof typeof SOURCES] ?? RUNTIME_ENTRY;
      bySource.set(source, [...(bySource.get(source) ?? []), helper]);
    }
    const sites = Array.from({ length: this.siteCount }, (_, index) =>
      t.variableDeclarator(this.name(`site${index}`)),
    );
    return [
      ...[...bySource].map(([source, helpers]) => this.link(source, helpers)),
      ...(sites.length ? [t.variableDeclaration('var', sites)] : []),
      ...this.declarations.values(),
    ];
  }

  private link(source: string, helpers: Helper[]): Statement {
    const { linkage } = this;
    const from = t.stringLiteral(source);
    if (linkage === 'import') {
      return t.importDeclaration(
        helpers.map((helper) => t.importSpecifier(this.name(helper), t.identifier(helper))),
        from,
      );
    }
    const require = t.identifier('require');
    const callee =
      linkage === 'require' ? require : t.memberExpression(t.identifier('module'), require);
    const pattern = t.objectPattern(
      helpers.map((helper) => t.objectProperty(t.identifier(helper), this.name(helper))),
    );
    return t.variableDeclaration('var', [
      t.variableDeclarator(pattern, t.callExpression(callee, [from])),
    ]);
  }
}
