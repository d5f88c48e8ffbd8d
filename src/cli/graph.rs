//! `mpn graph`

use std::path::PathBuf;

use super::failure::{Failure, Outcome};
use super::scenario;
use crate::authoring::diagram;
use crate::base::file_names::extension;
use crate::show::Show;
use crate::system::output;
use crate::workbench::format::pnml;
use crate::workbench::from_show::from_show;

/// Draw the scenario's Petri net, or write it for another tool
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mpn graph show.yaml -o net.svg\n  mpn graph show.yaml -o net.pnml")]
pub struct Arguments {
    /// A scenario, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show
    file: PathBuf,
    /// An .svg picture, a .dot file for Graphviz, or a .pnml file for Petri net tools
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    seed: scenario::Seed,
    #[command(flatten)]
    circumstances: scenario::Circumstances,
}

pub fn run(Arguments { file, output, seed, circumstances }: Arguments) -> Outcome {
    let write = match &*extension(&output) {
        "svg" => diagram::net_svg,
        "dot" | "gv" => diagram::net_dot,
        "pnml" => |show: &Show, title: &str| pnml::write(&from_show(show, title)),
        _ => return Err(Failure::writing(&output, "its name should end in .svg, .dot or .pnml")),
    };
    let checked = scenario::checked(&file, seed.shuffle(), &circumstances, false)?.tell_the_entry();
    let text = write(&checked.show, &checked.show.title());
    output::write_whole(&output, checked.inputs(), text.as_bytes())
        .map_err(|error| Failure::writing(&output, error))
}
