// Reads a trace from stdin with DevTools' own parser and prints what the Performance panel would
// show of it. It is a program of its own because jest cannot load an ES module.
import { json } from 'node:stream/consumers';
import { analyzeEvents } from '@paulirish/trace_engine/analyze-trace.mjs';

const { traceEvents } = await json(process.stdin);
const { Meta, ExtensionTraceData, UserTimings } = (await analyzeEvents(traceEvents)).parsedTrace
  .data;

const toEntry = ({ name, ts, dur = 0, devtoolsObj }) => ({
  name,
  start: ts / 1000,
  duration: dur / 1000,
  color: devtoolsObj?.color,
  tooltip: devtoolsObj?.tooltipText,
  props: devtoolsObj?.properties && Object.fromEntries(devtoolsObj.properties),
});

const tracks = ExtensionTraceData.extensionTrackData.flatMap((group) =>
  Object.entries(group.entriesByTrack).map(([track, entries]) => ({
    group: group.isTrackGroup ? group.name : undefined,
    track,
    entries: entries.map(toEntry),
  })),
);

console.log(
  JSON.stringify({
    // The panel draws no custom track for a trace that it takes as generic.
    tracks: Meta.traceIsGeneric ? [] : tracks,
    markers: ExtensionTraceData.extensionMarkers.map(toEntry),
    timeStamps: UserTimings.timestampEvents.flatMap(({ args: { data } }) =>
      data.track ? [] : [data.message],
    ),
  }),
);
