// Ties each span to the accounts of the work that it belongs to.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { flush } from '../core/delivery.js';
import type { Span } from '../core/model.js';
import { state } from '../core/state.js';
import { builtin } from '../listeners/builtins.js';
import { contextOf, readerOf, setReader, type ContextReader } from '../listeners/contexts.js';
import { listen } from '../listeners/subscribe.js';
import type { Account } from './account.js';
import type { Place } from './budget/model.js';
import { findFakeTimers } from './fake-time.js';

const DISABLED = 'Tracing was turned off by configure({ enabled: false }).';
const OVERLAP =
  'Another profile ran meanwhile, and this host has no async context to tell them apart.';

export interface Watch {
  /** Runs `work`, and all that it starts, as the account's. */
  run<Result>(work: () => Result): Result;
  /** Brings the account up to date. */
  update(): void;
  /** The account takes no more spans. */
  stop(): void;
}

/**
 * Has every call timed until it is stopped. An account takes the spans of its async context, or
 * with `takesAll` every span of the realm.
 */
export function watch(account: Account, takesAll = false): Watch {
  const watcher = (readerOf('profile') as Watcher | undefined) ?? new Watcher();
  const { accounts, storage } = watcher;
  const checkHost = () => {
    if (!state.enabled) account.gaps.add(DISABLED);
    account.fakeTime ??= findFakeTimers();
  };
  const update = () => (flush(), checkHost());
  if (!storage && !takesAll && accounts.size)
    for (const each of [account, ...accounts.keys()]) each.gaps.add(OVERLAP);
  accounts.set(account, takesAll || !storage);
  state.exact++;
  state.throttle?.restart();
  checkHost();
  return {
    run(work) {
      if (!storage || !accounts.has(account)) return work();
      const around = storage
        .getStore()
        ?.filter((other) => other !== account && accounts.has(other));
      return storage.run([...(around ?? []), account], work);
    },
    update,
    stop() {
      if (!accounts.has(account)) return;
      update();
      accounts.delete(account);
      state.exact--;
      if (!accounts.size) watcher.stop();
    },
  };
}

/** The sites that have run in this realm, and so are known to be traced. */
export function knownSites(): Place[] {
  const rows = [...state.stats.values(), ...state.namedStats.values()];
  return rows.map(({ name, file, line }) => ({ name, file, line }));
}

/** There is one in a realm while any account is watched, however many copies of this module there are. */
class Watcher implements ContextReader {
  /** With whether each takes all spans. */
  readonly accounts = new Map<Account, boolean>();
  readonly storage = createStorage();
  private readonly stopListening = listen((span) => this.finish(span));
  private timer: unknown;
  private fakeTime: string | undefined;

  constructor() {
    setReader('profile', this);
  }

  read(span: Span): Account[] | undefined {
    if (span.muted) return undefined;
    // The work may put fake timers on, and take them off again.
    if (this.timer !== globalThis.setTimeout) {
      this.timer = globalThis.setTimeout;
      this.fakeTime = findFakeTimers();
    }
    const around = this.storage?.getStore();
    const owners: Account[] = [];
    for (const [account, takesAll] of this.accounts) {
      // A pool's callback may have lost its context, but not its traced caller.
      if (takesAll || around?.includes(account) || account.holds(span.parent)) {
        owners.push(account);
        account.fakeTime ??= this.fakeTime;
        account.begin(span);
      } else account.onOther?.(span);
    }
    return owners;
  }

  stop(): void {
    this.stopListening();
    this.storage?.disable();
    setReader('profile', undefined);
  }

  private finish(span: Span): void {
    for (const account of (contextOf(span, 'profile') as Account[] | undefined) ?? [])
      if (this.accounts.has(account)) account.end(span);
  }
}

function createStorage(): AsyncLocalStorage<Account[]> | undefined {
  const hooks = builtin('async_hooks');
  return hooks && new hooks.AsyncLocalStorage();
}
