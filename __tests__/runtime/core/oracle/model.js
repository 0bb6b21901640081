// What each span's figures must be, by the definitions in docs/runtime.md. It is told what the
// program does, and each time that the clock moves it asks of every span whose time that is.
class Model {
  spans = [];
  /** The calls that are running, innermost last. */
  stack = [];
  /** Spans that were opened by hand outside traced code, which has not yielded since. */
  outermost = [];

  /** `byTracemark` is the time of a listener, of writing an entry or of reading a path. */
  pass(milliseconds, byTracemark) {
    const credit = (span, ...figures) => figures.forEach((key) => (span[key] += milliseconds));
    for (const span of this.spans.filter(({ state }) => state !== 'ended')) {
      credit(span, 'wall');
      if (span.state === 'running' && !byTracemark) credit(span, 'busy');
      if (span.state === 'open' && !byTracemark) credit(span, 'untouched');
      if (span.state === 'open' && span.alone) credit(span, 'self');
      const ownsIt =
        span.state === 'waiting'
          ? !this.hasCallUnderWay(span)
          : span === this.stack.at(-1) && !byTracemark;
      if (ownsIt) credit(span.opened.at(-1) ?? span, 'self');
    }
    if (!this.stack.length && !byTracemark && this.outermost.length) {
      credit(this.outermost.at(-1), 'self');
    }
  }

  hasCallUnderWay(span) {
    return this.spans.some((other) => other.waiter === span);
  }

  nextName() {
    return `span ${this.spans.length}`;
  }

  add(state) {
    const parent = this.stack.at(-1);
    const figures = { wall: 0, busy: 0, untouched: 0, self: 0 };
    const span = { name: this.nextName(), state, parent, opened: [], ...figures };
    this.spans.push(span);
    return span;
  }

  call() {
    const span = this.add('running');
    span.waiter = span.parent;
    this.stack.push(span);
    return span;
  }

  leave(span, state) {
    if (span.state === 'running') this.stack.pop();
    if (state !== 'ended') for (const each of [span, ...span.opened]) each.hasWaited = true;
    span.state = state;
  }

  wait(span) {
    this.leave(span, 'waiting');
  }

  /** With `promise`, whoever gets it goes on to wait for the calls that this one has under way. */
  handOver(span, state, promise) {
    this.leave(span, state);
    span.relays = promise;
    for (let changed = true; changed;) {
      const done = this.spans.filter(
        (each) =>
          each.waiter &&
          ['ended', 'yielded'].includes(each.state) &&
          !(each.relays && this.hasCallUnderWay(each)),
      );
      for (const each of done) each.waiter = undefined;
      changed = done.length > 0;
    }
  }

  yield(span, promise) {
    this.handOver(span, 'yielded', promise);
  }

  resume(span) {
    if (span.state === 'running') return;
    if (span.state === 'yielded') {
      this.yield(span, false);
      span.waiter = this.stack.at(-1) ?? span.parent;
    }
    span.state = 'running';
    this.stack.push(span);
  }

  end(span, promise) {
    for (const each of span.opened.splice(0)) each.alone = each.hasWaited = true;
    this.handOver(span, 'ended', promise);
  }

  open() {
    const span = this.add('open');
    span.byHand = true;
    span.hasWaited = !span.parent;
    span.list = span.parent?.opened ?? this.outermost;
    if (!span.parent && !this.watchesTurn) {
      this.watchesTurn = true;
      Promise.resolve().then(() => this.endTurn());
    }
    span.list.push(span);
    return span;
  }

  endTurn() {
    this.watchesTurn = false;
    for (const span of this.outermost.splice(0)) {
      Object.assign(span, { alone: true, self: span.wall });
    }
  }

  close(span) {
    span.state = 'ended';
    if (!span.alone) span.list.splice(span.list.indexOf(span), 1);
  }

  /** Of the spans that have ended, by name. */
  figures() {
    const ended = this.spans.filter(({ state }) => state === 'ended');
    return Object.fromEntries(
      ended.map((span) => {
        const withoutTracemark = span.byHand ? span.untouched : span.busy;
        const duration = span.hasWaited ? span.wall : withoutTracemark;
        const busy = span.byHand ? duration : span.busy;
        const { self, error = false } = span;
        return [span.name, { duration, busy, self, error, parent: span.parent?.name ?? null }];
      }),
    );
  }
}

module.exports = { Model };
