// DevTools knows some of Chromium's own events by name alone. It takes an entry of such a name for
// one of them, and drops it or refuses the whole recording. A space at the end tells them apart.
const CHROMIUM_EVENTS = `AbortPostTaskCallback, ActivateLayerTree, AnimationFrame, AnimationFrame::Presentation,
AuctionWorkletDoneWithProcess, AuctionWorkletRunningInProcess, BeginCommitCompositorFrame,
BeginMainThreadFrame, BeginRemoteFontLoad, CommitLoad, CompositeLayers, CpuProfile, DOMStats,
Decode Image, Decode LazyPixelRef, Draw LazyPixelRef, DrawFrame, EvaluateScript, EventDispatch,
EventTiming, FireAnimationFrame, FireIdleCallback, FrameCommittedInBrowser, FunctionCall,
GPUTask, HandlePostMessage, InteractiveTime, InvalidateLayout, JSSample,
LargestImagePaint::Candidate, LargestTextPaint::Candidate, LayoutImageUnsized,
LayoutInvalidationTracking, LayoutShift, LinkPreconnect, MarkDOMContent, MarkLoad,
MetaCharsetCheck, NeedsBeginFrameChanged, Paint, PaintImage, PaintTimingVisualizer::Viewport,
ParseAuthorStyleSheet, ParseHTML, ParseMetaViewport, PipelineReporter, PrePaint,
PreloadRenderBlockingStatusChange, Profile, ProfileChunk, RasterTask, RemoteFontLoaded,
RenderFrameHostImpl::DidCommitSameDocumentNavigation, RenderFrameImpl::createChildFrame,
RequestIdleCallback, RequestMainThreadFrame, ResourceChangePriority, ResourceFinish,
ResourceMarkAsCached, ResourceReceiveResponse, ResourceReceivedData, ResourceSendRequest,
ResourceWillSendRequest, RunMicrotasks, RunPostTaskCallback, RunTask, SchedulePostMessage,
SchedulePostTaskCallback, ScheduleStyleInvalidationTracking, ScheduleStyleRecalculation,
Screenshot, ScrollLayer, SelectorStats, SetLayerTreeId, SoftNavigationStart,
StyleInvalidatorInvalidationTracking, StyleRecalcInvalidationTracking, SyntheticLayoutShift,
SyntheticLayoutShiftCluster, SyntheticNetworkRequest, SyntheticSoftFirstContentfulPaint,
SyntheticWebSocketConnection, TimeStamp, TimerFire, TimerInstall, TracingSessionIdForWorker,
TracingStartedInBrowser, TracingStartedInPage, UpdateCounters, UpdateLayer, UpdateLayoutTree,
UserTiming::Measure, V8Console::runTask, WebSocketCreate, WebSocketDestroy, WebSocketReceive,
WebSocketReceiveHandshakeResponse, WebSocketSend, WebSocketSendHandshakeRequest,
cc::DisplayItemList:snapshot, cc::LayerTreeHostImpl, commitNavigationEnd, connectEnd,
connectStart, domComplete, domContentLoadedEventEnd, domContentLoadedEventStart, domInteractive,
domLoading, domainLookupEnd, domainLookupStart, fetchStart, firstContentfulPaint, firstPaint,
largestContentfulPaint::Candidate, largestContentfulPaint::CandidateForSoftNavigation,
loadEventEnd, loadEventStart, navigationStart, process_name, redirectEnd, redirectStart,
requestStart, responseEnd, responseStart, secureConnectionStart, thread_name, unloadEventEnd,
unloadEventStart, v8::Debugger::AsyncTaskRun, v8::Debugger::AsyncTaskScheduled, workerStart`;

let reserved: Set<string> | undefined;

/** The name under which DevTools can show an entry. */
export function shownName(name: string): string {
  reserved ??= new Set(CHROMIUM_EVENTS.split(/,\s/));
  return reserved.has(name) || name.endsWith('::UMA') ? `${name} ` : name;
}

/** DevTools keeps tracks in a plain object, and fails on one that is named like its members. */
export function shownTrack(track: string): string {
  return track in Object.prototype ? `${track} ` : track;
}
