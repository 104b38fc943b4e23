//! The flags that several subcommands share, each group to be flattened into their `Args`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::Once;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use super::meter::Meter;
use crate::engine::{Engine, Options, Pass};
use crate::threads::cores;

/// How records are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Jsonl,
    Csv,
}

#[derive(Args, Clone, Copy, Debug)]
pub(super) struct FormatFlag {
    /// How records are printed
    #[arg(long, value_enum, default_value_t, help_heading = "Output")]
    pub(super) format: Format,
}

#[derive(Args, Clone, Copy, Debug, Default)]
pub(super) struct ThreadsFlag {
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", help_heading = "Resources")]
    #[arg(value_parser = clap::value_parser!(u16).range(..=4096))]
    threads: Option<u16>,
}

impl ThreadsFlag {
    /// The number of threads to use, at least 1.
    pub(super) fn count(self) -> usize {
        match self.threads {
            None | Some(0) => cores(),
            Some(count) => count.into(),
        }
    }
}

#[derive(Args)]
pub(super) struct LongRunFlags {
    /// Call a check undecided after this long, such as 30s, 10m or 2h
    #[arg(long, value_name = "TIME", value_parser = duration, help_heading = "Long runs")]
    pub(super) timeout: Option<Duration>,
    /// Keep results and progress in this folder; the same command again goes on from there
    #[arg(long, value_name = "DIR", help_heading = "Long runs")]
    pub(super) run_dir: Option<PathBuf>,
    /// Only check the arguments, and that the run folder belongs to this job
    #[arg(long, help_heading = "Long runs")]
    pub(super) dry_run: bool,
    #[command(flatten)]
    pub(super) progress: ProgressFlag,
}

#[derive(Args, Clone, Copy, Debug, Default)]
pub(super) struct ProgressFlag {
    /// Print a line of progress on standard error this often, for logs [default: 10s]
    #[arg(long, value_name = "TIME", help_heading = "Long runs", value_parser = duration)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "10s")]
    progress: Option<Duration>,
}

impl ProgressFlag {
    /// Lines if they were asked for, else a bar if standard error is a terminal.
    pub(super) fn meter(self) -> Arc<Meter> {
        Meter::new(self.progress)
    }
}

const ENGINES: &[(&str, Engine)] =
    &[("jit", Engine::Jit), ("interpreter", Engine::Interpreter), ("reference", Engine::Reference)];

#[derive(Args, Clone, Debug)]
pub(super) struct EngineFlags {
    /// What evaluates the law
    #[arg(long, default_value = "jit", value_parser = one_of(ENGINES.iter().copied()), help_heading = "Engine")]
    engine: Engine,
    /// Leave out these speed-ups; none changes a verdict
    #[arg(long, value_name = "PASS,...", value_delimiter = ',', help_heading = "Engine")]
    #[arg(value_parser = one_of(Pass::ALL.iter().map(|&pass| (pass.name(), pass))))]
    disable: Vec<Pass>,
    #[command(flatten)]
    pub(super) threads: ThreadsFlag,
    /// The most memory for bound tables and remembered states, such as 500M or 8G
    #[arg(long, value_name = "SIZE", default_value = "1G", help_heading = "Resources")]
    #[arg(value_parser = size)]
    memory: usize,
}

impl EngineFlags {
    pub(super) fn options(&self) -> Options {
        static WARNED: Once = Once::new();
        WARNED.call_once(|| self.engine.obstacle().into_iter().for_each(super::error::warn));
        Options {
            engine: self.engine,
            disabled: self.disable.clone(),
            memory: self.memory,
            threads: self.threads.count(),
        }
    }
}

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl Iterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.collect();
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(move |name| {
        choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or("unknown name")
    })
}

/// A number times the factor of the unit behind it.
fn quantity(text: &str, factor: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].to_ascii_lowercase();
    let value = number.trim().parse::<f64>().ok()? * factor(&unit)?;
    (value >= 0.0).then_some(value)
}

/// Reads a time such as `90`, `1.5s`, `200ms`, `10m`, `2h` or `1d`.
pub(super) fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = quantity(text, |unit| match unit {
        "ms" => Some(1e-3),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        "d" => Some(86400.0),
        _ => None,
    });
    // A century keeps every deadline within what a clock can hold.
    let seconds = seconds.filter(|&seconds| seconds > 0.0).map(|seconds| seconds.min(3e9));
    seconds.map(Duration::from_secs_f64).ok_or("expected a time above 0, such as 30s, 10m or 2h")
}

/// Reads a size such as `4096`, `64K`, `500MB` or `8GiB`. Units are powers of 1,024.
fn size(text: &str) -> Result<usize, &'static str> {
    let bytes = quantity(text, |unit| {
        let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
        let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix)?;
        Some(1024f64.powi(power as i32))
    });
    bytes.map(|bytes| bytes as usize).ok_or("expected a size such as 500M or 8G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_and_sizes_take_units() {
        assert_eq!(duration("1.5"), Ok(Duration::from_millis(1500)));
        assert_eq!(duration("200ms"), Ok(Duration::from_millis(200)));
        assert_eq!(duration("2H"), Ok(Duration::from_secs(7200)));
        assert_eq!(size("1GiB"), Ok(1 << 30));
        assert_eq!(size("0.5 mb"), Ok(1 << 19));
        assert_eq!(size("0"), Ok(0));
        for bad in ["", "-1", "nan", "inf", "3 weeks", "s"] {
            assert!(duration(bad).is_err() && size(bad).is_err(), "{bad}");
        }
    }
}
