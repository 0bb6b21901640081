import type { ReactElement } from 'react';

type Fields = Partial<Record<'type' | 'key' | 'ref' | 'props', unknown>>;

/**
 * Unlike `createElement` and `cloneElement`, this applies no default props, and keeps the owner,
 * the source position and the note that the key was checked.
 */
export function copyElement(original: ReactElement, changes: Fields): ReactElement {
  if (!isDevelopment(original)) return { ...original, ...changes } as ReactElement;
  return Object.defineProperties({} as ReactElement, {
    ...Object.getOwnPropertyDescriptors(original),
    ...Object.getOwnPropertyDescriptors(changes),
  });
}

export function isDevelopment(element: ReactElement): boolean {
  return '_store' in element;
}
