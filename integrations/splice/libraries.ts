// The entry of the bundle that holds our own copy of these two libraries.
import * as exported from '@babel/types';

export { encode } from '@jridgewell/sourcemap-codec';

/** A copy, as the package has a getter for each name. */
export const types: typeof exported = { ...exported };
