use serde_json::Value;

use crate::source::problems::Problem;

const KEYS: [&str; 5] = ["enabled", "auto", "include", "exclude", "root"];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Auto {
    #[default]
    Off,
    Components,
    All,
}

#[derive(Default)]
pub struct Options {
    pub enabled: bool,
    pub auto: Auto,
    pub include: Option<Vec<String>>,
    pub exclude: Option<Vec<String>>,
    pub root: Option<String>,
}

impl Options {
    /// Fails on the first unknown or mistyped option.
    pub fn read(json: Option<&str>, env: Option<&str>) -> Result<Self, Problem> {
        let Ok(Value::Object(given)) = serde_json::from_str(json.unwrap_or("{}")) else {
            return Err(Problem::OptionsNotAnObject(&KEYS));
        };
        let mut options = Self {
            enabled: env != Some("production"),
            ..Self::default()
        };
        for (key, value) in &given {
            let expected = |what| Problem::BadPluginOption(key.clone(), what, &KEYS);
            let globs = || {
                globs_of(value).ok_or(expected("a glob or an array of globs, with no leading `!`"))
            };
            match key.as_str() {
                "enabled" => options.enabled = value.as_bool().ok_or(expected("true or false"))?,
                "auto" => {
                    options.auto = match value.as_str() {
                        Some("off") => Auto::Off,
                        Some("components") => Auto::Components,
                        Some("all") => Auto::All,
                        _ => return Err(expected(r#""off", "components" or "all""#)),
                    }
                }
                "include" => options.include = Some(globs()?),
                "exclude" => options.exclude = Some(globs()?),
                "root" => {
                    options.root = Some(text_of(value).ok_or(expected("the path of a folder"))?);
                }
                _ => return Err(Problem::UnknownPluginOption(key.clone(), &KEYS)),
            }
        }
        Ok(options)
    }
}

fn text_of(value: &Value) -> Option<String> {
    let text = value.as_str()?;
    (!text.is_empty()).then(|| text.to_owned())
}

fn globs_of(value: &Value) -> Option<Vec<String>> {
    let glob_of = |value| text_of(value).filter(|glob| !glob.starts_with('!'));
    match value {
        Value::Array(items) => items.iter().map(glob_of).collect(),
        _ => Some(vec![glob_of(value)?]),
    }
}
