import { t, walk, type Place } from './ast.js';

/** Every place where code reads a variable, by the variable's name. */
export function findReferences(root: Place): Map<string, Place[]> {
  const references = new Map<string, Place[]>();
  walk(root, {
    enter(place) {
      const { node, parent, key } = place;
      if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
        if (!t.isReferenced(node, parent!.node, parent!.parent?.node)) return;
        if (key === 'name' && parent!.node.type === 'JSXOpeningElement' && /^[a-z]/.test(node.name))
          return;
        if (!references.has(node.name)) references.set(node.name, []);
        references.get(node.name)!.push(place);
      }
      return !['JSXClosingElement', 'TSTypeAliasDeclaration', 'TSImportEqualsDeclaration'].includes(
        node.type,
      );
    },
  });
  return references;
}
