use serde_json::Value;

use crate::source::problems::Problem;
use crate::source::strings::is_longer_than;

pub const MAX_NAME_LENGTH: usize = 200;
pub const COLORS: [&str; 10] = [
    "primary",
    "primary-light",
    "primary-dark",
    "secondary",
    "secondary-light",
    "secondary-dark",
    "tertiary",
    "tertiary-light",
    "tertiary-dark",
    "error",
];

const KEYS: [&str; 7] = [
    "enabled", "auto", "throttle", "defaults", "include", "exclude", "root",
];
const DEFAULT_KEYS: [&str; 6] = [
    "defaults.await",
    "defaults.min",
    "defaults.sample",
    "defaults.track",
    "defaults.group",
    "defaults.color",
];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Auto {
    #[default]
    Off,
    Components,
    Named,
    All,
}

/// Options for every site. Any annotation beats them.
#[derive(Default)]
pub struct Defaults {
    pub awaits: Option<bool>,
    pub min: Option<f64>,
    pub sample: Option<f64>,
    pub track: Option<String>,
    pub group: Option<String>,
    pub color: Option<String>,
}

#[derive(Default)]
pub struct Options {
    pub enabled: bool,
    pub auto: Auto,
    pub throttle: bool,
    pub defaults: Defaults,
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
        let mut throttle = None;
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
                        Some("named") => Auto::Named,
                        Some("all") => Auto::All,
                        _ => return Err(expected(r#""off", "components", "named" or "all""#)),
                    }
                }
                "throttle" => throttle = Some(value.as_bool().ok_or(expected("true or false"))?),
                "defaults" => {
                    for (key, value) in value.as_object().ok_or(expected("an object"))? {
                        options.defaults.set(key, value)?;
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
        options.throttle = throttle.unwrap_or(options.auto == Auto::Named);
        Ok(options)
    }
}

impl Defaults {
    fn set(&mut self, key: &str, value: &Value) -> Result<(), Problem> {
        let path = format!("defaults.{key}");
        let expected = |what| Problem::BadPluginOption(path.clone(), what, &DEFAULT_KEYS);
        let number = |max, what| {
            value
                .as_f64()
                .filter(|it| (0.0..=max).contains(it))
                .ok_or(expected(what))
        };
        let name = || {
            text_of(value)
                .filter(|it| !is_longer_than(it, MAX_NAME_LENGTH))
                .ok_or(expected("text of at most 200 characters"))
        };
        match key {
            "await" => self.awaits = Some(value.as_bool().ok_or(expected("true or false"))?),
            "min" => self.min = Some(number(f64::MAX, "a number of milliseconds")?),
            "sample" => self.sample = Some(number(1.0, "a number from 0 to 1")?),
            "track" => self.track = Some(name()?),
            "group" => self.group = Some(name()?),
            "color" => {
                let color = text_of(value).filter(|it| COLORS.contains(&it.as_str()));
                self.color =
                    Some(color.ok_or(expected(r#"a DevTools colour, such as "secondary""#))?);
            }
            _ => return Err(Problem::UnknownPluginOption(path, &DEFAULT_KEYS)),
        }
        Ok(())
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
