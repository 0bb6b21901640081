//! What the Babel plugins of Reanimated and react-native-worklets turn into worklets with no
//! directive. They go by these names alone, wherever a name was imported from.

use swc_core::ecma::ast::Expr;

use crate::source::ast::{Call, as_member, last_name, unwrap};

/// The index of an argument that holds worklets. Keys narrow that to some properties of an object.
pub type WorkletArgument = (usize, &'static [&'static str]);

const GESTURES: &str = "Tap Pan Pinch Rotation Fling LongPress ForceTouch Native Manual Race Simultaneous Exclusive Hover";
const GESTURE_EVENTS: &str = "onBegin onStart onEnd onFinalize onUpdate onChange onTouchesDown onTouchesMove onTouchesUp onTouchesCancelled";
const LAYOUT_CALLBACKS: &str = "withCallback custom progressAnimation";
const LAYOUT_ANIMATIONS: &str =
    "Bounce Fade Flip LightSpeed Pinwheel Roll Rotate Slide Stretch Zoom";
const REANIMATED_NAMES: &str = "runOnUI useAnimatedProps useAnimatedReaction useAnimatedScrollHandler useAnimatedStyle useDerivedValue useFrameCallback";
const OTHERS_THAT_TAKE_ONE_FIRST: &str = "runOnUISync runOnUIAsync scheduleOnUI executeOnUIRuntimeSync createAnimatedPropAdapter useAnimatedGestureHandler useWorkletCallback useHandler";

/// Without one of these in its text, a file has no such worklet.
pub const WORKLET_WORDS: &str = "useAnimated useDerivedValue useFrameCallback useHandler orklet Gesture withTiming withSpring withDecay withRepeat withCallback OnUI OnRuntime createAnimatedPropAdapter createShareable CustomSerializable .custom( progressAnimation";

/// No other library has these names.
pub fn is_reanimated_name(name: &str) -> bool {
    is_among(name, REANIMATED_NAMES)
}

pub fn worklet_arguments(callee: &Expr) -> &'static [WorkletArgument] {
    let name = last_name(callee).unwrap_or_default();
    let gesture = name
        .strip_prefix("use")
        .and_then(|it| it.strip_suffix("Gesture"));
    match name {
        "useAnimatedReaction" => &[(0, &[]), (1, &[])],
        "withTiming" => &[(2, &[]), (3, &[]), (1, &["easing"])],
        "withSpring" => &[(2, &[]), (3, &[])],
        "withDecay" => &[(1, &[])],
        "withRepeat" => &[(3, &[])],
        "createWorkletRuntime" => &[(1, &[]), (0, &["initializer"])],
        "createShareable" => &[(2, &["hostDecorator", "guestDecorator"])],
        "registerCustomSerializable" => &[(0, &["determine", "pack", "unpack"])],
        _ if name.starts_with("runOnRuntime") || name.starts_with("scheduleOnRuntime") => {
            &[(1, &[])]
        }
        _ if is_reanimated_name(name)
            || is_among(name, OTHERS_THAT_TAKE_ONE_FIRST)
            || gesture.is_some_and(|it| is_among(it, GESTURES))
            || is_builder_callback(name, callee) =>
        {
            &[(0, &[])]
        }
        _ => &[],
    }
}

/// A class or object with one of these fields is copied whole.
pub fn is_worklet_marker(key: &str) -> bool {
    matches!(key, "__workletClass" | "__workletContextObject")
}

/// `["a", "b", "c"]` for `a.b().c` and `new a().b().c`.
fn names_in(chain: &Expr) -> Vec<&str> {
    if let Some(call) = Call::of(unwrap(chain)) {
        return call.callee.map(names_in).unwrap_or_default();
    }
    let mut names = as_member(chain)
        .map(|it| names_in(&it.obj))
        .unwrap_or_default();
    names.push(last_name(chain).unwrap_or_default());
    names
}

fn is_builder_callback(name: &str, callee: &Expr) -> bool {
    if is_among(name, GESTURE_EVENTS) {
        return matches!(names_in(callee).as_slice(), ["Gesture", kind, ..] if is_among(kind, GESTURES));
    }
    is_among(name, LAYOUT_CALLBACKS)
        && names_in(callee)
            .first()
            .is_some_and(|it| is_layout_animation(it))
}

fn is_layout_animation(name: &str) -> bool {
    let direction = LAYOUT_ANIMATIONS
        .split(' ')
        .find_map(|kind| name.strip_prefix(kind));
    direction.is_some_and(|it| it.starts_with("In") || it.starts_with("Out"))
        || name == "Layout"
        || name.ends_with("Transition")
}

fn is_among(name: &str, list: &str) -> bool {
    list.split(' ').any(|it| it == name)
}
