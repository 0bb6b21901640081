//! DevTools takes an entry of one of these names for an event of Chromium's own, so the runtime must
//! alter it. The runtime's copy of the list is a tenth of its size, and most programs can go without.

use crate::find::targets::Site;

const RESERVED: &str = "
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
  v8::Debugger::AsyncTaskRun, v8::Debugger::AsyncTaskScheduled, workerStart";

/// `fixedSite` where no call can have a reserved name.
pub fn site_helper(site: &Site) -> &'static str {
    let may_be_reserved = site.annotation.name.as_ref().is_none_or(|name| {
        !name.paths.is_empty()
            || name.text.ends_with("::UMA")
            || RESERVED.contains(&name.text) && RESERVED.split(',').any(|it| it.trim() == name.text)
    });
    if may_be_reserved { "site" } else { "fixedSite" }
}
