//! Progress on standard error: a bar on a terminal, or plain lines for a log.
//!
//! A meter has no thread and shows nothing in its first half second, so short runs pay nothing.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};

use crate::threads::lock;

const BAR_DELAY: Duration = Duration::from_millis(500);
const BAR_PERIOD: Duration = Duration::from_millis(100);
const BAR_STEPS: u64 = 1000;

/// How far a piece of work has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Status<'a> {
    /// What is counted, such as `lattices`. Another noun starts another piece of work.
    pub(crate) noun: &'a str,
    pub(crate) count: u64,
    /// The finished share of the work, from 0 to 1, where it is known.
    pub(crate) fraction: Option<f64>,
}

/// Shows progress with a rate and an estimate. Any thread may update it, as often as it likes.
#[derive(Debug)]
pub(crate) struct Meter {
    lines_every: Option<Duration>,
    visible: bool,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    due: Instant,
    bar: Option<ProgressBar>,
    origin: Option<Origin>,
    remark: Option<String>,
}

/// The first status of a piece of work. Rates count from here, since a run may be a resumed one.
#[derive(Debug)]
struct Origin {
    noun: String,
    time: Instant,
    count: u64,
    fraction: f64,
}

impl Meter {
    /// Prints a line at each interval if there is one, else a bar if standard error is a terminal.
    pub(crate) fn new(lines_every: Option<Duration>) -> Self {
        let due = Instant::now() + lines_every.unwrap_or(BAR_DELAY);
        let visible = lines_every.is_some() || io::stderr().is_terminal();
        Self {
            lines_every,
            visible,
            state: Mutex::new(State { due, bar: None, origin: None, remark: None }),
        }
    }

    /// Whether anybody will see it, for callers that must work for their estimate.
    pub(crate) fn is_visible(&self) -> bool {
        self.visible
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// Adds some words to the next update.
    pub(crate) fn remark(&self, remark: String) {
        self.state().remark = Some(remark).filter(|_| self.visible);
    }

    pub(crate) fn update(&self, status: Status<'_>) {
        if !self.visible {
            return;
        }
        let (now, state) = (Instant::now(), &mut *self.state());
        state.origin.take_if(|origin| origin.noun != status.noun || origin.count > status.count);
        let origin = state.origin.get_or_insert_with(|| Origin {
            noun: status.noun.to_owned(),
            time: now,
            count: status.count,
            fraction: status.fraction.unwrap_or(0.0),
        });
        let remark = state.remark.take();
        if now < state.due {
            return;
        }
        state.due = now + self.lines_every.unwrap_or(BAR_PERIOD);
        let mut text = origin.describe(status, now);
        text.extend(remark.map(|remark| format!("; {remark}")));
        if self.lines_every.is_some() {
            // A log that can't be written is no reason to lose the run.
            let _ = io::stderr().write_all(format!("progress: {text}\n").as_bytes());
            return;
        }
        let bar = state.bar.get_or_insert_with(|| ProgressBar::new(BAR_STEPS));
        let template = match status.fraction {
            Some(_) => "{bar:20} {wide_msg}",
            None => "{spinner} {wide_msg}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style);
        }
        bar.set_message(text);
        bar.set_position((status.fraction.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
    }

    /// Takes the bar off the terminal, for other output. A later update brings it back.
    pub(crate) fn clear(&self) {
        if let Some(bar) = self.visible.then(|| self.state().bar.take()).flatten() {
            bar.finish_and_clear();
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.clear();
    }
}

impl Origin {
    fn describe(&self, status: Status<'_>, now: Instant) -> String {
        let seconds = (now - self.time).as_secs_f64();
        let mut text = format!("{} {}", HumanCount(status.count), status.noun);
        match (status.count - self.count) as f64 / seconds {
            rate if !rate.is_finite() => {}
            rate if rate < 10.0 => text += &format!(", {rate:.2}/s"),
            rate => text += &format!(", {}/s", HumanCount(rate as u64)),
        }
        if let Some(fraction) = status.fraction {
            text += &format!(", {:.1}%", 100.0 * fraction);
            let left = seconds * (1.0 - fraction) / (fraction - self.fraction);
            if let Ok(left) = Duration::try_from_secs_f64(left) {
                text += &format!(", about {} left", HumanDuration(left));
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resumed_run_is_estimated_from_its_own_work() {
        let time = Instant::now();
        let origin = Origin { noun: "lattices".into(), time, count: 50_000, fraction: 0.5 };
        let status = Status { noun: "lattices", count: 75_000, fraction: Some(0.75) };
        assert_eq!(
            origin.describe(status, time + Duration::from_secs(20)),
            "75,000 lattices, 1,250/s, 75.0%, about 20 seconds left"
        );
    }
}
