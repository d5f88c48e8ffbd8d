//! The values of `--size` and `--fps`.

use crate::base::stage::Stage;

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse::<u32>().ok();
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    match sides {
        Some(sides) if sides.iter().all(|side| (1..=Stage::LONGEST_SIDE).contains(side)) => Ok(sides),
        Some(_) => Err(format!("each side is from 1 to {} pixels", Stage::LONGEST_SIDE)),
        None => Err("write the width and the height, like 1280x720".to_owned()),
    }
}

pub fn frame_rate(text: &str) -> Result<f64, &'static str> {
    let (frames, seconds) = text.split_once('/').unwrap_or((text, "1"));
    let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok();
    let rate = number(frames).zip(number(seconds)).map(|(frames, seconds)| frames / seconds);
    rate.filter(|rate| (0.1..=240.0).contains(rate))
        .ok_or("write a rate from 0.1 to 240, like 25 or 30000/1001")
}
