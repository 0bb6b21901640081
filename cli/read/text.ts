// From a path to text, however the file was saved.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { causeOf, Refusal } from '../refusal.js';

/** Just under the longest string that Node can hold. */
const MAX_BYTES = 500_000_000;
const TOO_LARGE = `it holds more than ${MAX_BYTES / 1e6} MB, the most that can be read. Record for a shorter time.`;

export async function readText(file: string): Promise<string> {
  const bytes = await readBytes(file);
  return decode(bytes[0] === 0x1f && bytes[1] === 0x8b ? unzip(bytes) : bytes);
}

async function readBytes(file: string): Promise<Buffer> {
  try {
    const found = await stat(file);
    if (found.isDirectory()) throw new Refusal('it is a folder. Name a trace file.');
    if (found.size > MAX_BYTES) throw new Refusal(TOO_LARGE);
    // A pipe tells no size ahead. A file comes in one piece, which spares a copy.
    const chunks: Buffer[] = [];
    let size = 0;
    const stream = createReadStream(file, { highWaterMark: Math.max(found.size, 2 ** 16) });
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > MAX_BYTES) throw new Refusal(TOO_LARGE);
      chunks.push(chunk);
    }
    return chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`${causeOf(error)}.`);
  }
}

function unzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BYTES, chunkSize: 2 ** 20 });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw new Refusal(TOO_LARGE);
    const fault = code === 'Z_BUF_ERROR' ? 'cut off' : 'damaged';
    throw new Refusal(`its gzip data is ${fault}. Copy or record it again.`);
  }
}

function decode(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 4);
  if (start === 'PK\x03\x04') throw new Refusal('it is a zip archive. Unpack it first.');
  const encoding = encodingOf(start);
  try {
    // As a stream, so that a last character which is cut in two is left for JSON to miss.
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
    return text.trim();
  } catch {
    throw new Refusal('it is not text in UTF-8 or UTF-16. If it is a trace, save it as UTF-8.');
  }
}

/** JSON begins with an ASCII character, so a zero byte tells UTF-16 where no mark does. */
function encodingOf(start: string): string {
  if (start.startsWith('\xff\xfe') || start[1] === '\0') return 'utf-16le';
  if (start.startsWith('\xfe\xff') || start[0] === '\0') return 'utf-16be';
  return 'utf-8';
}
