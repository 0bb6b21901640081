/** `user.roles[0]`, as written in a name's `${…}` or in `props`. */
export interface Path {
  at: number;
  root: string;
  /** Property names, `#private` names and indexes. */
  keys: (string | number)[];
}

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*`;
const ROOT = new RegExp(NAME, 'uy');
const KEY = new RegExp(String.raw`\??\.(#?${NAME})|\??\.(\d{1,9})|(?:\?\.)?\[(\d{1,9})\]`, 'uy');

export function parsePath(text: string, at: number): Path | undefined {
  ROOT.lastIndex = 0;
  const root = ROOT.exec(text)?.[0];
  if (root === undefined) return undefined;
  const keys: Path['keys'] = [];
  for (KEY.lastIndex = root.length; KEY.lastIndex < text.length;) {
    const key = KEY.exec(text);
    if (!key) return undefined;
    keys.push(key[1] ?? Number(key[2] ?? key[3]));
  }
  return { at, root, keys };
}
