//! Times two sides of the same work in turns.

use std::hint::black_box;
use std::time::Instant;

pub const ROUNDS: usize = 21;
/// Each side repeats its work for about this long in a round.
const ROUND_SECONDS: f64 = 0.02;

/// CPU time of this process and the children it has waited for, which other programs' load does not stretch.
fn cpu_seconds() -> f64 {
    let mut own = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // Both calls only fill in the structs.
    let children = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut own);
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        [usage.ru_utime, usage.ru_stime]
    };
    own.tv_sec as f64
        + own.tv_nsec as f64 * 1e-9
        + children.iter().map(|time| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6).sum::<f64>()
}

#[derive(Clone, Copy)]
pub enum Clock {
    Cpu,
    /// What a user waits. It is the measure for work that uses several cores.
    Wall,
}

impl Clock {
    fn seconds<T>(self, repeats: usize, work: &mut impl FnMut() -> T) -> f64 {
        let wall_start = Instant::now();
        let cpu_start = cpu_seconds();
        (0..repeats).for_each(|_| drop(black_box(work())));
        let total = match self {
            Self::Cpu => cpu_seconds() - cpu_start,
            Self::Wall => wall_start.elapsed().as_secs_f64(),
        };
        total / repeats as f64
    }
}

pub fn seconds<T>(repeats: usize, work: &mut impl FnMut() -> T) -> f64 {
    Clock::Cpu.seconds(repeats, work)
}

/// Does the work once, and gives its result and its CPU seconds.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = cpu_seconds();
    let result = black_box(work());
    (result, cpu_seconds() - start)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// What both sides have when the clock starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    /// No font is open, and nothing is cached.
    Cold,
    /// The font is open, and has drawn other text.
    Warm,
}

/// The outcome of a race.
pub struct Race {
    /// Our speed over theirs: the median of the rounds.
    pub ratio: f64,
    /// The median seconds that each side's work took, ours first.
    pub seconds: [f64; 2],
}

impl Race {
    pub fn run<A, B>(ours: impl FnMut() -> A, theirs: impl FnMut() -> B) -> Self {
        Self::run_by(Clock::Cpu, ours, theirs)
    }

    pub fn run_by<A, B>(clock: Clock, mut ours: impl FnMut() -> A, mut theirs: impl FnMut() -> B) -> Self {
        // The first run of each warms up, and the second tells how often to repeat.
        let repeats = |_: f64, warm: f64| (ROUND_SECONDS / warm.max(1e-7)).ceil() as usize;
        let our_repeats = repeats(clock.seconds(1, &mut ours), clock.seconds(1, &mut ours));
        let their_repeats = repeats(clock.seconds(1, &mut theirs), clock.seconds(1, &mut theirs));
        let rounds: Vec<[f64; 2]> = (0..ROUNDS)
            .map(|_| [clock.seconds(our_repeats, &mut ours), clock.seconds(their_repeats, &mut theirs)])
            .collect();
        Self::of_rounds(&rounds)
    }

    /// For work that times itself. Each round has the seconds of both sides, ours first.
    pub fn of_rounds(rounds: &[[f64; 2]]) -> Self {
        Self {
            ratio: median(rounds.iter().map(|[ours, theirs]| theirs / ours).collect()),
            seconds: [0, 1].map(|side| median(rounds.iter().map(|round| round[side]).collect())),
        }
    }

    /// Prints the figure, and the time for each of the work's `items`.
    pub fn report(&self, name: &str, peer: &str, items: usize) {
        println!("{}", self.line(name, peer, items));
    }

    /// What [`report`](Self::report) prints, for a figure that has more to say.
    pub fn line(&self, name: &str, peer: &str, items: usize) -> String {
        let [ours, theirs] = self.seconds.map(|seconds| seconds * 1e6 / items as f64);
        format!("{name} {:.2} times the speed of {peer}: {ours:.2} us against {theirs:.2} us", self.ratio)
    }
}
