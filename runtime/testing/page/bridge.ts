// All that a test and a document know of each other.
import type { Statement } from '../account.js';
import type { Place } from '../budget/model.js';

/** All that one document has counted so far. A later one replaces it, so none is added twice. */
export interface Snapshot {
  document: string;
  version: number;
  /** The document has unloaded, or the profile has ended. */
  isFinal: boolean;
  statement: Statement;
  known: Place[];
}

export interface Agent {
  /** Whether the document is still loading, or has a call under way. */
  isBusy(): boolean;
  /** Ends the counting. Gives the JSON of its snapshots, with those that earlier documents left. */
  finish(): string;
}

/** Takes the JSON of snapshots. Resolves with whether the profile still runs. */
export type Binding = (snapshots: string) => Promise<boolean>;

export const bindingName = (id: string) => `__tracemarkProfile${id}`;
export const agentSymbol = (id: string) => `tracemark.profile.${id}`;
export const storageStart = (id: string) => `tracemark.profile.${id}.`;
