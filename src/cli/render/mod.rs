//! `mpn render`

#[cfg(feature = "video")]
mod mp4;
mod pdf;
mod png;
mod sheet;
mod subtitles;
mod values;
mod wav;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::failure::{Failure, Outcome};
use super::scenario::{self, Presses, Seed};
use crate::base::file_names::extension;
use crate::base::time::Time;
use crate::media::SubtitleFormat;
use crate::model::net::StepId;
use crate::render::offline::FrameMaker;
use crate::show::scenes::Scene;
use crate::show::{Playthrough, SceneName};
use crate::system::output::Draft;

const EXAMPLES: &str = "\
Examples:
  mpn render show.yaml -o show.mp4
  mpn render show.yaml -o part.mp4 --from 1:00 --to 1:30 --size 640x360
  mpn render show.yaml -o frame.png --at 12.5
  mpn render show.yaml -o sheet.png --sheet
  mpn render show.yaml -o handout.pdf --notes
  mpn render show.yaml -o sound.wav
  mpn render show.yaml -o subtitles.vtt";

/// Write a video, a picture, a handout, the sound or the subtitles to a file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A scenario, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show
    file: PathBuf,
    /// An .mp4, .png, .pdf, .wav, .vtt or .srt file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The time of the picture, for .png [default: 0]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    at: Option<Time>,
    /// The scene of the picture, for .png, by its number from 1 or by a step's id
    #[arg(long, value_name = "N|ID", conflicts_with = "at")]
    scene: Option<SceneName>,
    /// Make the .png a contact sheet, with a picture of each scene
    #[arg(long)]
    sheet: bool,
    /// Put the speaker's notes under each slide of a .pdf
    #[arg(long)]
    notes: bool,
    /// Where to begin, for all but a single .png [default: 0]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    from: Option<Time>,
    /// Where to stop, for all but a single .png [default: the end]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    to: Option<Time>,
    /// In pixels, such as 1920x1080; on a sheet or in a .pdf, of each picture [default: the stage's; in a .pdf, 1920 long]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    size: Option<[u32; 2]>,
    /// Only this one of the scenario's `screens`, for .png and .mp4
    #[arg(long, value_name = "NAME")]
    screen: Option<String>,
    /// Frames a second while the picture moves, for .mp4: 25, 29.97, 30000/1001 [default: 30]
    #[arg(long, value_name = "RATE", value_parser = values::frame_rate)]
    fps: Option<f64>,
    /// Where an .mp4 has its subtitles [default: burn]
    #[arg(long, value_enum, value_name = "HOW")]
    subtitles: Option<SubtitlesInAFilm>,
    #[command(flatten)]
    presses: Presses,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    circumstances: scenario::Circumstances,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum SubtitlesInAFilm {
    /// In the picture
    #[default]
    Burn,
    /// In a track that the viewer can turn on and off
    Track,
    /// Nowhere
    None,
}

#[derive(Clone, Copy, PartialEq)]
enum Product {
    Picture,
    Sheet,
    Handout,
    Sound,
    Subtitles(SubtitleFormat),
    Video,
}

/// One output in the making.
struct Job<'a> {
    plan: Playthrough,
    span: Range<Time>,
    /// The date and the time of day at which the show starts.
    started: jiff::Timestamp,
    /// The screen that is shown alone.
    screen: Option<Arc<str>>,
    /// Where to write.
    draft: &'a Path,
    /// The name to use in messages.
    output: &'a Path,
}

impl Job<'_> {
    fn frame_maker(&self, size: [u32; 2]) -> FrameMaker {
        FrameMaker::new(self.plan.clone(), size, self.started).of_screen(self.screen.clone())
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    let (product, output) = (arguments.product()?, &arguments.output);
    let checked =
        scenario::checked(&arguments.file, arguments.seed.shuffle(), &arguments.circumstances, false)?
            .tell_the_entry();
    let title = checked.show.title();
    let show = &checked.show;
    let screen = arguments.screen.as_deref();
    screen.iter().try_for_each(|name| show.script.check_screen(name)).map_err(Failure::Usage)?;
    let plan = arguments.presses.plan(show)?;
    let span = arguments.span(plan.end())?;
    let scene = arguments.scene.as_ref().map(|name| scenario::span_of(name, &plan)).transpose()?;
    let at = scene.map(|scene| plan.once_faded_in(scene)).or(arguments.at).unwrap_or_default();
    let draft = Draft::new(output, checked.inputs()).map_err(|error| Failure::writing(output, error))?;
    let size = arguments.size.unwrap_or(show.script.size_on(screen));
    let job =
        Job { plan, span, started: checked.now, screen: screen.map(Arc::from), draft: draft.path(), output };
    match product {
        Product::Picture => png::write(job, at, size)?,
        Product::Sheet => sheet::write(job, &title, arguments.size)?,
        Product::Handout => pdf::write(job, arguments.size, arguments.notes)?,
        Product::Sound => wav::write(job)?,
        Product::Subtitles(format) => subtitles::write(job, format)?,
        #[cfg(feature = "video")]
        Product::Video => {
            mp4::write(job, size, arguments.fps.unwrap_or(30.0), arguments.subtitles.unwrap_or_default())?
        }
        #[cfg(not(feature = "video"))]
        Product::Video => {
            let lack = "an MP4 needs FFmpeg, and this mpn was built without its `video` feature";
            return Err(Failure::writing(output, lack));
        }
    }
    draft.finish().map_err(|error| Failure::writing(output, error))
}

impl Arguments {
    /// Refuses a flag that would have no effect on it.
    fn product(&self) -> Result<Product, Failure> {
        let product = match &*extension(&self.output) {
            "png" if self.sheet => Product::Sheet,
            "png" => Product::Picture,
            "pdf" => Product::Handout,
            "wav" => Product::Sound,
            "mp4" => Product::Video,
            "vtt" => Product::Subtitles(SubtitleFormat::WebVtt),
            "srt" => Product::Subtitles(SubtitleFormat::Srt),
            _ => {
                let endings = "its name should end in .mp4, .png or .wav, in .pdf for a handout, or in .vtt or .srt for subtitles";
                return Err(Failure::writing(&self.output, endings));
            }
        };
        let has_pixels = !matches!(product, Product::Sound | Product::Subtitles(_));
        let misuses = [
            (self.sheet && product != Product::Sheet, "--sheet makes a .png"),
            (
                self.at.is_some() && product != Product::Picture,
                "--at picks the time of a single .png; --from and --to pick a part of the show",
            ),
            (
                self.scene.is_some() && product != Product::Picture,
                "--scene picks the scene of a single .png; --from and --to pick a part of the show",
            ),
            (
                self.from.or(self.to).is_some() && product == Product::Picture,
                "--from and --to pick a part of the show; --at picks the time of a single .png",
            ),
            (self.size.is_some() && !has_pixels, "--size is for .mp4, .png and .pdf"),
            (
                self.screen.is_some() && (!has_pixels || product == Product::Handout),
                "--screen is for .mp4 and .png; the other outputs are of the whole show",
            ),
            (self.notes && product != Product::Handout, "--notes is for .pdf"),
            (self.fps.is_some() && product != Product::Video, "--fps is for .mp4"),
            (self.subtitles.is_some() && product != Product::Video, "--subtitles is for .mp4"),
        ];
        match misuses.into_iter().find(|&(is_misused, _)| is_misused) {
            Some((_, message)) => Err(Failure::Usage(message.to_owned())),
            None => Ok(product),
        }
    }

    fn span(&self, end: Time) -> Result<Range<Time>, Failure> {
        let from = self.from.unwrap_or_default();
        match self.to {
            Some(to) if to <= from => {
                Err(Failure::Usage(format!("--to {to} must be later than --from {from}")))
            }
            _ if from >= end && from > Time::ZERO => {
                Err(Failure::Usage(format!("--from {from} leaves nothing: the scenario lasts {end}")))
            }
            to => Ok(from..to.map_or(end, |to| to.min(end))),
        }
    }
}

/// The scenes that touch the job's span, with their numbers. Where none does, the span stands for one.
fn scenes_in_span(job: &Job) -> Vec<(usize, Scene)> {
    let (all, span) = (job.plan.scenes(), &job.span);
    let numbered = (1..).zip(all.iter().copied());
    let touching: Vec<_> =
        numbered.filter(|(_, scene)| scene.start < span.end && scene.end > span.start).collect();
    if !touching.is_empty() {
        return touching;
    }
    let index = job.plan.scene_at(&all, span.start);
    let step = all.get(index).map_or(StepId::SCENARIO, |scene| scene.step);
    vec![(index + 1, Scene { step, start: span.start, end: span.end })]
}

/// What a chapter or a bookmark calls a scene, whose number counts from 1.
fn scene_title(plan: &Playthrough, number: usize, scene: &Scene) -> String {
    let title = plan.title_of(scene);
    if title.trim().is_empty() { format!("Scene {number}") } else { title }
}
