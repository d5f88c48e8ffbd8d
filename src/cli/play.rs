//! `mpn play`

use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::failure::{Failure, Outcome};
use super::pairing::PairingFlags;
use super::scenario::{self, Circumstances, Presses, Seed};
use crate::base::diagnostic::quoted_name;
use crate::base::file_names::extension;
use crate::base::terminal::warn;
use crate::base::time::Time;
use crate::language::scenario::{AskedControls, Controls};
use crate::player::{
    self, AskedScreen, Broker, Membership, Options, PASSWORD_VARIABLE, PhoneLink, PlayMode, Renderer,
    ResultsFile, Rotation, SPEEDS, SignName, SoundOutput, Watched,
};
use crate::review::forecast::Goal;
use crate::review::rehearsal::Recorder;
use crate::review::{Depth, check};
use crate::show::{Lineup, Loaded, Loader, OnAFault, SceneName};
use crate::system::address::{HostAndPort, ListenAddress};
use crate::system::console;

/// Check a scenario, and play it in a window
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("speaker").multiple(true),
    after_help = "Press ? in the window for the keys.\n\nExamples:\n  mpn play show.yaml\n  mpn play show.yaml --watch --keep-open\n  mpn play quiz.yaml --results class.csv --name Amira\n  mpn play deck.pdf --presenter --by 20min\n  mpn play deck.pdf --presenter --phone 8080\n  mpn play show.yaml --controls kiosk --monitor 1 --loop\n  mpn play sign.yaml --rotate 90 --log played.jsonl"
)]
pub struct Arguments {
    /// A scenario, a PDF, a PowerPoint file, a Markdown deck, a folder of media, or a packed show
    file: PathBuf,
    /// What the keys do, in place of the scenario's own `controls`
    #[arg(long, value_enum)]
    controls: Option<Controls>,
    /// Open a second window for the speaker, with the next slide, the notes and a timer
    #[arg(long, conflicts_with = "headless", group = "speaker")]
    presenter: bool,
    /// Serve a page that makes a phone the remote; port 0 picks a free one
    #[arg(long, value_name = "[ADDRESS:]PORT", group = "speaker")]
    phone: Option<ListenAddress>,
    /// Show the presenter how the talk stands against this length, such as 20min
    #[arg(long, value_name = "TIME", requires = "speaker", value_parser = length_of_a_talk)]
    by: Option<Time>,
    /// Judge that by the runs which --rehearse recorded, in place of an even share for each slide
    #[arg(long, value_name = "LOG", requires = "by")]
    from: Option<PathBuf>,
    /// Fill the screen, and keep the screensaver away
    #[arg(long)]
    fullscreen: bool,
    /// Open the show on this monitor, counting from 0
    #[arg(long, value_name = "N")]
    monitor: Option<usize>,
    /// Show only this one of the scenario's `screens`, on a monitor by its number or name; several give a window each
    #[arg(long = "screen", value_name = "NAME[=MONITOR]", conflicts_with = "presenter")]
    screens: Vec<AskedScreen>,
    /// Turn the picture clockwise by so many degrees, and the touches with it
    #[arg(long, value_enum, default_value_t, value_name = "DEGREES")]
    rotate: Rotation,
    /// Start paused
    #[arg(long)]
    paused: bool,
    /// Start at this time, such as 90s or 1:30
    #[arg(long, value_name = "TIME")]
    start: Option<Time>,
    /// Start at this scene, by its number from 1 or by a step's id
    #[arg(long, value_name = "N|ID", conflicts_with = "start")]
    scene: Option<SceneName>,
    /// From 0.25 to 16; sound is heard from 0.5 to 2
    #[arg(long, value_name = "X", value_parser = speed)]
    speed: Option<f64>,
    /// Start again at the end
    #[arg(long = "loop")]
    looping: bool,
    /// Pause on the last picture instead of exiting
    #[arg(long)]
    keep_open: bool,
    /// Start with the sound off
    #[arg(long)]
    mute: bool,
    /// Send the sound to this device, by a name that `mpn devices` lists
    #[arg(long, value_name = "NAME")]
    audio_device: Option<String>,
    /// Send the sound this much later; for a Bluetooth speaker or a TV that lags, earlier, such as -200ms
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = audio_delay)]
    audio_delay: Option<Time>,
    /// Reload whenever the scenario or one of its files is saved
    #[arg(long)]
    watch: bool,
    /// Take commands on this socket, in mpv's JSON protocol
    #[arg(long, value_name = "SOCKET")]
    ipc: Option<PathBuf>,
    /// Take signals and commands by OSC on this UDP port; with no address, only from this machine
    #[arg(long, value_name = "[ADDRESS:]PORT")]
    osc: Option<ListenAddress>,
    /// Send the messages of `send` there by OSC; can be repeated
    #[arg(long, value_name = "HOST:PORT")]
    osc_out: Vec<HostAndPort>,
    /// Join this MQTT broker, as mqtt://HOST or mqtts://USER@HOST; a password goes in MPN_MQTT_PASSWORD
    #[arg(long, value_name = "URL", requires = "mqtt_name")]
    mqtt: Option<String>,
    /// This sign's name in the broker's topics
    #[arg(long, value_name = "NAME", requires = "mqtt")]
    mqtt_name: Option<SignName>,
    /// Send the broker a small picture of the stage every 10 s
    #[arg(long, requires = "mqtt")]
    mqtt_picture: bool,
    /// At the end, report late cues, dropped frames and sound underruns
    #[arg(long)]
    stats: bool,
    /// Play in real time with no window, printing each cue
    #[arg(long)]
    headless: bool,
    /// Append how long each wait took and how it was answered, for `mpn forecast --from`
    #[arg(long, value_name = "LOG")]
    rehearse: Option<PathBuf>,
    /// Append a line of JSON for each start, end, answer, lap and fault
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    /// Append a row with the score and the answers to this CSV file, for each run or lap that has any
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,
    /// Whose results they are
    #[arg(long, requires = "results", allow_hyphen_values = true)]
    name: Option<String>,
    /// How to put pixels on the screen
    #[arg(long, value_enum, default_value_t)]
    renderer: Renderer,
    #[command(flatten)]
    pairing: PairingFlags,
    #[command(flatten)]
    presses: Presses,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    circumstances: Circumstances,
}

/// A bare number is seconds, as everywhere, but here minutes were more likely meant.
fn length_of_a_talk(text: &str) -> Result<Time, String> {
    if text.parse::<u32>().is_ok_and(|number| (1..=120).contains(&number)) {
        warn(&format!("--by {text} is {text} seconds; for minutes, write --by {text}min"));
    }
    text.parse::<Time>().map_err(|error| error.to_string())
}

fn audio_delay(text: &str) -> Result<Time, String> {
    let earlier = text.strip_prefix('-');
    let unsigned = earlier.or(text.strip_prefix('+')).unwrap_or(text);
    match unsigned.parse::<Time>().map_err(|error| error.to_string())? {
        length if length > Time::seconds(1) => {
            let example = if text.parse::<f64>().is_ok() { text } else { "-200" };
            Err(format!("the delay is from -1s to 1s; for milliseconds, write {example}ms"))
        }
        length if earlier.is_some() => Ok(Time::ZERO - length),
        length => Ok(length),
    }
}

fn speed(text: &str) -> Result<f64, String> {
    let speed =
        text.trim_end_matches('x').replace(',', ".").parse().ok().filter(|speed| SPEEDS.contains(speed));
    speed.ok_or_else(|| format!("the speed is a number from {} to {}", SPEEDS.start(), SPEEDS.end()))
}

/// Left to itself, glibc soon keeps freed pictures for reuse, some in the arena of each thread that made one.
pub(super) fn give_freed_pictures_back() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: The call takes no pointer, and only sets a parameter of the allocator, before we start any thread.
    unsafe {
        nix::libc::mallopt(nix::libc::M_MMAP_THRESHOLD, 2 << 20);
    }
}

/// Whoever names the folder of their show may expect its scenario to play.
fn point_to_a_scenario_in(folder: &Path) {
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    if let Some(scenario) = paths.filter(|path| ["yaml", "yml"].contains(&&*extension(path))).min() {
        let name = quoted_name(&scenario);
        warn(&format!("this plays the folder's own media; to play {name}, name that file"));
    }
}

/// The log and the results must not be written into a file of the show's, or into each other.
fn check_outputs(arguments: &Arguments, loaded: &Loaded) -> Outcome {
    let is_same = |one: &Path, other: &Path| {
        let is_one_file =
            one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false);
        is_one_file || std::path::absolute(one).ok() == std::path::absolute(other).ok()
    };
    for output in arguments.log.iter().chain(&arguments.results) {
        if loaded.inputs().iter().any(|input| input.is_file() && is_same(input, output)) {
            return Err(Failure::writing(output, "it is one of the show's own files; choose another name"));
        }
    }
    let mut logs = [&arguments.log, &arguments.rehearse, &arguments.from].into_iter().flatten();
    match &arguments.results {
        Some(results) if logs.any(|log| is_same(log, results)) => {
            Err(Failure::writing(results, "it is also named as a log; choose another name"))
        }
        _ => Ok(()),
    }
}

fn check_screens(Arguments { screens, monitor, .. }: &Arguments, lineup: &Lineup) -> Result<(), String> {
    screens.iter().try_for_each(|asked| lineup.check_screen(&asked.name))?;
    if monitor.is_some() && (screens.len() > 1 || screens.iter().any(|asked| asked.monitor.is_some())) {
        return Err(format!(
            "leave out --monitor, and give each screen its own, like --screen {}=1",
            screens[0].name
        ));
    }
    Ok(())
}

/// clap does not read the URL, since its error would repeat a password in it.
fn membership(arguments: &Arguments) -> Result<Option<Membership>, Failure> {
    let Some((url, name)) = arguments.mqtt.as_ref().zip(arguments.mqtt_name.clone()) else { return Ok(None) };
    let password = std::env::var_os(PASSWORD_VARIABLE).map(|password| password.into_encoded_bytes());
    let broker = Broker::at(url, password).map_err(|error| Failure::Usage(format!("--mqtt: {error}")))?;
    Ok(Some(Membership { broker, name, sends_pictures: arguments.mqtt_picture }))
}

pub fn run(arguments: Arguments) -> Outcome {
    give_freed_pictures_back();
    let fleet = membership(&arguments)?;
    let controls = AskedControls { named: arguments.controls, has_presenter: arguments.presenter };
    let on_a_fault = OnAFault::LeaveOutInAKiosk;
    let mut loaded =
        Loader { controls, on_a_fault, ..arguments.circumstances.loader(arguments.seed.shuffle()) }
            .load(&arguments.file);
    if loaded.sources.is_implied {
        point_to_a_scenario_in(&arguments.file);
    }
    let mut lineup = loaded.lineup.clone().ok_or_else(|| scenario::refuse(&loaded, false))?;
    let now = arguments.circumstances.apply_to(&mut lineup)?;
    let show = lineup.at(now.unwrap_or_else(Timestamp::now)).clone();
    arguments.presses.replay(&show)?.up_to_its_first_change().warn_of_missed_labels();
    let scene = arguments.scene.as_ref().map(|name| arguments.presses.start_of(name, &show)).transpose()?;
    check_outputs(&arguments, &loaded)?;
    check_screens(&arguments, &lineup).map_err(Failure::Usage)?;
    let results = arguments.results.as_deref().map(|path| {
        let viewer = arguments.name.clone().unwrap_or_default();
        ResultsFile::check(path, &lineup, viewer).map_err(|error| Failure::writing(path, error))
    });
    let results = results.transpose()?;
    let phone = arguments.phone.map(PhoneLink::open).transpose().map_err(|error| Failure::Usage(error.0))?;
    let has_a_listener = !arguments.osc_out.is_empty() || fleet.is_some() || arguments.ipc.is_some();
    if !has_a_listener
        && !arguments.pairing.follows()
        && lineup.shows().iter().any(|show| show.program.has_sends())
    {
        warn("the messages of `send` go nowhere; say where with --osc-out HOST:PORT");
    }
    let pairing = arguments.pairing.open(!arguments.presses.all.is_empty())?;
    let mode = PlayMode {
        controls: arguments.controls,
        has_presenter: arguments.presenter,
        phone_url: phone.as_ref().map(|link| link.url.clone()),
        fullscreen: arguments.fullscreen,
        paused: arguments.paused,
        start: scene.or(arguments.start).unwrap_or_default(),
        starts_with_a_cut: scene.is_some(),
        speed: arguments.speed,
        looping: arguments.looping,
        keep_open: arguments.keep_open,
        mute: arguments.mute,
        presses: arguments.presses.all,
        set: arguments.circumstances.set,
        tells_answers: arguments.log.is_some() || results.is_some(),
        ..PlayMode::default()
    };
    let output =
        SoundOutput { device: arguments.audio_device, delay: arguments.audio_delay.unwrap_or_default() };
    // A kiosk's screen, and the speaker in it, may be switched on later.
    if let Some(name) = output.device.as_ref().filter(|_| mode.controls_for(&show) != Controls::Kiosk)
        && !output.is_connected()
    {
        return Err(Failure::Usage(format!("there is no sound device `{name}`; `mpn devices` lists them")));
    }
    // This makes the log if it is new, so that the first rehearsal can already name it in --from.
    let rehearsal = arguments.rehearse.as_deref().map(Recorder::open).transpose().map_err(Failure::Usage)?;
    if let Some(log) = &arguments.from {
        let rehearsals = scenario::rehearsals(log, &show)?;
        if rehearsals.runs > 0 && rehearsals.observed.is_empty() {
            let (log, advice) =
                (log.display(), "a slide is known by its id, or by its file's name and its page");
            warn(&format!("{log} has none of this talk's slides, so the time is shared evenly; {advice}"));
        }
    }
    if let Some(link) = &phone {
        console::ERR.print(&format!("phone: {}\n", link.url));
    }
    let outputs = arguments.log.iter().chain(&arguments.rehearse).chain(&arguments.results);
    let options = Options {
        watch: arguments.watch.then(|| Watched::new(&loaded, &mode).without(outputs)),
        mode,
        headless: arguments.headless,
        prints_cues: true,
        monitor: arguments.monitor,
        screens: arguments.screens,
        renderer: arguments.renderer,
        rotation: arguments.rotate,
        output,
        now,
        log: arguments.log,
        results,
        faults: loaded.media_faults(),
        ipc: arguments.ipc,
        osc: arguments.osc,
        osc_out: arguments.osc_out,
        fleet,
        phone,
        inbox: None,
        pairing,
        rehearsal,
        goal: arguments.by.map(|by| Goal { by, rehearsals: arguments.from }),
        handle_signals: true,
    };
    drop(show);
    // Warnings may need the system's fonts, for which the first picture should not wait.
    let warnings = std::thread::spawn(move || {
        check(&mut loaded, Depth::Quick);
        console::print_diagnostics(&loaded.diagnostics, &loaded.sources);
    });
    let played = player::play(lineup, options);
    let _ = warnings.join();
    let player::PlayResult { stats, exit_status, .. } = played.map_err(|error| Failure::Usage(error.0))?;
    if arguments.stats {
        console::OUT.print(&stats.to_string());
    }
    if exit_status == 0 { Ok(()) } else { Err(Failure::AskedFor(exit_status)) }
}
