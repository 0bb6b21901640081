import { text } from 'node:stream/consumers';
import { PassThrough } from 'node:stream';
import { createElement as h, Suspense, use, useId } from 'react';
import { renderToPipeableStream, renderToString } from 'react-dom/server';

const Row = ({ n }) =>
  h(
    'li',
    { id: useId(), style: { width: n }, hidden: n % 2 === 0 },
    `<${n}>`,
    h('input', { defaultValue: n }),
  );
const List = () =>
  h(
    'ul',
    null,
    Array.from({ length: 500 }, (_, n) => h(Row, { key: n, n })),
  );
const Late = ({ promise }) => h('p', null, use(promise), h(List));

export default async function job() {
  const promise = new Promise((resolve) => setImmediate(resolve, 'late'));
  const sink = new PassThrough();
  const page = h('main', null, h(Suspense, { fallback: 'wait' }, h(Late, { promise })));
  const stream = renderToPipeableStream(page, { onAllReady: () => stream.pipe(sink) });
  return [renderToString(h(List)), await text(sink)];
}
