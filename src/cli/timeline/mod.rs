//! `mpn timeline`

mod chart;
mod messages;

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use serde::Serialize;

use self::messages::TimedMessage;
use super::failure::{Failure, Outcome};
use super::scenario::{self, Presses, Seed};
use crate::authoring::diagram;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::file_names::extension;
use crate::model::engine::Playing;
use crate::model::net::StepId;
use crate::show::{Playthrough, Show, scenes, timeline};
use crate::system::output;

/// Show when each step starts and ends
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  mpn timeline show.yaml\n  mpn timeline show.yaml -o chart.svg\n  mpn timeline quiz.yaml --input 2=b --input 7=a --json"
)]
pub struct Arguments {
    /// A scenario, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show
    file: PathBuf,
    /// Draw the chart into an .svg file
    #[arg(short, long, value_name = "OUT", conflicts_with = "json")]
    output: Option<PathBuf>,
    /// Print the timeline as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    presses: Presses,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    circumstances: scenario::Circumstances,
}

#[derive(Serialize)]
struct TimelineRow {
    id: Option<String>,
    kind: &'static str,
    start: f64,
    end: f64,
    size: Option<[u32; 2]>,
    file: Option<String>,
    page: Option<usize>,
}

#[derive(Serialize)]
struct SceneEntry {
    id: Option<String>,
    title: String,
    start: f64,
    end: f64,
    notes: Option<String>,
    section: Option<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    if let Some(path) = arguments.output.as_ref().filter(|path| extension(path) != "svg") {
        return Err(Failure::writing(path, "its name should end in .svg"));
    }
    let mut checked = scenario::checked(
        &arguments.file,
        arguments.seed.shuffle(),
        &arguments.circumstances,
        arguments.json,
    )?
    .tell_the_entry();
    let title = checked.show.title();
    let show = &checked.show;
    let plan = arguments.presses.plan(show)?;
    let Some((entries, messages)) = timeline::entries(&plan).zip(messages::of(&plan)) else {
        checked.loaded.diagnostics = vec![too_long(show)];
        return Err(scenario::refuse(&checked.loaded, arguments.json));
    };
    if let Some(path) = &arguments.output {
        let svg = diagram::timeline_svg(show, &title, &entries, plan.end());
        return output::write_whole(path, checked.inputs(), svg.as_bytes())
            .map_err(|error| Failure::writing(path, error));
    }
    let mut out = BufWriter::new(anstream::stdout().lock());
    if arguments.json {
        write_json(&mut out, &plan, &entries, &messages)?;
    } else {
        chart::write(&mut out, &plan, &entries)?;
        messages::write(&mut out, &show.script, &messages)?;
    }
    Ok(out.flush()?)
}

/// Blames the step that repeats most.
fn too_long(show: &Show) -> Diagnostic {
    let groups = show.script.steps.iter().filter(|step| step.extent.iter().len() > 1);
    let span = groups
        .max_by_key(|step| step.repeat.count())
        .map_or(show.script.steps[StepId::SCENARIO].span, |step| step.repeat_span);
    let hint = "lower `repeat` to see the timeline; the scenario itself plays as it is";
    Diagnostic::new(Code::Limit, span, timeline::TOO_LONG, hint)
}

fn write_json(
    out: &mut impl Write,
    plan: &Playthrough,
    entries: &[Playing],
    messages: &[TimedMessage],
) -> std::io::Result<()> {
    let (show, duration) = (plan.show(), plan.end());
    write!(out, "{{")?;
    if show.script.entry.is_some() {
        write!(out, "\"entry\":{},", serde_json::json!(show.script.entry_id()))?;
    }
    write!(out, "\"duration\":{},\"steps\":[", serde_json::json!(duration.as_json_secs()))?;
    for (index, playing) in entries.iter().enumerate() {
        let body = &show.script.steps[playing.step].body;
        let entry = TimelineRow {
            id: show.script.full_id(playing.step),
            kind: body.kind(),
            start: playing.start.as_json_secs(),
            end: playing.end.as_json_secs(),
            size: show.info(playing.step).filter(|_| body.is_picture()).and_then(|info| info.size),
            file: show.script.file_of(playing.step).map(|file| show.name_from_scenario(file)),
            page: show.script.page_number(playing.step),
        };
        write!(out, "{}{}", if index == 0 { "" } else { "," }, serde_json::to_string(&entry)?)?;
    }
    let scene_entry = |scene: scenes::Scene| SceneEntry {
        id: show.script.full_id(scene.step),
        title: plan.title_of(&scene),
        start: scene.start.as_json_secs(),
        end: scene.end.as_json_secs(),
        notes: scenes::notes(&show.script, scene.step),
        section: scenes::section(&show.script, scene.step).map(str::to_owned),
    };
    let scenes: Vec<SceneEntry> = plan.scenes().into_iter().map(scene_entry).collect();
    write!(out, "],\"scenes\":{}", serde_json::to_string(&scenes)?)?;
    if show.program.has_sends() {
        write!(out, ",\"sends\":{}", serde_json::to_string(messages)?)?;
    }
    writeln!(out, "}}")
}
