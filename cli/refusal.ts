import { getSystemErrorMap } from 'node:util';

/** The status for a broken budget or a regression. */
export const FAILED = 1;
export const REFUSED = 2;

/** A wrong call or an unreadable file: one line for the user, and the status `REFUSED`. */
export class Refusal extends Error {}

/** The file is of another kind altogether, and not a trace that is damaged. */
export class NoTrace extends Refusal {}

/** The system's own words for a failed call, without the code and the path. */
export function causeOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
