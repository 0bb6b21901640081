// What the Babel plugins of Reanimated and react-native-worklets turn into worklets with no
// directive. They go by these names alone, wherever a name was imported from.
import type { Node } from '@babel/types';
import { isCall, isMember, lastName, unwrap } from '../source/ast.js';

/** An argument that holds worklets. `keys` narrows that to some properties of an object. */
export interface WorkletArgument {
  index: number;
  keys?: string[];
}

const GESTURES =
  'Tap Pan Pinch Rotation Fling LongPress ForceTouch Native Manual Race Simultaneous Exclusive Hover';
const GESTURE_EVENT =
  /^on(Begin|Start|End|Finalize|Update|Change|Touches(Down|Move|Up|Cancelled))$/;
const LAYOUT_CALLBACKS = ['withCallback', 'custom', 'progressAnimation'];
const LAYOUT_ANIMATION =
  /^(Bounce|Fade|Flip|LightSpeed|Pinwheel|Roll|Rotate|Slide|Stretch|Zoom)(In|Out)|^Layout$|Transition$/;

/** No other library has these names. */
export const REANIMATED_NAMES =
  /^(runOnUI|useAnimated(Props|Reaction|ScrollHandler|Style)|useDerivedValue|useFrameCallback)$/;

/** Without one of these in its text, a file has no such worklet. */
export const WORKLET_WORDS =
  /useAnimated|useDerivedValue|useFrameCallback|useHandler|[Ww]orklet|Gesture|with(Timing|Spring|Decay|Repeat|Callback)|On(UI|Runtime)|create(AnimatedPropAdapter|Shareable)|CustomSerializable|\.custom\(|progressAnimation/;

export function workletArguments(callee: Node): WorkletArgument[] {
  const name = lastName(callee) ?? '';
  const at = (...indexes: number[]) => indexes.map((index) => ({ index }));
  switch (name) {
    case 'useAnimatedReaction':
      return at(0, 1);
    case 'withTiming':
      return [...at(2, 3), { index: 1, keys: ['easing'] }];
    case 'withSpring':
      return at(2, 3);
    case 'withDecay':
      return at(1);
    case 'withRepeat':
      return at(3);
    case 'createWorkletRuntime':
      return [...at(1), { index: 0, keys: ['initializer'] }];
    case 'createShareable':
      return [{ index: 2, keys: ['hostDecorator', 'guestDecorator'] }];
    case 'registerCustomSerializable':
      return [{ index: 0, keys: ['determine', 'pack', 'unpack'] }];
  }
  if (/^(run|schedule)OnRuntime/.test(name)) return at(1);
  const takesOneFirst =
    REANIMATED_NAMES.test(name) ||
    /^(runOnUI(Sync|Async)|scheduleOnUI|executeOnUIRuntimeSync|createAnimatedPropAdapter)$/.test(
      name,
    ) ||
    /^use(AnimatedGestureHandler|WorkletCallback|Handler)$/.test(name) ||
    isGesture(/^use(\w+)Gesture$/.exec(name)?.[1]) ||
    isBuilderCallback(name, callee);
  return takesOneFirst ? at(0) : [];
}

/** A class or object with one of these fields is copied whole. */
export function isWorkletMarker(key: string | undefined): boolean {
  return key === '__workletClass' || key === '__workletContextObject';
}

/** `['a', 'b', 'c']` for `a.b().c` and `new a().b().c`. */
function namesIn(chain: Node): string[] {
  const node = unwrap(chain);
  if (isCall(node)) return namesIn(node.callee);
  return [...(isMember(node) ? namesIn(node.object) : []), lastName(node) ?? ''];
}

function isBuilderCallback(name: string, callee: Node): boolean {
  const isEvent = GESTURE_EVENT.test(name);
  if (!isEvent && !LAYOUT_CALLBACKS.includes(name)) return false;
  const [first = '', second] = namesIn(callee);
  return isEvent ? first === 'Gesture' && isGesture(second) : LAYOUT_ANIMATION.test(first);
}

function isGesture(name: string | undefined): boolean {
  return GESTURES.split(' ').includes(name ?? '');
}
