// DevTools takes an entry of one of these names for an event of Chromium's own, so the runtime must
// alter it. The runtime's copy of the list is a tenth of its size, and most programs can go without.
import type { Site } from '../find/targets.js';

const RESERVED = new Set(
  `
  AbortPostTaskCallback, ActivateLayerTree, AnimationFrame, AnimationFrame::Presentation,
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
  connectStart, domComplete, domContentLoadedEventEnd, domContentLoadedEventStart,
  domInteractive, domLoading, domainLookupEnd, domainLookupStart, fetchStart,
  firstContentfulPaint, firstPaint, largestContentfulPaint::Candidate,
  largestContentfulPaint::CandidateForSoftNavigation, loadEventEnd, loadEventStart,
  navigationStart, process_name, redirectEnd, redirectStart, requestStart, responseEnd,
  responseStart, secureConnectionStart, thread_name, unloadEventEnd, unloadEventStart,
  v8::Debugger::AsyncTaskRun, v8::Debugger::AsyncTaskScheduled, workerStart`
    .trim()
    .split(/,\s+/),
);

/** `fixedSite` where no call can have a reserved name. */
export function siteHelper({ name }: Site): 'site' | 'fixedSite' {
  const mayBeReserved = name.paths.length || RESERVED.has(name.text) || name.text.endsWith('::UMA');
  return mayBeReserved ? 'site' : 'fixedSite';
}
