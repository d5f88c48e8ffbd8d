//! Which output each channel of a clip goes to.

use crate::media::STEREO;
use crate::model::net::StepId;
use crate::show::Show;

struct Route {
    channel: usize,
    output: usize,
    gain: f32,
}

pub(super) struct Routing {
    /// The clip is read in this many channels.
    pub channels: usize,
    /// The mix has this many outputs.
    pub width: usize,
    routes: Vec<Route>,
    /// Stereo goes to stereo as it is.
    is_plain: bool,
}

impl Routing {
    /// The outputs past the mix's `width` start again at the first. Channels that meet on one output share it, so
    /// a mix down is never louder than the clip.
    pub fn of(show: &Show, step: StepId, width: usize) -> Routing {
        let named = show.script.steps[step].body.outputs().map_or(&[0, 1][..], |outputs| &outputs.indices);
        let channels = show.channels_read(step);
        // A mono file is read as two channels that are alike.
        let ends = (0..channels.max(named.len()))
            .map(|index| (index % channels, named[index % named.len()] % width));
        let sharing = |output| ends.clone().filter(|&(_, other)| other == output).count();
        let route = |(channel, output)| Route { channel, output, gain: 1.0 / sharing(output) as f32 };
        let is_plain = width == STEREO && ends.clone().eq([(0, 0), (1, 1)]);
        Routing { channels, width, routes: ends.clone().map(route).collect(), is_plain }
    }

    /// Adds the clip's frames to those of the mix, each at its gain.
    pub fn add(&self, samples: &[f32], gains: impl Iterator<Item = f32>, out: &mut [f32]) {
        if self.is_plain {
            let frames = out.as_chunks_mut().0.iter_mut().zip(samples.as_chunks().0);
            for ((sum, [left, right]), gain) in frames.zip(gains) {
                *sum = [sum[0] + left * gain, sum[1] + right * gain];
            }
            return;
        }
        let frames = out.chunks_exact_mut(self.width).zip(samples.chunks_exact(self.channels));
        for ((sums, frame), gain) in frames.zip(gains) {
            for route in &self.routes {
                sums[route.output] += frame[route.channel] * route.gain * gain;
            }
        }
    }
}
