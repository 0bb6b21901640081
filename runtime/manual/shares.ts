// A span that is opened by hand has no code of its own: its time is that of the call around it. So
// that it counts once, what would be that call's `self` goes to the latest such span that is open.
import { atLeastZero } from '../core/clock.js';
import type { Ledger, Share, Span } from '../core/model.js';
import { state } from '../core/state.js';
import { idleTime } from '../core/waiting.js';

export function openShare(time: number): Share {
  const owner = state.current?.running ? state.current : undefined;
  const ledger = owner ? (owner.ledger ??= createLedger(owner)) : outermostLedger();
  giveOut(ledger, time);
  const { latest: earlier } = ledger;
  const { overhead } = state;
  const waits = owner?.waits;
  const share = { ledger, since: time, self: 0, waits, overhead, earlier, later: undefined };
  if (earlier) earlier.later = share;
  return (ledger.latest = share);
}

/** Gives the span's `self`, and takes that off the call around it. */
export function closeShare(share: Share, time: number): number {
  const { ledger } = share;
  if (!ledger) return share.self + atLeastZero(time - share.since);
  const { owner } = ledger;
  giveOut(ledger, time);
  unlink(ledger, share);
  const self = atLeastZero(share.self);
  // Claimed time is also kept from an element that is rendering around it.
  if (state.current === owner && share.waits === owner?.waits) state.claimed += self;
  else if (owner) owner.self -= self;
  ledger.given = ownTime(owner, time);
  return self;
}

/** For a span that will never be reported: its time stays with whoever had it before. */
export function dropShare(share: Share, time: number): void {
  if (!share.ledger) return;
  giveOut(share.ledger, time);
  if (share.earlier) share.earlier.self += share.self;
  unlink(share.ledger, share);
}

/** tracemark's own work since the share was opened, if the call around it has run all along. */
export function overheadWithin({ ledger, waits, overhead }: Share): number {
  return ledger?.owner?.running && ledger.owner.waits === waits ? state.overhead - overhead : 0;
}

function createLedger(owner?: Span): Ledger {
  const ledger: Ledger = {
    owner,
    latest: undefined,
    given: 0,
    close(time) {
      if (owner) giveOut(ledger, time);
      for (let share; (share = ledger.latest); unlink(ledger, share)) {
        // Outside traced code, nothing tells whose work ran before the span began to wait.
        share.self = owner ? atLeastZero(share.self) : 0;
        if (!owner) continue;
        owner.self -= share.self;
        share.since = time;
      }
      (owner ?? state).ledger = undefined;
    },
  };
  return ledger;
}

function outermostLedger(): Ledger {
  if (!state.ledger) void Promise.resolve().then(() => state.ledger?.close(0));
  return (state.ledger ??= createLedger());
}

function unlink(ledger: Ledger, share: Share): void {
  const { earlier, later } = share;
  if (earlier) earlier.later = later;
  if (later) later.earlier = earlier;
  else ledger.latest = earlier;
  share.ledger = share.earlier = share.later = undefined;
}

function giveOut(ledger: Ledger, time: number): void {
  state.throttle?.handOver(time);
  const own = ownTime(ledger.owner, time);
  if (ledger.latest) ledger.latest.self += own - ledger.given;
  ledger.given = own;
}

/** The `self` that the owner would have if it ended now. With no owner, only differences count. */
function ownTime(owner: Span | undefined, time: number): number {
  if (owner && !owner.running) return owner.self + idleTime(owner, time);
  // Its own time has stood still since it made the call that is running now.
  let callee: Span | undefined;
  for (let span = state.current; span?.running && span !== owner; span = span.below) callee = span;
  const unclaimed = callee ? unclaimedAt(callee) : time - state.overhead - state.claimed;
  return owner ? owner.self + unclaimed - unclaimedAt(owner) : unclaimed;
}

function unclaimedAt({ end, overhead, claimed }: Span): number {
  return end - overhead - claimed;
}
