import { z } from 'zod';

export default async function job() {
  const line = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('item'), price: z.number().positive() }),
    z.object({ kind: z.literal('note'), text: z.string().trim().min(3) }),
  ]);
  const order = z.object({
    email: z.email(),
    lines: z.array(line).max(5),
    day: z.iso.date().optional(),
  });
  const checked = order.refine(async ({ lines }) => lines.length !== 2, 'two lines');
  const inputs = Array.from({ length: 300 }, (_, n) => ({
    email: n % 7 ? `user${n}@example.com` : 'nobody',
    lines: Array.from({ length: n % 8 }, (_, k) =>
      k % 2 ? { kind: 'item', price: n - 20 } : { kind: 'note', text: ` ${n} ` },
    ),
  }));
  const results = await Promise.all(inputs.map((input) => checked.safeParseAsync(input)));
  return [z.toJSONSchema(order), results.map(({ data, error }) => data ?? z.prettifyError(error))];
}
