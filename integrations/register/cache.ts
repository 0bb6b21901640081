// Compiled files on disk. Nothing here throws: a cache that fails costs only time.
import crypto from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { threadId } from 'node:worker_threads';

/** A hash of the built compiler, Babel included. The build fills it in. */
declare const COMPILER_HASH: string;

/**
 * Gives what `make` gave for the same `slot` and `inputs`. A slot holds its latest result alone, so
 * editing a file does not grow the cache.
 */
export type Cache = <Value>(slot: string[], inputs: string[], make: () => Value) => Value;

export function createCache(root: string): Cache {
  const folder = chooseFolder(root);
  return <Value>(slot: string[], inputs: string[], make: () => Value) => {
    if (!folder) return make();
    const file = path.join(folder, digest(slot));
    // It covers the result too, so a damaged entry is a miss.
    const sealOf = (json: string) => digest([COMPILER_HASH, ...slot, ...inputs, json]);
    const entry = read(file);
    const stored = entry.slice(entry.indexOf('\n') + 1);
    if (entry && entry.startsWith(`${sealOf(stored)}\n`)) return JSON.parse(stored) as Value;
    const value = make();
    const json = JSON.stringify(value);
    write(file, `${sealOf(json)}\n${json}`);
    return value;
  };
}

/** Never the shared temporary folder, where another user could plant code. */
function chooseFolder(root: string): string | undefined {
  const { TRACEMARK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (TRACEMARK_CACHE) return path.resolve(root, TRACEMARK_CACHE);
  const modules = path.join(root, 'node_modules');
  if (existsSync(modules)) return path.join(modules, '.cache/tracemark');
  try {
    return path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(homedir(), '.cache'), 'tracemark');
  } catch {
    return undefined;
  }
}

function digest(parts: string[]): string {
  const text = parts.map((part) => `${part.length}:${part}`).join('');
  // The quicker `hash` came with Node 20.12.
  const hex =
    crypto.hash?.('sha256', text) ?? crypto.createHash('sha256').update(text).digest('hex');
  return hex.slice(0, 32);
}

function read(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** Written aside and renamed, so another process reads all of an entry or none. */
function write(file: string, text: string): void {
  const aside = `${file}.${process.pid}-${threadId}`;
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    try {
      writeFileSync(aside, text);
      renameSync(aside, file);
    } finally {
      rmSync(aside, { force: true });
    }
  } catch {
    // The next start compiles the file again.
  }
}
