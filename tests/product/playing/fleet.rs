//! `--mqtt`, against Mosquitto.

use serde_json::{Value, json};

use super::broker::Broker;
use super::window::RED;
use super::{Process, eventually, printed};
use crate::support::{Folder, Run};

const SHOW: &str = "{title: Hall, controls: kiosk, loop: true, settings: {lang: [en, fr, de, es]}, play: [
    {color: '#ff0000', until: next}, {text: Two, until: next}]}";
const LANGUAGE: &str = "/settings/lang";

struct Sign {
    process: Process,
    folder: Folder,
}

impl Sign {
    fn named(name: &str, broker: &Broker, options: &[&str]) -> Sign {
        Sign::playing(SHOW, &[&["--mqtt", &broker.url(), "--mqtt-name", name], options].concat(), &[])
    }

    fn playing(scenario: &str, options: &[&str], variables: &[(&str, &str)]) -> Sign {
        let folder = Folder::new();
        folder.write("show.yaml", scenario);
        let mut command = folder.mpn_command(&[]);
        command.env_remove("SSL_CERT_FILE").env_remove("SSL_CERT_DIR").envs(variables.iter().copied());
        Sign { process: Process::player(&folder, command, &[&["--headless"], options].concat()), folder }
    }

    fn warnings(&self) -> Vec<String> {
        printed(&self.folder, "stderr").lines().map(str::to_owned).collect()
    }

    #[track_caller]
    fn await_warning(&self, words: &str) {
        eventually(words, || self.warnings().iter().any(|warning| warning.contains(words)));
    }

    fn await_more_cues(&self) {
        let cues = || printed(&self.folder, "stdout").lines().count();
        let before = cues();
        eventually("more cues", || cues() > before + 5);
    }
}

/// Gives a command in JSON, and waits for its reply. All that was published before has then been dealt with.
fn ask(broker: &Broker, name: &str, command: Value) -> Value {
    let (topic, mut reply) = (format!("{name}/reply"), None);
    let id = broker.heard(&topic).len() + 1;
    broker.publish(
        &format!("{name}/command"),
        &["-m", &json!({"command": command, "request_id": id}).to_string()],
    );
    eventually("the reply", || {
        let mut replies =
            broker.heard(&topic).into_iter().map(|text| serde_json::from_str::<Value>(&text).unwrap());
        reply = replies.find(|reply| reply["request_id"] == id);
        reply.is_some()
    });
    reply.unwrap()
}

fn property(broker: &Broker, name: &str, property: &str) -> Value {
    ask(broker, name, json!(["get_property", property]))["data"].clone()
}

#[test]
fn signs_tell_their_status_take_commands_and_say_goodbye() {
    let broker = Broker::running();
    broker.publish("all/command", &["-r", "-m", "quit 9"]);
    let [mut a, b] = ["a", "b"].map(|name| Sign::named(name, &broker, &[]));
    let mut status = broker.status_with("a", "/online", true);
    assert!(status["uptime"].take().is_u64());
    let expected = json!({"online": true, "show": "Hall", "entry": null, "scene": 0, "settings": {"lang": "en"},
        "faults": 0, "dropped": 0, "uptime": null, "last_fault": null});
    assert_eq!(status, expected);
    broker.status_with("b", "/online", true);

    broker.publish("a/command", &["-r", "-m", "quit 8"]);
    broker.publish("all/command", &["-m", "next\r\n"]);
    broker.status_with("a", "/scene", 1);
    broker.status_with("b", "/scene", 1);
    assert_eq!(ask(&broker, "a", json!(["previous"]))["error"], "success");
    broker.status_with("a", "/scene", 0);
    assert_eq!(property(&broker, "b", "scene"), 1);
    a.await_warning("a retained command is ignored");
    assert_eq!(ask(&broker, "a", json!(["observe_property", 1, "scene"]))["error"], "invalid parameter");

    broker.publish("a/command", &["-m", "quit 3"]);
    assert_eq!(a.process.status(), Some(3));
    b.process.signal("KILL");
    for name in ["a", "b"] {
        broker.status_with(name, "/online", false);
        assert!(broker.first_on(&format!("{name}/status")).starts_with(br#"{"online":false"#));
    }
}

#[test]
fn a_value_counts_as_set_until_its_topic_is_emptied() {
    let broker = Broker::running();
    broker.publish("a/set/lang", &["-r", "-m", "fr\n"]);
    broker.publish("all/set/lang", &["-r", "-m", "de"]);
    broker.publish("all/set/volume", &["-r", "-m", "low"]);
    let sign = Sign::named("a", &broker, &["--set", "lang=es"]);
    broker.status_with("a", LANGUAGE, "fr");
    let in_the_next_lap = || {
        (0..2).for_each(|_| _ = ask(&broker, "a", json!(["next"])));
        property(&broker, "a", "settings/lang")
    };
    ask(&broker, "a", json!(["set", "settings/lang", "en"]));
    assert_eq!(in_the_next_lap(), "fr");
    broker.publish("a/set/lang", &["-m", "frr"]);
    sign.await_warning("`frr` is no value of the setting `lang`");
    sign.await_warning("there is no setting `volume`");
    broker.status_with("a", "/faults", 1);
    assert_eq!(in_the_next_lap(), "fr");

    // A visitor has already picked the value that comes.
    ask(&broker, "a", json!(["set", "settings/lang", "en"]));
    broker.publish("a/set/lang", &["-m", "en"]);
    assert_eq!(in_the_next_lap(), "en");
    broker.publish("a/set/lang", &["-r", "-n"]);
    broker.status_with("a", LANGUAGE, "de");
    broker.publish("all/set/lang", &["-r", "-n"]);
    broker.status_with("a", LANGUAGE, "es");
}

#[test]
fn a_broker_that_is_absent_restarted_or_frozen_holds_nothing_up_and_gets_no_stale_send() {
    let mut broker = Broker::absent();
    let scenario = "play: [{together: [{async: true, repeat: forever, sequence: [{wait: 20ms}]}, {sequence: [
        {text: A, until: next, send: /stale 1}, {text: B, until: next, send: /lights/house 0.5 dim}]}]}]";
    let mut sign = Sign::playing(scenario, &["--mqtt", &broker.url(), "--mqtt-name", "a"], &[]);
    sign.await_warning("refused");
    sign.await_more_cues();
    broker.start();
    broker.status_with("a", "/online", true);
    broker.publish("a/command", &["-m", "next"]);
    eventually("the send", || broker.heard("a/send/lights/house") == ["0.5 dim"]);
    assert_eq!(broker.heard("a/send/stale"), [""; 0]);

    broker.stop();
    sign.await_more_cues();
    broker.start();
    broker.status_with("a", "/online", true);
    assert_eq!(property(&broker, "a", "pause"), false);

    broker.signal("STOP");
    sign.await_more_cues();
    sign.process.signal("TERM");
    assert_eq!(sign.process.status(), Some(0));
    broker.signal("CONT");
    broker.status_with("a", "/online", false);
    assert_eq!(
        (broker.heard("a/send/lights/house").len(), sign.warnings().len()),
        (0, 1),
        "{:?}",
        sign.warnings()
    );
}

#[test]
fn the_first_send_and_the_last_get_through_and_a_fault_is_told() {
    let broker = Broker::running();
    let scenario = "{controls: kiosk, play: [
        {send: {start: /lights 0, end: /lights 1}, together: [{image: gone.png}, {wait: 1h}]}]}";
    let mut sign = Sign::playing(scenario, &["--mqtt", &broker.url(), "--mqtt-name", "a"], &[]);
    assert!(broker.status_with("a", "/faults", 1)["last_fault"].as_str().unwrap().contains("gone.png"));
    sign.process.signal("TERM");
    assert_eq!(sign.process.status(), Some(0));
    broker.status_with("a", "/online", false);
    assert_eq!(broker.heard("a/send/lights"), ["0", "1"]);
}

#[test]
fn huge_malformed_and_flooding_messages_are_dropped_with_one_warning_each() {
    let broker = Broker::running();
    broker.folder.write("huge", vec![b'x'; 5 << 20]);
    broker.folder.write("large", vec![b'x'; 100 << 10]);
    broker.folder.write("flood", "set volume 50\n".repeat(1000));
    broker.publish("a/set/lang", &["-r", "-f", "huge"]);
    let sign = Sign::named("a", &broker, &[]);
    broker.status_with("a", "/online", true);
    for _ in 0..2 {
        broker.publish("a/command", &["-f", "huge"]);
        broker.publish("a/command", &["-f", "large"]);
        broker.publish("a/command", &["-m", "{\"command\": [\x1b"]);
    }
    assert_eq!(property(&broker, "a", "scene"), 0);
    eventually("the flood", || {
        let flood = std::fs::File::open(broker.folder.path("flood")).unwrap();
        Run::of(broker.client("mosquitto_pub").args(["-t", "mpn/a/command", "-l"]).stdin(flood)).ok();
        sign.warnings().len() > 2
    });
    broker.publish("all/set/lang", &["-m", "fr"]);
    broker.status_with("a", LANGUAGE, "fr");
    let warnings = sign.warnings();
    let [large, malformed, flood] = &warnings[..] else { panic!("{warnings:?}") };
    assert!(
        large.contains("65536 bytes") && malformed.contains("failed") && flood.contains("200"),
        "{warnings:?}"
    );
}

#[test]
fn a_namesake_is_noticed_and_its_last_will_is_put_right() {
    let broker = Broker::running();
    let first = Sign::named("a", &broker, &["--set", "lang=fr"]);
    broker.status_with("a", LANGUAGE, "fr");
    let second = Sign::named("a", &broker, &[]);
    first.await_warning("another sign is also named a");
    second.process.signal("KILL");
    eventually("the last will", || broker.heard("a/status").contains(&r#"{"online":false}"#.to_owned()));
    broker.status_with("a", LANGUAGE, "fr");
}

#[test]
fn the_picture_is_a_small_jpeg_of_the_stage() {
    let broker = Broker::running();
    let _sign = Sign::named("a", &broker, &["--mqtt-picture"]);
    let picture =
        image::load_from_memory_with_format(&broker.first_on("a/picture"), image::ImageFormat::Jpeg);
    let picture = picture.unwrap().into_rgb8();
    assert_eq!(picture.dimensions(), (480, 270));
    assert!(picture[(240, 135)].0.iter().zip(RED).all(|(seen, red)| seen.abs_diff(red) < 8));
}

#[test]
fn a_password_and_a_certificate_are_checked() {
    let mut broker = Broker::with("password_file users\ncertfile broker.pem\nkeyfile broker.key");
    let run = |line: &str| {
        let (program, arguments) = line.split_once(' ').unwrap();
        Run::of(broker.folder.command(program).args(arguments.split(' '))).ok();
    };
    let request = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256";
    run(&format!("{request} -subj /CN=authority -keyout ca.key -out ca.pem"));
    run(&format!(
        "{request} -subj /CN=broker -keyout broker.key -out broker.pem -CA ca.pem -CAkey ca.key \
         -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
    ));
    run("mosquitto_passwd -b -c users hall@museum s3cret");
    broker.start();
    let (url, authority) =
        (format!("mqtts://hall%40museum@127.0.0.1:{}", broker.port), broker.folder.path("ca.pem"));
    let trust = ("SSL_CERT_FILE", authority.to_str().unwrap());
    let sign = |name, variables: &[_]| Sign::playing(SHOW, &["--mqtt", &url, "--mqtt-name", name], variables);
    let good = sign("good", &[("MPN_MQTT_PASSWORD", "s3cret"), trust]);
    let mistaken = sign("mistaken", &[("MPN_MQTT_PASSWORD", "s3cre"), trust]);
    let wary = sign("wary", &[("MPN_MQTT_PASSWORD", "s3cret")]);
    broker.status_with("good", "/online", true);
    mistaken.await_warning("it refuses the user or the password");
    wary.await_warning("it is not trusted");
    assert_eq!([&good, &mistaken, &wary].map(|sign| sign.warnings().len()), [0, 1, 1]);
    assert!(!printed(&broker.folder, "heard").contains("wary") && !mistaken.warnings()[0].contains("s3cre"));
}

#[test]
fn a_wrong_url_or_name_is_refused_and_no_password_is_repeated() {
    let folder = Folder::new();
    folder.write("show.yaml", SHOW);
    let play =
        |url, name| folder.mpn(&["play", "show.yaml", "--headless", "--mqtt", url, "--mqtt-name", name]);
    for url in ["mqtt://me:s3cret@localhost", "mqtts://me:s3cret/#@localhost", "me:s3cret@localhost"] {
        assert!(!play(url, "a").fails(2, "MPN_MQTT_PASSWORD").stderr.contains("s3cret"));
    }
    for url in ["localhost", "http://localhost", "mqtt://localhost/topic", "mqtt://localhost:port", "mqtt://"]
    {
        play(url, "a").fails(2, "mqtt://HOST");
    }
    for (name, words) in [("all", "every sign"), ("a/b", "one level"), ("a+", "one level"), ("", "from 1")] {
        play("mqtt://localhost", name).fails(2, words);
    }
    folder.mpn(&["play", "show.yaml", "--mqtt", "mqtt://localhost"]).fails(2, "--mqtt-name");
    folder.mpn(&["play", "show.yaml", "--mqtt-picture"]).fails(2, "--mqtt");
}
