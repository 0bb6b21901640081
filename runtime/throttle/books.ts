// Counts untimed calls, and finds them their time. It is taken out of the `self` of the timed call
// around them, and never more than that has, so no time is counted twice and none is lost.
import { addNode, createNode } from '../core/call-tree.js';
import { atLeastZero, now } from '../core/clock.js';
import { state } from '../core/state.js';
import { reconcile, spreadCorrections } from './corrections.js';
import { passTo } from './gaps.js';
import { NO_TIME, type Books, type Gate, type Payer, type Tally } from './model.js';
import { noSightings } from './pauses.js';

/** A tally leans on its site's mean as if that were this many samples of its own. */
const PRIOR_SAMPLES = 2;

export function openBooks(): Books {
  const books: Books = {
    floor: 0,
    throttled: new Set(),
    active: [],
    payers: new Map(),
    payer: undefined,
    since: NO_TIME,
    time: NO_TIME,
    atEdge: true,
    unsure: NO_TIME,
    watched: NO_TIME,
    sightings: noSightings(),
    lastHeldUp: undefined,
    gapAfter: undefined,
    gapsLeft: 0,
    burstAt: NO_TIME,
    lumpAt: NO_TIME,
    sample: undefined,
    spare: undefined,
    clockCost: NO_TIME,
    clockTrials: 0,
    clockStep: NO_TIME,
    stretchCost: NO_TIME,
    random: 0x2545f491,
    handOver: (time) => handOver(books, time),
    settle: () => settle(books),
    restart() {
      books.throttled.forEach(wake);
      // A test may have swapped the clock.
      books.clockCost = books.clockTrials = books.clockStep = 0;
      books.burstAt = books.lumpAt = books.watched = 0;
      books.sightings = noSightings();
      books.lastHeldUp = undefined;
    },
  };
  return books;
}

/** From its next call on, the site is timed in full and on trial again. */
export function wake(gate: Gate): void {
  collect(gate);
  gate.throttled = false;
  gate.trialCalls = 0;
  gate.books.throttled.delete(gate);
}

/** Counts the calls that have gone by untimed, and sends the next one the slow way. */
export function collect(gate: Gate): void {
  const used = gate.granted - gate.left;
  gate.granted = gate.left = 1;
  if (used > 0 && gate.tally) count(gate, used);
}

export function count(gate: Gate, calls: number): void {
  gate.tally!.calls += calls;
  gate.calls += calls;
  gate.untilSample -= calls;
}

/** Points the gate at the tally of the running span. */
export function activate(gate: Gate): void {
  const { books } = gate;
  const payer = (books.payer ??= findPayer(books) ?? addPayer(books));
  if (gate.tally?.payer !== payer) gate.tally = payer.tallies.get(gate) ?? addTally(payer, gate);
  books.active.push(gate);
  gate.active = true;
}

function payerKey() {
  const span = state.current;
  if (span?.running) return span.node.parent ? span.node : span.site.stats;
}

function findPayer(books: Books): Payer | undefined {
  return books.payers.get(payerKey());
}

function addPayer(books: Books): Payer {
  const node = state.current?.running ? state.current.node : undefined;
  const payer = {
    node,
    tallies: new Map(),
    paid: NO_TIME,
    estimate: NO_TIME,
    time: NO_TIME,
    unsure: NO_TIME,
    lumps: undefined,
    correction: NO_TIME,
    pauses: NO_TIME,
    misses: 0,
    hasNewGaps: false,
    hasNewLumps: false,
  };
  books.payers.set(payerKey(), payer);
  return payer;
}

function addTally(payer: Payer, gate: Gate): Tally {
  const root = (state.tree ??= createNode());
  const parent = payer.node?.root === root ? payer.node : root;
  const tally = {
    payer,
    node: parent.children?.get(gate.site.stats) ?? addNode(parent, gate.site.stats),
    calls: 0,
    weight: 0,
    self: NO_TIME,
    inner: NO_TIME,
    oddSelf: NO_TIME,
    oddInner: NO_TIME,
    estimate: NO_TIME,
    gaps: 0,
    gapSum: NO_TIME,
    gapSquares: NO_TIME,
    longestGap: NO_TIME,
  };
  payer.tallies.set(gate, tally);
  return tally;
}

function handOver(books: Books, time?: number): void {
  if (state.current?.muted || !(books.throttled.size || books.payers.size)) return;
  passTo(books, time ?? now(), true);
  const ownTime = books.time - state.overhead;
  const payer = books.payer ?? findPayer(books);
  for (let gate; (gate = books.active.pop());) {
    const tally = gate.tally!;
    collect(gate);
    gate.active = false;
    const estimate = scaleUp(gate, tally, tally.self, gate.meanSelf) + tally.oddSelf;
    tally.payer.estimate += estimate - tally.estimate;
    tally.estimate = estimate;
  }
  if (payer) {
    const stretch = atLeastZero(ownTime - books.since);
    payer.time += stretch;
    payer.unsure += books.unsure;
    if (payer.hasNewGaps || payer.hasNewLumps) reconcile(books, payer);
    const debt = payer.estimate + payer.correction + payer.pauses - payer.paid;
    // What this stretch cannot pay, a later one may: a coarse clock gives most of them no time.
    const payment = Math.min(atLeastZero(debt), stretch);
    payer.paid += payment;
    state.claimed += payment;
  }
  books.unsure = books.gapsLeft = 0;
  books.payer = undefined;
  books.since = ownTime;

  const { sample } = books;
  if (!sample) return;
  if (sample.within === state.current) sample.self += ownTime - sample.since;
  sample.since = ownTime;
}

/** From the weighted sum of a tally's samples to the time of all its calls. */
function scaleUp({ interval }: Gate, { calls, weight }: Tally, sum: number, mean: number): number {
  const prior = PRIOR_SAMPLES * interval;
  return atLeastZero((calls * (sum + prior * mean)) / (weight + prior));
}

function settle(books: Books): void {
  handOver(books);
  for (const payer of books.payers.values()) {
    const { tallies, paid } = payer;
    spreadCorrections(payer);
    let owed = 0;
    for (const { estimate } of tallies.values()) owed += estimate;
    const scale = owed && paid / owed;
    const paused = owed > payer.pauses ? owed / (owed - payer.pauses) : 1;
    for (const [gate, tally] of tallies) {
      const self = owed ? tally.estimate * scale : paid / tallies.size;
      const inner = scaleUp(gate, tally, tally.inner, gate.meanInner) * paused + tally.oddInner;
      book(gate, tally, self, self + inner);
    }
  }
  books.payers.clear();
}

function book(
  { site: { stats } }: Gate,
  { node, calls }: Tally,
  self: number,
  total: number,
): void {
  stats.count += calls;
  stats.self += self;
  stats.total += total;
  stats.busy += total;
  stats.min = Math.min(stats.min, total / calls);
  stats.max = Math.max(stats.max, total / calls);
  node.count += calls;
  node.self += self;
  // In the tree its callees stand beside it, so their time must not be in it too.
  node.total += self;
  stats.estimated = node.estimated = true;
}
