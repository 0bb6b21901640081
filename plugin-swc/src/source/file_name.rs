pub struct File {
    /// The name that spans, errors and globs use: relative to the root, with forward slashes.
    pub name: String,
    /// Relative to the host's working folder, as far as that can be told.
    pub from_cwd: Option<String>,
}

impl File {
    pub fn new(filename: Option<&str>, cwd: Option<&str>, root: Option<&str>) -> Self {
        let [filename, cwd, root] =
            [filename, cwd, root].map(|path| path.unwrap_or_default().replace('\\', "/"));
        // SWC calls text that came from no file `<anon>`.
        if filename.is_empty() || filename == "<anon>" {
            let name = "unknown".to_owned();
            let from_cwd = None;
            return Self { name, from_cwd };
        }
        if !is_absolute(&filename) {
            // Turbopack's names start at the workspace, which a relative root leads on from.
            let name = relative(if is_absolute(&root) { "" } else { &root }, &filename);
            let from_cwd = Some(name.clone());
            return Self { name, from_cwd };
        }
        let from_cwd = is_absolute(&cwd).then(|| relative(&cwd, &filename));
        let name = if is_absolute(&root) {
            relative(&root, &filename)
        } else if from_cwd.is_some() {
            relative(&format!("{cwd}/{root}"), &filename)
        } else {
            filename
        };
        Self { name, from_cwd }
    }
}

pub fn extension(name: &str) -> &str {
    name.rsplit_once('.').map_or("", |(_, extension)| extension)
}

pub fn is_typescript(name: &str) -> bool {
    matches!(extension(name), "ts" | "mts" | "cts" | "tsx")
}

// The standard library's paths are those of WASI, whatever system the host runs on.

fn is_absolute(path: &str) -> bool {
    path.starts_with('/') || is_windows(path)
}

fn is_windows(path: &str) -> bool {
    matches!(path.as_bytes(), [_, b':', b'/', ..] | [b'/', b'/', ..])
}

fn segments(path: &str) -> Vec<&str> {
    let mut segments = Vec::new();
    // Windows may put `\\?\` before a drive.
    for segment in path.trim_start_matches("//?/").split('/') {
        match segment {
            "" | "." => {}
            ".." if segments.last().is_some_and(|last| *last != "..") => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    segments
}

fn relative(folder: &str, path: &str) -> String {
    let ignores_case = is_windows(folder);
    let is_same = |a: &str, b: &str| a == b || ignores_case && a.to_lowercase() == b.to_lowercase();
    let (from, to) = (segments(folder), segments(path));
    let pairs = from.iter().zip(&to);
    let shared = pairs.take_while(|(a, b)| is_same(a, b)).count();
    if ignores_case && shared == 0 {
        return path.to_owned();
    }
    let mut steps = vec![".."; from.len() - shared];
    steps.extend(to.iter().skip(shared));
    steps.join("/")
}
