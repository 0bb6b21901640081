// What this Node can do, and its two kinds of hooks.
import { writeSync } from 'node:fs';
import Module, { type LoadFnOutput, type LoadHookContext } from 'node:module';
import type { ResolveFnOutput, ResolveHookContext } from 'node:module';
import { fileURLToPath } from 'node:url';
import threads from 'node:worker_threads';

export type Loaded = LoadFnOutput;
export type Resolved = ResolveFnOutput;

/** A step that needs the next hook's answer yields it, so one text serves both kinds of hooks. */
export type Steps<Result> = Generator<unknown, Result, Result>;

export interface Hooks {
  resolve(
    specifier: string,
    context: ResolveHookContext,
    next: (specifier: string, context: ResolveHookContext) => unknown,
  ): Steps<Resolved>;
  load(
    url: string,
    context: LoadHookContext,
    next: (url: string, context: LoadHookContext) => unknown,
  ): Steps<Loaded>;
}

export interface CommonJsModule {
  exports: unknown;
  filename?: string;
  load(file: string): void;
  _compile(code: string, file: string, ...rest: unknown[]): unknown;
}

/** The parts of the CommonJS loader that every `require` hook builds on, and that have no types. */
export const loader = Module as unknown as {
  prototype: CommonJsModule;
  _extensions: Record<string, (module: CommonJsModule, file: string) => void>;
  _resolveFilename(request: string, parent?: CommonJsModule, ...rest: unknown[]): string;
  _load(file: string, parent: null, isMain: boolean): unknown;
  runMain(...args: unknown[]): void;
  registerHooks?(hooks: object): void;
};

/** Before these releases, hooks in the same thread break CommonJS that is loaded by `import`. */
function checkSyncHooks(): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
  const first = { 22: 22_003, 23: Infinity, 24: 11_001, 25: 1_000 }[major] ?? 0;
  return !!loader.registerHooks && minor * 1000 + patch >= first;
}

export const HAS_SOUND_SYNC_HOOKS = checkSyncHooks();

export function nodeFlags(): string {
  return [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
}

export function hasLoaderFlag(): boolean {
  return /--(experimental-)?loader\b/.test(nodeFlags());
}

export function registerSync(hooks: Hooks): void {
  const finish = <Result>(steps: Steps<Result>) => {
    let step = steps.next();
    while (!step.done) step = steps.next(step.value as Result);
    return step.value;
  };
  loader.registerHooks!({
    resolve: (...args: Parameters<Hooks['resolve']>) => finish(hooks.resolve(...args)),
    load: (...args: Parameters<Hooks['load']>) => finish(hooks.load(...args)),
  });
}

export async function finishAsync<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) {
    step = await Promise.resolve(step.value as Result).then(
      (answer) => steps.next(answer),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

/** Node runs `--require` again in the thread that it starts for `module.register`. */
export function isHooksThread(): boolean {
  const { isInternalThread } = threads as { isInternalThread?: boolean };
  return isInternalThread ?? (!threads.isMainThread && !threads.parentPort);
}

/** Node, a debugger or a runner such as tsx. A map that nobody reads only slows the start. */
export function hasSourceMapReader(): boolean {
  return process.sourceMapsEnabled !== false || IS_OBSERVED;
}

const IS_OBSERVED =
  isHooksThread() || !!process.env.NODE_V8_COVERAGE || nodeFlags().includes('--inspect');

/** A flag may be both in NODE_OPTIONS and on the command line, or name two copies of tracemark. */
export function isFirstTime(job: string): boolean {
  const key = Symbol.for(`tracemark.${job}`);
  return !(key in Module) && Reflect.defineProperty(Module, key, { value: true });
}

export function fileOf(url: string): string | undefined {
  return url.startsWith('file:') ? fileURLToPath(url) : undefined;
}

export function textOf(source: NonNullable<Loaded['source']>): string {
  return typeof source === 'string' ? source : new TextDecoder().decode(source);
}

export function withoutBom(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

/** Not `console`: the program may replace it, and the hooks' thread loses its output at exit. */
export function warn(line: string): void {
  try {
    writeSync(2, `${line}\n`);
  } catch {
    // A closed stderr must not stop the program.
  }
}
