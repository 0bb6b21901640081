// A site as the runtime gets it: a literal of what is fixed, and a closure for each value to read.
import type { Expression } from '@babel/types';
import type { Site } from '../find/targets.js';
import type { Path } from '../read/paths.js';
import { t } from '../source/ast.js';

export function siteRecord(site: Site, file: string): Expression {
  const { name, line, column, track, group, color, tooltip, min, sample, props } = site;
  const fields = {
    name: name.text,
    file,
    line,
    column,
    track,
    group,
    color,
    tooltip,
    min,
    sample,
    await: site.await || undefined,
    direct: site.direct || undefined,
    template: name.paths.length ? name.parts : undefined,
    labels: props?.length ? props.map(({ label }) => label) : undefined,
  };
  return t.valueToNode(
    Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
  );
}

/** Closures, because even the first name of a path can throw: it may not be initialised yet. */
export function readers({ name, props = [] }: Site): Expression[] {
  const values = props.map((prop) =>
    'path' in prop ? readPath(prop.path) : t.valueToNode(prop.literal),
  );
  return [...name.paths.map(readPath), ...values].map((value) =>
    t.arrowFunctionExpression([], value),
  );
}

function readPath({ root, keys }: Path): Expression {
  return keys.reduce<Expression>(
    (object, key) => {
      if (typeof key === 'number')
        return t.optionalMemberExpression(object, t.numericLiteral(key), true, true);
      const member = t.optionalMemberExpression(object, t.identifier('_'), false, true);
      // The builder refuses `a?.#b`, which the language and the rest of Babel accept.
      const property = key.startsWith('#') ? t.privateName(anyName(key.slice(1))) : anyName(key);
      return Object.assign(member, { property });
    },
    root === 'this' ? t.thisExpression() : t.identifier(root),
  );
}

/** A property may have a name, such as `default`, that Babel 8's builder refuses. */
function anyName(name: string) {
  return Object.assign(t.identifier('_'), { name });
}
