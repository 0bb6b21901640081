import type { Function as FunctionNode, Node } from '@babel/types';
import type { Annotation } from '../read/annotation.js';
import type { Path } from '../read/paths.js';
import { isFunction, type Place } from '../source/ast.js';
import type { Compilation } from '../source/compilation.js';
import { problems } from '../source/problems.js';
import { findReferences } from '../source/references.js';

/** Reports each path of an annotation that could never be read at its target. */
export class PathChecker {
  private references: Map<string, Place[]> | undefined;

  constructor(private readonly compilation: Compilation) {}

  check({ name, props = [] }: Annotation, place: Place): void {
    const paths = [
      ...(name?.paths ?? []),
      ...props.flatMap((prop) => ('path' in prop ? prop.path : [])),
    ];
    for (const path of paths) {
      const problem = this.rootProblem(path.root, place) ?? privateNameProblem(path, place);
      if (problem) this.compilation.diagnostics.report(path.at, problem);
    }
  }

  private rootProblem(root: string, place: Place): string | undefined {
    const { scopes } = this.compilation;
    if (root === 'this') return undefined;
    if (isFunction(place.node) && scopes.isLocalTo(place as Place<FunctionNode>, root))
      return problems.innerName(root);
    const kind = scopes.resolve(place, root)?.kind;
    if (!kind)
      return root === 'globalThis'
        ? undefined
        : problems.unboundName(root, scopes.visibleNames(place));
    const isErased = kind === 'type-import' || (kind === 'import' && this.isErasedImport(root));
    return isErased ? problems.erasedImport(root) : undefined;
  }

  /** Keeping such an import alive would load a module that the program does not. */
  private isErasedImport(name: string): boolean {
    if (!/\.[cm]?tsx?$/.test(this.compilation.source.file)) return false;
    this.references ??= findReferences(this.compilation.program);
    return !this.references.has(name);
  }
}

function privateNameProblem({ keys }: Path, place: Place): string | undefined {
  const isUnknown = (key: string | number) =>
    typeof key === 'string' && key.startsWith('#') && !isDeclared(key, place);
  const unknown = keys.find(isUnknown);
  return unknown === undefined ? undefined : problems.unknownPrivateName(String(unknown));
}

function isDeclared(name: string, place: Place | undefined): boolean {
  const declares = (member: Node) =>
    'key' in member && member.key.type === 'PrivateName' && `#${member.key.id.name}` === name;
  for (; place; place = place.parent) {
    if (place.node.type === 'ClassBody' && place.node.body.some(declares)) return true;
  }
  return false;
}
