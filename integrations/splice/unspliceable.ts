/** Thrown for syntax, or a change, that is left to Babel's parser and printer. */
export class Unspliceable extends Error {}
