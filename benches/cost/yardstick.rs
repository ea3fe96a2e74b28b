//! Timing that survives a machine whose speed drifts.
//!
//! Criterion's iterations run in short slices, with a burst of multiplications on either side. The
//! ratio of a slice to its bursts is free of any drift that is slower than they are.

use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};

/// The length of a slice, unless one iteration takes longer.
const SLICE: Duration = Duration::from_micros(200);
/// With fewer slices, as under `--test` or a filter, there is no result.
const LEAST_SLICES: usize = 10;

/// Runs an operation so many times.
pub type Repeat<'a> = &'a dyn Fn(u64);

/// One of criterion's groups, whose benchmarks are measured in multiplications.
pub struct Yardstick<'a> {
    group: BenchmarkGroup<'a, WallTime>,
    multiply: Repeat<'a>,
    /// The nanoseconds of one M, in every burst so far.
    bursts: Vec<f64>,
}

impl<'a> Yardstick<'a> {
    pub fn new(criterion: &'a mut Criterion, name: &str, multiply: Repeat<'a>) -> Self {
        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        Self { group, multiply, bursts: Vec::new() }
    }

    pub fn set_measurement_time(&mut self, time: Duration) {
        self.group.measurement_time(time);
    }

    /// The median time of one iteration, in M.
    pub fn measure(&mut self, name: &str, subject: Repeat) -> Option<f64> {
        let Self { group, multiply, bursts } = self;
        let mut ratios = Vec::new();
        let mut sizes = None;
        group.bench_function(name, |bencher| {
            let (slice, burst) = *sizes.get_or_insert_with(|| {
                let slice = iterations_in(SLICE, subject);
                (slice, iterations_in(best_time(subject, slice) / 8, multiply))
            });
            bencher.iter_custom(|iterations| {
                let mut before = each(time(multiply, burst), burst);
                let mut total = Duration::ZERO;
                for done in (0..iterations).step_by(slice as usize) {
                    let count = slice.min(iterations - done);
                    let elapsed = time(subject, count);
                    let after = each(time(multiply, burst), burst);
                    ratios.push(each(elapsed, count) / before.midpoint(after));
                    bursts.push(after);
                    (before, total) = (after, total + elapsed);
                }
                total
            });
        });
        (ratios.len() >= LEAST_SLICES).then(|| median(&mut ratios))
    }

    /// The median nanoseconds of one M over the whole group.
    pub fn finish(mut self) -> Option<f64> {
        self.group.finish();
        (self.bursts.len() >= LEAST_SLICES).then(|| median(&mut self.bursts))
    }
}

fn time(operation: Repeat, count: u64) -> Duration {
    let start = Instant::now();
    operation(count);
    start.elapsed()
}

fn each(elapsed: Duration, count: u64) -> f64 {
    elapsed.as_secs_f64() * 1e9 / count as f64
}

/// The best of three tries, since one may be interrupted.
fn best_time(operation: Repeat, count: u64) -> Duration {
    (0..3).map(|_| time(operation, count)).fold(Duration::MAX, Duration::min)
}

/// The least power of two that fills `duration`.
fn iterations_in(duration: Duration, operation: Repeat) -> u64 {
    let mut count = 1;
    while best_time(operation, count) < duration {
        count *= 2;
    }
    count
}

fn median(values: &mut [f64]) -> f64 {
    *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
}
