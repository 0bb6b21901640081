// From a path to text, however the file was saved.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { causeOf, NoTrace, Refusal } from '../refusal.js';

interface Limit {
  bytes: number;
  advice: string;
}

/** Just under the longest string that Node can hold. */
const LIMIT_OF_TRACES: Limit = { bytes: 500_000_000, advice: 'Record for a shorter time.' };

const tooLarge = ({ bytes, advice }: Limit) =>
  new Refusal(`it holds more than ${bytes / 1e6} MB, the most that can be read. ${advice}`);

export async function readText(file: string, limit = LIMIT_OF_TRACES): Promise<string> {
  const bytes = await readBytes(file, limit);
  return decode(bytes[0] === 0x1f && bytes[1] === 0x8b ? unzip(bytes, limit) : bytes);
}

async function readBytes(file: string, limit: Limit): Promise<Buffer> {
  try {
    const found = await stat(file);
    if (found.isDirectory()) throw new Refusal('it is a folder. Name a file.');
    if (found.size > limit.bytes) throw tooLarge(limit);
    // A pipe tells no size ahead. A file comes in one piece, which spares a copy.
    const chunks: Buffer[] = [];
    let size = 0;
    const stream = createReadStream(file, { highWaterMark: Math.max(found.size, 2 ** 16) });
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > limit.bytes) throw tooLarge(limit);
      chunks.push(chunk);
    }
    return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`${causeOf(error)}.`);
  }
}

function unzip(bytes: Buffer, limit: Limit): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: limit.bytes, chunkSize: 2 ** 20 });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit);
    const fault = code === 'Z_BUF_ERROR' ? 'cut off' : 'damaged';
    throw new Refusal(`its gzip data is ${fault}. Copy or record it again.`);
  }
}

function decode(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 4);
  if (start === 'PK\x03\x04') throw new NoTrace('it is a zip archive. Unpack it first.');
  const encoding = encodingOf(start);
  try {
    // As a stream, so that a last character which is cut in two is left for JSON to miss.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
  } catch {
    const Kind = bytes.includes('"traceEvents"') ? Refusal : NoTrace;
    throw new Kind('it is not text in UTF-8 or UTF-16: save it as UTF-8.');
  }
}

/** JSON begins with an ASCII character, so a zero byte tells UTF-16 where no mark does. */
function encodingOf(start: string): string {
  if (start.startsWith('\xff\xfe') || start[1] === '\0') return 'utf-16le';
  if (start.startsWith('\xfe\xff') || start[0] === '\0') return 'utf-16be';
  return 'utf-8';
}
