//! Plays the scenario that its argument names.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a scenario")?;
    let scenario = mpn::Scenario::open(path)?;
    println!("This takes {:?}.", scenario.duration());

    let mut options = mpn::PlayOptions::default();
    options.fullscreen = true;
    Ok(scenario.play(&options)?)
}
