import { FORMAT_VERSION } from '../../runtime/trace-file/record.js';
import { NoTrace, Refusal } from '../refusal.js';
import type { Results } from '../results.js';
import { devtoolsSpans } from './devtools-spans.js';
import { fieldsOf, isAmount, parseJson } from './json.js';
import { readMetadata } from './metadata.js';
import { recordedSpans } from './recorded-spans.js';
import { summarise, type ReadSpan } from './summarise.js';
import { readText } from './text.js';

/** Reads a file of `run` or `record()`, or a DevTools recording. */
export async function readTrace(file: string): Promise<Results> {
  try {
    return interpret(parseJson((await readText(file)).trim()));
  } catch (error) {
    if (error instanceof Refusal) error.message = `Cannot read ${file}: ${error.message}`;
    throw error;
  }
}

function interpret(json: unknown): Results {
  const metadata = fieldsOf(fieldsOf(json).metadata);
  if (metadata.source === 'tracemark' && metadata.formatVersion !== undefined) {
    const version = metadata.formatVersion;
    if (isAmount(version) && version > FORMAT_VERSION) {
      throw new Refusal(
        `it has format ${version}, and this tracemark reads up to ${FORMAT_VERSION}. Update tracemark.`,
      );
    }
    return readMetadata(metadata);
  }

  const events = Array.isArray(json) ? json : fieldsOf(json).traceEvents;
  if (!Array.isArray(events)) {
    throw new NoTrace('it is JSON but no trace, as it has no "traceEvents".');
  }
  // DevTools keeps the events of a file that it saves again, but may write metadata of its own.
  const recorded = recordedSpans(events);
  if (recorded.length || metadata.source === 'tracemark') {
    if (isAmount(metadata.spans) && metadata.spans !== recorded.length) {
      throw new Refusal(
        `it is damaged: it should hold ${metadata.spans} spans, and holds ${recorded.length}. Record it again.`,
      );
    }
    return fromSpans('spans', recorded, isAmount(metadata.dropped) ? metadata.dropped : 0);
  }
  const drawn = devtoolsSpans(events);
  if (drawn.length) return fromSpans('devtools', drawn, 0);
  const Kind = events.some((event) => 'ph' in fieldsOf(event)) ? Refusal : NoTrace;
  throw new Kind('it holds no entries of tracemark. Record while traced code runs.');
}

function fromSpans(basis: Results['basis'], spans: ReadSpan[], dropped: number): Results {
  const facts = { isOfRun: false, requests: [], unfinished: [], incomplete: [] };
  return { basis, ...summarise(spans), spans: spans.length, dropped, ...facts };
}
