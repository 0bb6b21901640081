/**
 * Stacks each lane's slices as Perfetto does, and expects each to lie in its true parent or to head
 * its lane. A slice is closed by one that starts at its end, unless both have no length. Returns
 * how many have a parent.
 */
function expectTrueNesting({ traceEvents }) {
  const slices = traceEvents
    .filter(({ ph }) => ph === 'X')
    .sort((a, b) => a.ts - b.ts || b.dur - a.dur);
  const end = ({ ts, dur }) => ts + dur;
  const closes = (next, open) =>
    end(open) < next.ts || (end(open) === next.ts && (open.dur || next.dur));
  const stacks = {};
  let nested = 0;
  for (const slice of slices) {
    const stack = (stacks[slice.tid] ??= []);
    while (stack.length && closes(slice, stack.at(-1))) stack.pop();
    if (stack.length) {
      expect(end(slice)).toBeLessThanOrEqual(end(stack.at(-1)));
      expect(slice.args.parentId).toBe(stack.at(-1).args.id);
      nested++;
    }
    stack.push(slice);
  }
  return nested;
}

module.exports = { expectTrueNesting };
