//! Brings the clips of one sample rate to the output's, or trims a whole mix to a clock.

use std::collections::VecDeque;

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Adjustable, Async, FixedAsync, Resampler, SincInterpolationParameters, WindowFunction};

const CHUNK: usize = 256;
/// No trim is greater than this factor.
const MOST_TRIM: f64 = 1.02;

pub struct Bus {
    resampler: Async<f32>,
    /// The number of outputs.
    width: usize,
    next_input: i64,
    input: Vec<f32>,
    output: Vec<f32>,
    /// Output from before the bus's first wanted sample, still to be thrown away.
    surplus: usize,
    ready: VecDeque<f32>,
}

impl Bus {
    /// The bus's first output is the output's sample `first`.
    pub fn new(from: u32, to: u32, width: usize, first: i64) -> Bus {
        // The resampler starts where the samples of both rates coincide, so its phase does not depend on `first`.
        let period =
            (1..=i64::from(to)).find(|samples| samples * i64::from(from) % i64::from(to) == 0).unwrap_or(1);
        let start = first - first % period;
        let taps = 128 * from.div_ceil(to).min(8) as usize;
        let filter = SincInterpolationParameters::new(taps, WindowFunction::BlackmanHarris2);
        let resampler = Async::new_sinc(
            f64::from(to) / f64::from(from),
            MOST_TRIM,
            &filter,
            CHUNK,
            width,
            FixedAsync::Output,
        )
        .expect("sample rates are positive");
        // The first sample that rubato gives lies one period after its start.
        let surplus =
            (first - start) as usize + (taps as f64 * resampler.resample_ratio() / 2.0).round() as usize - 1;
        let next_input = start * i64::from(from) / i64::from(to);
        let output = vec![0.0; CHUNK * width];
        Bus { resampler, width, next_input, input: Vec::new(), output, surplus, ready: VecDeque::new() }
    }

    /// Has the input taken at `trim` times its rate. The wave runs on unbroken, so there is no click.
    pub fn trim(&mut self, trim: f64) {
        self.resampler.set_resample_ratio_relative(1.0 / trim, false).expect("a trim is slight");
    }

    /// Adds its next samples to `out`. `gather` adds the input from a given sample on to silence.
    pub fn add(&mut self, out: &mut [f32], mut gather: impl FnMut(i64, &mut [f32])) {
        while self.ready.len() < out.len() {
            let count = self.resampler.input_frames_next();
            self.input.clear();
            self.input.resize(count * self.width, 0.0);
            gather(self.next_input, &mut self.input);
            self.next_input += count as i64;

            let source = InterleavedSlice::new(&self.input, self.width, count).expect("the input is whole");
            let mut sink =
                InterleavedSlice::new_mut(&mut self.output, self.width, CHUNK).expect("the output is whole");
            let processed = self.resampler.process_into_buffer(&source, &mut sink, None);
            processed.expect("both have the size asked for");
            let skipped = self.surplus.min(CHUNK);
            self.surplus -= skipped;
            self.ready.extend(&self.output[skipped * self.width..]);
        }
        let count = out.len();
        out.iter_mut().zip(self.ready.drain(..count)).for_each(|(sum, sample)| *sum += sample);
    }
}
