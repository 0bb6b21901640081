// The entry of the bundle that holds our own copy of these three parts of Babel.
import * as exported from '@babel/types';

export { generate } from '@babel/generator';
export { parse } from '@babel/parser';

/** A copy, as the package has a getter for each name. */
export const types: typeof exported = { ...exported };
