//! Which files get compiled, decided from their name and text alone.

use crate::globs::matches_any;
use crate::options::{Auto, Options};
use crate::read::spelling::mentions_tag;

/// The build puts this first in each file of the runtime, which must never trace itself.
const RUNTIME_BANNER: &str = "/* tracemark runtime */";

/// A quick look at the text. False means that parsing the file could find nothing to do.
pub fn may_hold_work(code: &str, options: &Options) -> bool {
    if code.starts_with(RUNTIME_BANNER) {
        return false;
    }
    (options.enabled && options.auto != Auto::Off)
        || mentions_tag(code)
        || code.contains("tracemark")
}

pub fn is_included(name: &str, options: &Options) -> bool {
    let (include, exclude) = (options.include.as_deref(), options.exclude.as_deref());
    // Setting `exclude` for some other reason must not let `auto` loose on every dependency.
    let wants_dependencies = exclude.is_some_and(<[String]>::is_empty)
        || include.is_some_and(|globs| globs.iter().any(|glob| glob.contains("node_modules")));
    let mut folders = name.rsplit('/').skip(1);
    (wants_dependencies || !folders.any(|folder| folder == "node_modules"))
        && include.is_none_or(|globs| matches_any(globs, name))
        && !exclude.is_some_and(|globs| matches_any(globs, name))
}
