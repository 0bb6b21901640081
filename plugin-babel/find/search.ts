// What the walk has learnt so far, which each kind of target reads and adds to.
import type { Node } from '@babel/types';
import { Tags } from '../read/tags.js';
import type { Compilation } from '../source/compilation.js';
import { Attachments, type Attachment } from './attachments.js';
import { findIsolated, type Isolation } from './isolation.js';
import { Names } from './names.js';
import { PathChecker } from './path-checks.js';
import type { Targets } from './targets.js';

/** What a class or object passes on to a function that is its member. */
interface Membership {
  owner: Attachment | undefined;
  isRender: boolean;
}

export interface Search {
  compilation: Compilation;
  tags: Tags;
  attachments: Attachments;
  names: Names;
  paths: PathChecker;
  isolated: Map<Node, Isolation>;
  memberships: Map<Node, Membership>;
  /** The callbacks of `measure`. */
  measured: Set<Node>;
  /** How much JSX, and how many calls of hooks, the walk has passed. */
  reactCode: number;
  /** The library that the file's JSX is for, if not React. Known from the first annotated element on. */
  otherLibrary?: string;
  targets: Targets;
}

export function createSearch(compilation: Compilation): Search {
  const tags = new Tags(compilation.source, compilation.diagnostics);
  return {
    compilation,
    tags,
    attachments: new Attachments(tags, compilation),
    names: new Names(compilation.source),
    paths: new PathChecker(compilation),
    isolated: findIsolated(compilation),
    memberships: new Map(),
    measured: new Set(),
    reactCode: 0,
    targets: { functions: [], statements: [], elements: [], decorators: [], hasMockFactory: false },
  };
}
