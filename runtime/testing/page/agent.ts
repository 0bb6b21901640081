// Runs in each document of a page under `profile()`, and counts its calls.
import { randomBits } from '../../core/host.js';
import { Account } from '../account.js';
import { knownSites, watch } from '../watch.js';
import { agentSymbol, bindingName, storageStart } from './bridge.js';
import type { Agent, Binding, Snapshot } from './bridge.js';

export function startAgent(id: string): void {
  const key = Symbol.for(agentSymbol(id));
  if (key in globalThis) return;
  const name = `${randomBits()}-${randomBits()}`;
  const account = new Account();
  const watching = watch(account, true);
  const listening = new AbortController();
  const { signal } = listening;
  /** What earlier documents left, until the test has it. */
  let inherited = takeStored(id);
  let version = 0;
  let isHidden = false;
  let isDue = false;

  function snapshots(isFinal: boolean): Snapshot[] {
    watching.update();
    const known = knownSites();
    if (account.isEmpty && !known.length) return inherited;
    const statement = account.read();
    return [...inherited, { document: name, version: ++version, isFinal, statement, known }];
  }

  async function send(list: Snapshot[]): Promise<void> {
    try {
      const binding = Reflect.get(globalThis, bindingName(id)) as Binding;
      // An older Playwright cannot take this script back when the profile ends.
      if (!(await binding(JSON.stringify(list)))) stop();
      inherited = inherited.filter((snapshot) => !list.includes(snapshot));
    } catch {
      // The test finds out that a snapshot is missing.
    }
  }

  /** From `pagehide` on, Chromium passes on no message, but it still writes to storage. */
  function leave(): void {
    if (account.isEmpty && !inherited.length) return;
    const list = snapshots(true);
    void send(list);
    try {
      localStorage.setItem(storageStart(id) + name, JSON.stringify(list));
    } catch {
      // As above.
    }
  }

  function stop(): void {
    watching.stop();
    listening.abort();
  }

  account.onChange = () => {
    // The first snapshot tells the test that it must get a final one.
    if (isDue || (version && !isHidden)) return;
    isDue = true;
    void Promise.resolve().then(() => {
      if (signal.aborted) return;
      if (isHidden) leave();
      else void send(snapshots(false));
      isDue = false;
    });
  };
  const onHide = () => ((isHidden = true), leave());
  const comeLast = () => {
    removeEventListener('pagehide', onHide);
    addEventListener('pagehide', onHide, { signal });
  };
  comeLast();
  addEventListener('beforeunload', comeLast, { signal });
  addEventListener('visibilitychange', () => isHidden && leave(), { signal });
  const onShow = ({ persisted }: PageTransitionEvent) => {
    if (!persisted) return;
    isHidden = false;
    if (!account.isEmpty) void send(snapshots(false));
  };
  addEventListener('pageshow', onShow, { signal });

  const agent: Agent = {
    // A call that waits for a fake timer would never end.
    isBusy: () => document.readyState === 'loading' || (account.openCalls > 0 && !account.fakeTime),
    finish() {
      stop();
      return JSON.stringify([...snapshots(true), ...takeStored(id)]);
    },
  };
  Reflect.defineProperty(globalThis, key, { value: agent, configurable: true });
  void send(inherited);
}

function takeStored(id: string): Snapshot[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(storageStart(id)));
    return keys.flatMap((key) => {
      const stored = JSON.parse(localStorage.getItem(key) ?? '[]') as Snapshot[];
      localStorage.removeItem(key);
      return stored;
    });
  } catch {
    // A document with no origin has no storage.
    return [];
  }
}
