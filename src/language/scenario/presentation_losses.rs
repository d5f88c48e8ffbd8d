//! The warnings of what a PowerPoint or Impress file asks for and the show does not do.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::base::diagnostic::{Code, Diagnostic, Span, quoted, quoted_name};
use crate::base::terminal::listed_numbers;
use crate::media::office::{Deck, Loss, package_with_a_twin_of};

/// One warning for each thing that the presentation at `path` loses, with the slides that lose it.
pub fn presentation_losses(deck: &Deck, path: &Path) -> Vec<Diagnostic> {
    let mut numbers = BTreeMap::<&Loss, Vec<usize>>::new();
    for slide in &deck.slides {
        slide.losses.iter().for_each(|loss| numbers.entry(loss).or_default().push(slide.number));
    }
    let warning = |what: &str, hint: &str, numbers| {
        let slides = listed_numbers(numbers, "slide");
        let message = format!("{} is only partly drawn, on {slides}: {what}", quoted_name(path));
        Diagnostic::new(Code::PartlyDrawn, Span::default(), message, hint)
    };
    let mut warnings = Vec::from_iter(numbers.into_iter().map(|(loss, numbers)| {
        let (what, hint) = in_words(loss);
        warning(&what, hint, numbers)
    }));
    let lacking = Vec::from_iter(deck.slides.iter().filter(|slide| !slide.missing_fonts.is_empty()));
    if !lacking.is_empty() {
        let (what, hint) = fonts_in_words(&deck.missing_fonts());
        warnings.push(warning(&what, &hint, lacking.iter().map(|slide| slide.number).collect()));
    }
    warnings
}

fn fonts_in_words(families: &BTreeSet<&str>) -> (String, String) {
    const ADVICE: &str = "install what is missing, or run `mpn pack` on a machine that has it";
    let names = Vec::from_iter(families.iter().map(|family| quoted(family))).join(", ");
    let what = match families.len() {
        1 => format!("the font {names} is not installed, so another stands in"),
        _ => format!("the fonts {names} are not installed, so others stand in"),
    };
    let twins = families.iter().filter_map(|family| Some((quoted(family), package_with_a_twin_of(family)?)));
    let (twinned, packages): (Vec<_>, BTreeSet<_>) = twins.unzip();
    let hint = match Vec::from_iter(packages).join(" ") {
        packages if packages.is_empty() => ADVICE.to_owned(),
        packages => {
            format!("{ADVICE}; `sudo apt install {packages}` gives letters as wide as {}", twinned.join(", "))
        }
    };
    (what + ", and lines may break elsewhere", hint)
}

fn in_words(loss: &Loss) -> (String, &'static str) {
    const AS_A_SCENARIO: &str =
        "`mpn new talk.yaml --from FILE` writes a scenario, to which you can add your own";
    match loss {
        Loss::Transition => ("the transition is left out".into(), AS_A_SCENARIO),
        Loss::Animation => (
            "animations do not move: things only appear and disappear, at a click".into(),
            "look through these slides; where the motion matters, export it as a video and insert that",
        ),
        Loss::Builds => (
            "animations and builds are left out, so all shows at once".into(),
            "save it as `.pptx` to keep its builds",
        ),
        Loss::BuildWithFormula => (
            "paragraphs that share a box with a formula may show before their click".into(),
            "give each paragraph a box of its own, and have the boxes appear",
        ),
        Loss::LastingSound => {
            ("a sound that starts at a click ends with its slide".into(), "have it start automatically")
        }
        Loss::EffectSound => {
            ("the sound of an effect or a transition is left out".into(), "insert it as audio")
        }
        Loss::TurnedVideo => {
            ("a video that is turned or mirrored plays upright".into(), "turn the video's own file")
        }
        Loss::LinkedPicture => {
            ("a picture that is only linked is left out".into(), "insert the picture itself")
        }
        Loss::InlineDrawing => (
            "a drawing that is written inline is left out".into(),
            "open the file in Impress, and save it again",
        ),
        Loss::CoveredVideo => (
            "what lies over a video is hidden once that plays".into(),
            "move it off the video, or make it a part of the video's own file",
        ),
        Loss::Emoji => (
            "emoji in colour are left out".into(),
            "insert them as pictures; LibreOffice draws them only from version 7.5, with a font such as `fonts-noto-color-emoji`",
        ),
        Loss::LinkedClip(name) => (
            format!(
                "the linked {} is left out, since it is not in the presentation's folder or below",
                quoted(name)
            ),
            "put that file beside the presentation, or embed it",
        ),
        Loss::UnplayableClip(name, cause) => {
            (format!("{} is left out: {cause}", quoted(name)), "insert it again, as an MP4 or an MP3")
        }
    }
}
