// ts-node reads and checks the whole project at once, and traced code does not pass a type check.
import path from 'node:path';
import { withoutBom } from './host.js';
import { linkByUrl } from './runtime.js';
import { serve } from './serve.js';
import { readSource, type Tracer } from './tracer.js';

interface Service {
  compile(code: string, file: string, ...rest: unknown[]): string;
  addDiagnosticFilter?(filter: object): void;
}

const INSTANCE = Symbol.for('ts-node.register.instance');
const joined = new WeakSet<Service>();

/** Has this thread's ts-node, if there is one, see the traced text of every file. */
export function joinTsNode(tracer: Tracer): void {
  const service = Reflect.get(process, INSTANCE) as Service | undefined;
  if (!service || joined.has(service)) return;
  joined.add(service);

  let checksTypes = true;
  const trace = (file: string, code: string | undefined) => {
    const traced = code === undefined ? undefined : tracer.trace(file, code);
    if (traced && checksTypes) ignoreTypeErrors(service);
    checksTypes &&= !traced;
    return traced;
  };
  // Otherwise each file would change as it loads, and ts-node would build its program again.
  const traceAhead = (file: string) => {
    try {
      return /\.[cm]?tsx?$/.test(file) && tracer.takes(file)
        ? trace(file, readSource(file))
        : undefined;
    } catch {
      // It is thrown again if the file is ever loaded.
      return undefined;
    }
  };

  const { compile } = service;
  service.compile = (code, name, ...rest) => {
    const file = path.resolve(name);
    const original = tracer.takes(file) ? readSource(file) : undefined;
    const traced = trace(file, original);
    const serving = serve(traceAhead);
    try {
      const text = traced && withoutBom(code) === original ? traced : code;
      // Its resolver for ES modules asks no other hook.
      return linkByUrl(compile(text, name, ...rest));
    } finally {
      serving.end();
    }
  };
}

/** TypeScript numbers its syntax errors below 2000. */
function ignoreTypeErrors(service: Service): void {
  service.addDiagnosticFilter?.({
    appliesToAllFiles: true,
    filenamesAbsolute: [],
    diagnosticsIgnored: Array.from({ length: 18_000 }, (_, index) => 2000 + index),
  });
}
