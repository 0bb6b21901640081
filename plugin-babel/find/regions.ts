import type { Node } from '@babel/types';
import type { Attachment } from './attachments.js';
import { isolationByDirective, type Isolation } from './isolation.js';

/** What holds for all code inside a function, class, object or element. */
export interface Region {
  /** `auto` and `@trace-file` stay out. */
  ignored: boolean;
  /** Why nothing here can be traced. */
  isolation: string | undefined;
  /** How much JSX, and how many calls of hooks, the walk had passed when it came here. */
  reactCodeBefore: number;
}

export function regionInside(
  outer: Region | undefined,
  node: Node,
  attachment: Attachment | undefined,
  isolated: Isolation | undefined,
  reactCodeBefore: number,
): Region {
  const byUse = isolated?.isCertain ? isolated.reason : undefined;
  return {
    ignored: !!(outer?.ignored || (attachment ? attachment.ignored : isolated)),
    isolation: outer?.isolation ?? isolationByDirective(node) ?? byUse,
    reactCodeBefore,
  };
}
