//! A sign as one of a fleet, which is watched and steered through an MQTT broker.

mod camera;
mod link;
mod membership;
mod reception;
mod status;
mod trouble;
mod values;

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use rumqttc::PublishOptions;

use self::camera::Camera;
use self::link::Link;
use self::membership::Scope;
pub use self::membership::{Broker, Membership, PASSWORD_VARIABLE, SignName};
use self::reception::{Arrival, MOST_WAITING, Reception, warnings};
use self::status::Status;
use self::values::TopicValues;
use super::core::{Core, Event};
use super::party::{News, Party};
use super::wall_clock::WallClock;
use super::{Unplayable, remote};
use crate::base::diagnostic::quoted;
use crate::base::message::Message;
use crate::base::settings::NamedValue;
use crate::base::terminal::Warnings;
use crate::base::time::Time;
use crate::system::parallel::Waker;

/// The status and the picture are sent at least this often.
const HEARTBEAT: Duration = Duration::from_secs(10);

pub struct FleetMember {
    link: Link,
    arrivals: Receiver<Arrival>,
    waker: Waker,
    values: TopicValues,
    status: Status,
    /// There is no heartbeat until the broker has been joined.
    heartbeat_at: Option<Instant>,
    has_a_new_fault: bool,
    camera: Option<Camera>,
    clock: WallClock,
    warnings: Warnings,
    failed_commands: Warnings,
}

impl FleetMember {
    /// `set` is what `--set` gave.
    pub fn join(
        Membership { broker, name, sends_pictures }: Membership,
        set: Vec<NamedValue>,
        clock: WallClock,
        waker: Waker,
    ) -> Result<FleetMember, Unplayable> {
        let (reception, arrivals) = Reception::new(name.clone(), waker.clone());
        let link = Link::open(broker, name, reception)
            .map_err(|trouble| Unplayable(format!("cannot start MQTT: {}", trouble.cause)))?;
        Ok(FleetMember {
            camera: sends_pictures.then(|| Camera::start(link.publisher.clone())),
            link,
            arrivals,
            waker,
            values: TopicValues::over(set),
            status: Status::starting_at(Instant::now()),
            heartbeat_at: None,
            has_a_new_fault: false,
            clock,
            warnings: warnings(),
            failed_commands: Warnings::new("MQTT: ", 1),
        })
    }

    fn obey(&mut self, core: &mut Core, request: &[u8]) {
        let answer = remote::answer_a_passerby(core, request);
        if !answer.is_obeyed {
            let command = quoted(&String::from_utf8_lossy(request));
            self.failed_commands.once(&format!(
                "the command {command} has failed; one in JSON gets the reason on the topic `reply`"
            ));
        }
        if let Some(reply) = answer.reply {
            self.link.publisher.publish("reply", reply.to_string().into(), PublishOptions::at_most_once());
        }
    }

    /// Tells whether the setting is to take its value now. A mistyped value must not undo a good one.
    fn take_a_value(&mut self, core: &Core, scope: Scope, value: NamedValue, was_stored: bool) -> bool {
        let settings = core.variants().settings();
        if let Err((message, hint)) = settings.find(&value.name, &value.value)
            && !value.value.is_empty()
        {
            self.warnings.once(&format!("{message}; {hint}"));
            if settings.index_of(&value.name).is_some() {
                self.status.note_a_fault(None, &message);
                self.has_a_new_fault = true;
                return false;
            }
        }
        self.values.take(scope, value, was_stored)
    }

    fn give_the_values(&self, core: &mut Core, due: &mut Vec<Arc<str>>) {
        if !due.is_empty() {
            core.handle_usual_values(self.values.in_order(), &std::mem::take(due));
        }
    }

    fn send(&mut self, Message { address, arguments }: &Message) {
        let words = Vec::from_iter(arguments.iter().map(ToString::to_string)).join(" ");
        if address.contains(['+', '#']) {
            self.warnings.once(&format!("{address} is not sent, since a topic cannot have `+` or `#`"));
        } else {
            self.link.publisher.publish(
                &format!("send{address}"),
                words.into(),
                PublishOptions::at_most_once(),
            );
        }
    }

    fn publish_the_status(&self, is_online: bool) {
        let options = PublishOptions::at_least_once().retained();
        self.link.publisher.publish("status", self.status.message(is_online), options);
    }
}

impl Party for FleetMember {
    /// The values of one tick make one change, so that those which were stored do not flicker past.
    fn serve(&mut self, core: &mut Core) {
        let arrivals = Vec::from_iter(self.arrivals.try_iter().take(MOST_WAITING));
        if arrivals.len() == MOST_WAITING {
            (self.waker)();
        }
        let mut due: Vec<Arc<str>> = Vec::new();
        for arrival in arrivals {
            match arrival {
                Arrival::StatusWanted => self.heartbeat_at = Some(Instant::now()),
                Arrival::Value { scope, value, was_stored } => {
                    let name = value.name.clone();
                    due.extend(self.take_a_value(core, scope, value, was_stored).then_some(name));
                }
                Arrival::Command(request) => {
                    self.give_the_values(core, &mut due);
                    self.obey(core, &request);
                }
            }
        }
        self.give_the_values(core, &mut due);
    }

    fn hear(&mut self, news: &News) {
        match news {
            News::Event(Event::Send(sent)) => self.send(&sent.message),
            News::Event(Event::CourseChanged) => self.status.holds_until = Time::ZERO,
            News::Fault { file, message, .. } => {
                self.status.note_a_fault(file.as_deref(), message);
                self.has_a_new_fault = true;
            }
            News::FramesDropped(count) => self.status.dropped_frames += count,
            News::Event(_) | News::ClockSet(_) | News::Edited(_) => {}
        }
    }

    fn observe(&mut self, core: &Core) {
        let Some(heartbeat_at) = self.heartbeat_at else { return };
        let (has_changed, now) = (self.status.follow(core), Instant::now());
        if std::mem::take(&mut self.has_a_new_fault) || has_changed || heartbeat_at <= now {
            self.publish_the_status(true);
        }
        if heartbeat_at <= now {
            self.heartbeat_at = Some(now + HEARTBEAT);
            self.camera.iter().for_each(|camera| camera.shoot(core, self.clock.now()));
        }
    }

    fn wake_at(&self, _: &Core, _: Instant) -> Option<Instant> {
        self.heartbeat_at
    }

    fn close(mut self: Box<Self>, core: &Core) {
        self.status.follow(core);
        self.publish_the_status(false);
        // The connection's thread must not be left waiting for a tick.
        drop((self.arrivals, self.camera));
        self.link.close();
    }
}
