// Gets the waiting spans out of a page that is hidden or left: it may never run a timer again.
import type { Courier } from './courier.js';
import type { Outbox, Parcel } from './outbox.js';
import type { Sender } from './sender.js';
import { beacon, QUOTA_SHARE, shareLeft } from './transport.js';

const QUOTA = 65_536;
/** Small batches can use what the app has left of the quota. */
const LAST_BATCH_BYTES = 8000;
const MIN_BATCH_BYTES = 3000;

export interface PageWatch {
  onSpan(): void;
  stop(): void;
}

export function watchPage(
  endpoint: string,
  outbox: Outbox,
  courier: Courier,
  sender: Sender,
): PageWatch {
  let leaving = false;
  let isFlushQueued = false;
  /** Requests from before the page began to leave, which will not outlive it. */
  let fragile: Parcel[] = [];
  const isHidden = () => document.visibilityState === 'hidden';

  /** The page may come back, so these requests have their answers read like any other. */
  function sendShare(): void {
    for (let share = shareLeft(); !outbox.isEmpty() && share >= MIN_BATCH_BYTES;) {
      const parcel = outbox.take(share);
      share -= parcel.bytes;
      void courier.send(parcel).then(() => sender.schedule(isHidden()));
    }
  }

  /** The app has a `visibilitychange` still to come, and most of the quota is kept for that. */
  function beginToLeave(): void {
    let share = shareLeft();
    while (!outbox.isEmpty() && share >= MIN_BATCH_BYTES) {
      const parcel = outbox.take(share);
      share -= parcel.bytes;
      if (share >= 0 && beacon(endpoint, parcel)) continue;
      outbox.putBack(parcel);
      break;
    }
    // What no beacon will have room for needs all the head start that it can get.
    for (let excess = outbox.bytes() - (QUOTA - QUOTA_SHARE); excess > 0 && outbox.size();) {
      const parcel = outbox.take(Math.max(Math.min(excess, QUOTA_SHARE), LAST_BATCH_BYTES));
      excess -= parcel.bytes;
      void courier.send(parcel, false);
    }
  }

  /** The app has had its turn, so what is left of the quota would go unused. */
  function leave(): void {
    let hasRoom = true;
    while (!outbox.isEmpty()) {
      const parcel = outbox.take(hasRoom ? LAST_BATCH_BYTES : QUOTA_SHARE);
      hasRoom &&= beacon(endpoint, parcel);
      if (!hasRoom) void courier.send(parcel, false);
    }
    courier.rescue(fragile.splice(0));
  }

  function flush(): void {
    isFlushQueued = false;
    if (leaving) return isHidden() ? leave() : beginToLeave();
    if (!isHidden()) return sender.schedule();
    if (!courier.failure()?.retryAfter) sendShare();
    sender.schedule(true);
  }

  function onEvent({ type }: Event): void {
    if (type !== 'visibilitychange') {
      leaving = type === 'pagehide';
      courier.setLeaving(leaving);
      fragile = courier.fragile();
    }
    flush();
    // Browsers differ in which event is the last. For that one, get behind the app's listeners.
    listenLast(type === 'pagehide' ? 'visibilitychange' : 'pagehide');
  }

  function listenLast(type: string): void {
    globalThis.removeEventListener?.(type, onEvent);
    globalThis.addEventListener?.(type, onEvent);
  }

  // `visibilitychange` bubbles, so on the window it comes after the app's listeners on the document.
  const types = ['visibilitychange', 'pagehide', 'pageshow'];
  types.forEach(listenLast);
  return {
    onSpan() {
      // The app's own listeners may run after ours.
      if (!leaving || isFlushQueued) return;
      isFlushQueued = true;
      queueMicrotask(flush);
    },
    stop() {
      for (const type of types) globalThis.removeEventListener?.(type, onEvent);
    },
  };
}
