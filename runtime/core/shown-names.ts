// DevTools knows some of Chromium's own events by name alone. It takes an entry of such a name for
// one of them, and drops it or refuses the whole recording. A space at the end tells them apart.
//
// These are their fingerprints, which take a third of the bytes. The names are in
// __tests__/runtime/core/chromium-events.txt, and its tests say what to put here,
// and in the compilers' copies, for a new one.
const CHROMIUM_EVENTS =
  '10tg18mn1e8f2gg52ora2qgk3qx543r34dq94gj64kzl53q358up5qdy5ryg60xa61k06aut6cmt6po978q17k8c8bsf8sb892l29bez9ev1a96eabqwamp9balbbkxpbleubre9cyikdin6dydoe0dqegdaeyfmf05kf5tqfg07fgy2fif9fqucftk9fyicgtqph9hnhfqahftqhrv5iendiomsj146jf7kjjsrjupdk6p3kb04kh7pkmzyksc8kwfbl4itm2lcm6pfm9h3meswmw2cn2prn7kynd9lnma2nqsxns5qnx98og4yojz1okuhopxuosktov05ozlbpq9qpvdppysvqud1quxiqvw6qzyqr0aordjis25hsocft35ct8c3t8vvti0ktpf9tuqiu1c8u8khufx3ujivuokzupn7urqov4c9v9sgva9mvfaivk1vvn6uvqs5vzvvwl54wv5iwyprxo3eye04yefmygteyo04ys36yxxwz1foz46uzifxzuppzzp5';

let reserved: Set<string> | undefined;

/** The name under which DevTools can show an entry. */
export function shownName(name: string): string {
  reserved ??= new Set(CHROMIUM_EVENTS.match(/..../g));
  return reserved.has(fingerprint(name)) || name.endsWith('::UMA') ? `${name} ` : name;
}

/** Four characters. One other name in 12,000 shares them with an event, and gets the space too. */
export function fingerprint(name: string): string {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = (hash * 131 + name.charCodeAt(at)) % 1_632_947;
  return (hash + 36 ** 3).toString(36);
}

/** DevTools keeps tracks in a plain object, and fails on one that is named like its members. */
export function shownTrack(track: string): string {
  return track in Object.prototype ? `${track} ` : track;
}
