//! A stream to PulseAudio, or to PipeWire in its place, that has the channels of its sink, in their order.
//!
//! ALSA's plugin labels channels as front, rear and so on, and the server then mixes them into whatever the sink has.
//! Only a stream with the sink's own labels goes through untouched. The library is loaded when a show needs it.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::os::unix::ffi::OsStringExt;
use std::ptr::{null, null_mut};
use std::sync::LazyLock;
use std::sync::mpsc::{Sender, TryRecvError, channel};
use std::time::{Duration, Instant};

use libloading::Library;

use super::alsa_config::Served;

const PATIENCE: Duration = Duration::from_secs(2);
const NO_AUTOSPAWN: c_int = 1;
const CONTEXT_READY: c_int = 4;
const OPERATION_RUNNING: c_int = 0;
const PLAYBACK: c_int = 1;
const FLOAT: c_int = if cfg!(target_endian = "little") { 5 } else { 6 };

type Handle = *mut c_void;
type Name = *const c_char;

#[repr(C)]
struct SampleSpec {
    format: c_int,
    rate: u32,
    channels: u8,
}

#[repr(C)]
#[derive(Clone, Copy)]
struct ChannelMap {
    channels: u8,
    positions: [c_int; 32],
}

/// The start of `pa_sink_info`.
#[repr(C)]
struct SinkInfo {
    name: Name,
    index: u32,
    description: Name,
    sample_spec: SampleSpec,
    map: ChannelMap,
}

type OnSink = extern "C" fn(Handle, Option<&SinkInfo>, c_int, &mut Option<ChannelMap>);

macro_rules! functions {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        struct Pulse {
            $($name: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
            _library: Library,
        }

        // SAFETY: the library runs no code of note as it loads, and these are the types in its headers.
        static PULSE: LazyLock<Option<Pulse>> = LazyLock::new(|| unsafe {
            let library = Library::new("libpulse-simple.so.0").ok()?;
            Some(Pulse { $($name: *library.get(stringify!($name).as_bytes()).ok()?,)* _library: library })
        });
    };
}

functions! {
    pa_mainloop_new() -> Handle;
    pa_mainloop_get_api(Handle) -> Handle;
    pa_mainloop_iterate(Handle, c_int, *mut c_int) -> c_int;
    pa_mainloop_free(Handle);
    pa_context_new(Handle, Name) -> Handle;
    pa_context_connect(Handle, Name, c_int, *const c_void) -> c_int;
    pa_context_get_state(Handle) -> c_int;
    pa_context_get_sink_info_by_name(Handle, Name, OnSink, *mut Option<ChannelMap>) -> Handle;
    pa_context_disconnect(Handle);
    pa_context_unref(Handle);
    pa_operation_get_state(Handle) -> c_int;
    pa_operation_unref(Handle);
    pa_simple_new(Name, Name, c_int, Name, Name, &SampleSpec, &ChannelMap, &[u32; 5], *mut c_int) -> Handle;
    pa_simple_get_latency(Handle, *mut c_int) -> u64;
    pa_simple_write(Handle, *const f32, usize, *mut c_int) -> c_int;
    pa_simple_free(Handle);
}

pub struct Sink {
    pulse: &'static Pulse,
    server: Option<CString>,
    name: CString,
    map: ChannelMap,
}

struct Connection(Handle);

// SAFETY: a simple connection may be used by any one thread at a time.
unsafe impl Send for Connection {}

impl Sink {
    /// Gives nothing if the library, the server or the sink is not there.
    pub fn find(Served { server, sink }: Served) -> Option<Sink> {
        let pulse = PULSE.as_ref()?;
        let from_the_environment = || CString::new(std::env::var_os("PULSE_SINK")?.into_vec()).ok();
        let name = sink.or_else(from_the_environment).unwrap_or_else(|| c"@DEFAULT_SINK@".into());
        let map = pulse.channel_map(server.as_deref(), &name).filter(|map| map.channels > 0)?;
        Some(Sink { pulse, server, name, map })
    }

    pub fn channels(&self) -> usize {
        self.map.channels.into()
    }

    /// Plays until what it gives is dropped. `fill` is told how long it will be until its first sample is heard.
    pub fn play(
        self,
        rate: u32,
        buffer: Duration,
        mut fill: impl FnMut(&mut [f32], Duration) + Send + 'static,
        on_failure: impl FnOnce() + Send + 'static,
    ) -> Option<Sender<()>> {
        const WRITES_IN_A_BUFFER: usize = 4;
        let samples = (buffer.as_secs_f64() * f64::from(rate)) as usize / WRITES_IN_A_BUFFER;
        let mut data = vec![0.0; samples * self.channels()];
        let (pulse, bytes) = (self.pulse, size_of_val(&data[..]));
        let connection = self.connect(rate, bytes * WRITES_IN_A_BUFFER)?;
        let (owner, owned) = channel();
        // SAFETY: the connection is open until this thread frees it, and `data` is `bytes` long.
        std::thread::spawn(move || unsafe {
            let connection = connection;
            while owned.try_recv() == Err(TryRecvError::Empty) {
                let micros = (pulse.pa_simple_get_latency)(connection.0, null_mut());
                // A failure gives the greatest number, and the write then fails too.
                fill(&mut data, Duration::from_micros(micros).min(PATIENCE));
                if (pulse.pa_simple_write)(connection.0, data.as_ptr(), bytes, null_mut()) < 0 {
                    on_failure();
                    break;
                }
            }
            (pulse.pa_simple_free)(connection.0);
        });
        Some(owner)
    }

    fn connect(&self, rate: u32, buffer_bytes: usize) -> Option<Connection> {
        const ANY: u32 = u32::MAX;
        let format = SampleSpec { format: FLOAT, rate, channels: self.map.channels };
        // Of `pa_buffer_attr`, only the target length is set.
        let buffering = [ANY, buffer_bytes as u32, ANY, ANY, ANY];
        let (server, sink) = (self.server.as_deref().map_or(null(), CStr::as_ptr), self.name.as_ptr());
        let us = c"mpn".as_ptr();
        // SAFETY: all that is pointed to outlives the call.
        let handle = unsafe {
            (self.pulse.pa_simple_new)(
                server,
                us,
                PLAYBACK,
                sink,
                us,
                &format,
                &self.map,
                &buffering,
                null_mut(),
            )
        };
        (!handle.is_null()).then_some(Connection(handle))
    }
}

impl Pulse {
    fn channel_map(&self, server: Option<&CStr>, sink: &CStr) -> Option<ChannelMap> {
        extern "C" fn keep(_: Handle, info: Option<&SinkInfo>, _: c_int, map: &mut Option<ChannelMap>) {
            *map = info.map(|info| info.map).or(*map);
        }
        let (mut map, deadline) = (None, Instant::now() + PATIENCE);
        // SAFETY: each handle is checked before it is used, and `keep` runs only inside an iteration, while `map` lives.
        unsafe {
            let mainloop = Some((self.pa_mainloop_new)()).filter(|handle| !handle.is_null())?;
            let run_while = |is_busy: &dyn Fn() -> bool| {
                while is_busy() && Instant::now() < deadline {
                    if (self.pa_mainloop_iterate)(mainloop, 0, null_mut()) <= 0 {
                        std::thread::sleep(Duration::from_millis(1));
                    }
                }
            };
            let context = (self.pa_context_new)((self.pa_mainloop_get_api)(mainloop), c"mpn".as_ptr());
            if !context.is_null() {
                if (self.pa_context_connect)(
                    context,
                    server.map_or(null(), CStr::as_ptr),
                    NO_AUTOSPAWN,
                    null(),
                ) >= 0
                {
                    run_while(&|| (self.pa_context_get_state)(context) < CONTEXT_READY);
                }
                let asking =
                    (self.pa_context_get_sink_info_by_name)(context, sink.as_ptr(), keep, &raw mut map);
                if !asking.is_null() {
                    run_while(&|| (self.pa_operation_get_state)(asking) == OPERATION_RUNNING);
                    (self.pa_operation_unref)(asking);
                }
                (self.pa_context_disconnect)(context);
                (self.pa_context_unref)(context);
            }
            (self.pa_mainloop_free)(mainloop);
        }
        map
    }
}
