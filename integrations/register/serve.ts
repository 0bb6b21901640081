// tsx and its kin read a file themselves, and drop its comments. To come before them whatever the
// order of the flags, we answer their read with the traced text, for as long as the load lasts.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Serving {
  end(): void;
}

type Read = (file: unknown, options?: unknown) => unknown;
type TextOf = (file: string) => string | undefined;

const servings = new Map<Serving, TextOf>();
let restore: (() => void) | undefined;

export function serve(textOf: TextOf): Serving {
  restore ??= replaceReaders();
  const serving: Serving = {
    end() {
      if (!servings.delete(serving) || servings.size) return;
      restore?.();
      restore = undefined;
    },
  };
  servings.set(serving, textOf);
  return serving;
}

export function isServed(file: string): boolean {
  return answer(file) !== undefined;
}

function replaceReaders(): () => void {
  const undo = [
    replace(fs, 'readFileSync', (text) => text),
    replace(fs.promises, 'readFile', (text) => Promise.resolve(text)),
  ];
  return () => undo.forEach((step) => step());
}

function replace(owner: object, name: string, wrap: (text: unknown) => unknown): () => void {
  const original = Reflect.get(owner, name) as Read;
  const read: Read = (file, options) => {
    const text = answer(file);
    if (text === undefined) return original(file, options);
    const encoding = (options as { encoding?: string } | undefined)?.encoding ?? options;
    return wrap(typeof encoding === 'string' ? text : Buffer.from(text));
  };
  Reflect.set(owner, name, read);
  return () => Reflect.get(owner, name) === read && Reflect.set(owner, name, original);
}

function answer(target: unknown): string | undefined {
  const file = target instanceof URL ? fileURLToPath(target) : target;
  if (typeof file !== 'string') return undefined;
  for (const textOf of servings.values()) {
    const text = textOf(path.resolve(file));
    if (text !== undefined) return text;
  }
  return undefined;
}
