import rx from 'rxjs';

export default async function job() {
  const scheduler = new rx.VirtualTimeScheduler();
  const timed = [];
  rx.interval(7, scheduler)
    .pipe(
      rx.take(500),
      rx.mergeMap((n) => rx.of(n).pipe(rx.delay(n % 13, scheduler)), 3),
      rx.bufferTime(50, scheduler),
      rx.scan((sum, values) => sum + values.length, 0),
    )
    .subscribe((sum) => timed.push([scheduler.frame, sum]));
  scheduler.flush();

  async function* numbers() {
    for (let n = 0; n < 300; n++) yield n;
    throw new Error('dry');
  }
  const grouped = rx.defer(numbers).pipe(
    rx.retry(1),
    rx.catchError((error) => rx.of(error.message.length)),
    rx.groupBy((n) => n % 4),
    rx.mergeMap((group) =>
      group.pipe(
        rx.concatMap(async (n) => n * 2),
        rx.toArray(),
      ),
    ),
    rx.toArray(),
  );
  return [timed, await rx.lastValueFrom(grouped)];
}
