// Pragmas, licences and triple-slash references count only at the top of a file. They are taken off
// its first statement, which may be moved down or removed, and put back on whatever ends up first.
import type { Comment, Node, Program } from '@babel/types';
import { rootPlace, t, walk } from '../source/ast.js';
import type { Source } from '../source/source-text.js';

const ABOUT_THE_FILE =
  /^\/\/\/\s*<|^\/[*/]!|@(jsx|flow|noflow|ts-nocheck|ts-check|jest-environment|vitest-environment|refresh|format|prettier|generated|file|module|license|preserve)|copyright|spdx-|ignore file/i;
const ABOUT_THE_NEXT_LINE =
  /@trace(?!-file)|@ts-(expect-error|ignore|types)|@deno-types|@(param|return|type|template)|\$flow|next-line|ignore next|-ignore|__pure__|__no_side_effects__/i;

/** Gives the way to put the header back. */
export function liftHeader(program: Program, source: Source): () => void {
  const previous = program.directives.at(-1) ?? program.interpreter;
  const from = previous?.end ?? 0;
  const firstToken = source.nextToken(from);
  const comments = source.comments.filter(({ start }) => start >= from && start < firstToken);
  const isImport = program.body[0]?.type === 'ImportDeclaration';
  const texts = comments.map(({ start, end }) => ({
    comment: source.text.slice(start, end),
    gap: source.text.slice(end, firstToken),
  }));
  const end = comments[countHeader(texts, isImport)]?.start ?? firstToken;

  const header = new Set<Comment>();
  const lift = (node: Node) => {
    const isHeader = ({ start }: Comment) => start! >= from && start! < end;
    node.leadingComments?.filter(isHeader).forEach((comment) => header.add(comment));
    node.leadingComments &&= node.leadingComments.filter((comment) => !isHeader(comment));
  };
  if (program.body[0])
    walk(rootPlace(program.body[0]), {
      enter: ({ node }) => (lift(node), node.start! <= firstToken),
    });
  // Babel hangs a comment on both of its neighbours, and would print these with the directive or shebang.
  if (previous?.trailingComments)
    previous.trailingComments = previous.trailingComments.filter(({ start }) => start! < end);
  return () => {
    const [first] = program.body;
    if (header.size) t.addComments(first ?? program, first ? 'leading' : 'inner', [...header]);
  };
}

/** The rest belong to the first statement. `gap` is the text between a comment and that statement. */
function countHeader(comments: { comment: string; gap: string }[], isImport: boolean): number {
  const lastPragma = comments.findLastIndex(({ comment }) => ABOUT_THE_FILE.test(comment));
  const lastDocBlock = comments.findLastIndex(({ comment }) => comment.startsWith('/**'));
  const firstOwn = comments.findIndex(
    ({ comment, gap }, index) =>
      index > lastPragma &&
      (ABOUT_THE_NEXT_LINE.test(comment) ||
        (index === lastDocBlock && !isImport && !/\n\s*\n/.test(gap))),
  );
  return firstOwn < 0 ? comments.length : firstOwn;
}
