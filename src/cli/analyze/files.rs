//! The files that `-o` writes.

use std::path::PathBuf;

use super::report::grouped;
use crate::cli::failure::{Failure, Outcome};
use crate::system::output::write_whole;
use crate::workbench::format::{pnml, tina};
use crate::workbench::net::Net;
use crate::workbench::space::draw::SpaceDrawing;
use crate::workbench::space::{Coverability, Limits};
use crate::workbench::timed::Classes;

const MAX_DOT_STATES: usize = 100_000;
/// A larger drawing is slow to lay out, and too tangled to read.
const MAX_SVG_EDGES: usize = 250;

#[derive(Clone, Copy, PartialEq)]
enum NetFormat {
    Svg,
    Dot,
    Pnml,
    Tina,
}

#[derive(Clone)]
pub struct Output {
    path: PathBuf,
    format: NetFormat,
}

impl Output {
    pub fn parse(text: &str) -> Result<Output, String> {
        let path = PathBuf::from(text);
        let format = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => NetFormat::Svg,
            Some("dot" | "gv") => NetFormat::Dot,
            Some("pnml") => NetFormat::Pnml,
            Some("net") => NetFormat::Tina,
            _ => return Err("the name must end in .svg, .dot, .pnml or .net".to_owned()),
        };
        Ok(Output { path, format })
    }

    pub fn write(&self, inputs: &[PathBuf], net: &Net, classes: Option<&Classes>, limits: Limits) -> Outcome {
        let content = match (self.format, classes) {
            (NetFormat::Pnml, _) => Ok(pnml::write(net)),
            (NetFormat::Tina, _) => Ok(tina::write(net)),
            (_, Some(classes)) => {
                let label = &|class| classes.describe(class);
                self.draw(SpaceDrawing { net, graph: &classes.graph, label }, classes.stop.is_none())
            }
            (_, None) => {
                let cover = Coverability::of(net, limits.at_most(MAX_DOT_STATES));
                let label = &|node: usize| vec![net.describe(&cover.markings[node])];
                self.draw(SpaceDrawing { net, graph: &cover.graph, label }, cover.stop.is_none())
            }
        };
        let content = content.map_err(|reason| Failure::writing(&self.path, reason))?;
        write_whole(&self.path, inputs, content.as_bytes())
            .map_err(|error| Failure::writing(&self.path, error))
    }

    fn draw(&self, drawing: SpaceDrawing, is_whole: bool) -> Result<String, String> {
        if !is_whole || drawing.graph.node_count() > MAX_DOT_STATES {
            Err(format!("a drawing needs the whole graph, of at most {} states", grouped(MAX_DOT_STATES)))
        } else if self.format == NetFormat::Dot {
            Ok(drawing.dot())
        } else if drawing.graph.edge_count() > MAX_SVG_EDGES {
            let advice = "write a .dot file for Graphviz instead";
            Err(format!("the graph has more than {MAX_SVG_EDGES} edges; {advice}"))
        } else {
            Ok(drawing.svg())
        }
    }
}
