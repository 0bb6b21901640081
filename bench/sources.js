/** A TSX module of ordinary code, in which every `traceEvery`th function is annotated. */
function componentModule(functionCount, traceEvery = Infinity) {
  const shapes = [
    (n) => `export function total${n}(items: Item[], rate = 0.2): number {
  let sum = 0;
  for (const { price, count } of items) {
    if (price < 0) throw new RangeError(\`bad price: \${price}\`);
    sum += price * count;
  }
  return Math.round(sum * (1 + rate) * 100) / 100;
}`,
    (n) => `export async function load${n}(id: string): Promise<Item[]> {
  const response = await fetch(\`/api/items/\${id}?page=${n}\`, { headers: { accept: 'application/json' } });
  if (!response.ok) return [];
  const { items = [] } = await response.json();
  return items;
}`,
    (n) => `export function Row${n}({ item }: { item: Item }) {
  const label = item.count > 1 ? \`\${item.count} items\` : 'one item';
  return (
    <li className="row" title={label}>
      <b>{item.price.toFixed(2)}</b> for {label}
    </li>
  );
}`,
  ];
  const functions = Array.from({ length: functionCount }, (_, n) => {
    const comment = (n + 1) % traceEvery ? '// Explains the function.' : '// @trace';
    return `${comment}\n${shapes[n % shapes.length](n)}`;
  });
  return `interface Item { price: number; count: number }\n\n${functions.join('\n\n')}\n`;
}

module.exports = { componentModule };
