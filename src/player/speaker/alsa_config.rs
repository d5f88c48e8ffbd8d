//! What lies behind the name of an ALSA device. Its plugins take any number of channels, and say nothing of what
//! becomes of them. Neither cpal nor the `alsa` crate has these calls.

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

type Handle = *mut c_void;

unsafe extern "C" {
    fn snd_config_update_ref(top: &mut Handle) -> c_int;
    fn snd_config_unref(top: Handle);
    fn snd_config_search_definition(
        top: Handle,
        base: *const c_char,
        name: *const c_char,
        copy: &mut Handle,
    ) -> c_int;
    fn snd_config_search(config: Handle, key: *const c_char, found: &mut Handle) -> c_int;
    fn snd_config_get_string(config: Handle, text: &mut *const c_char) -> c_int;
    fn snd_config_delete(config: Handle) -> c_int;
    fn snd_pcm_open(pcm: &mut Handle, name: *const c_char, stream: c_uint, mode: c_int) -> c_int;
    fn snd_pcm_close(pcm: Handle) -> c_int;
    fn snd_pcm_hw_params_malloc(parameters: &mut Handle) -> c_int;
    fn snd_pcm_hw_params_any(pcm: Handle, parameters: Handle) -> c_int;
    fn snd_pcm_hw_params_get_channels_max(parameters: Handle, most: &mut c_uint) -> c_int;
    fn snd_pcm_hw_params_free(parameters: Handle);
}

/// A sound server and one of its sinks. What is not named is the default.
pub struct Served {
    pub server: Option<CString>,
    pub sink: Option<CString>,
}

/// Where the device leads, if it is the plugin of PulseAudio or of PipeWire.
pub fn server_behind(device: &str) -> Option<Served> {
    let name = CString::new(device).ok()?;
    let (mut top, mut definition) = (null_mut(), null_mut());
    // SAFETY: each handle is used only after the call that fills it has succeeded, and is then freed once.
    unsafe {
        if snd_config_update_ref(&mut top) < 0 {
            return None;
        }
        let status = snd_config_search_definition(top, c"pcm".as_ptr(), name.as_ptr(), &mut definition);
        snd_config_unref(top);
        if status < 0 {
            return None;
        }
        let value = |key: &CStr| {
            let (mut node, mut text) = (null_mut(), null());
            let is_text = snd_config_search(definition, key.as_ptr(), &mut node) >= 0
                && snd_config_get_string(node, &mut text) >= 0
                && !text.is_null();
            // PipeWire's own settings say `-1` for no sink.
            is_text.then(|| CStr::from_ptr(text).to_owned()).filter(|text| ![c"", c"-1"].contains(&&**text))
        };
        let served = match value(c"type").as_ref().map(CString::as_bytes) {
            Some(b"pulse") => Some(Served { server: value(c"server"), sink: value(c"device") }),
            Some(b"pipewire") => Some(Served { server: None, sink: value(c"playback_node") }),
            _ => None,
        };
        snd_config_delete(definition);
        served
    }
}

/// The most channels that the device has when ALSA may not convert them, which it does by dropping the rest.
pub fn real_channels(device: &str) -> Option<usize> {
    const PLAYBACK: c_uint = 0;
    const NONBLOCK: c_int = 1;
    const NO_AUTO_CHANNELS: c_int = 0x2_0000;
    let name = CString::new(device).ok()?;
    let (mut pcm, mut parameters, mut most) = (null_mut(), null_mut(), 0);
    // SAFETY: each handle is used only after the call that fills it has succeeded, and is then freed once.
    unsafe {
        if snd_pcm_open(&mut pcm, name.as_ptr(), PLAYBACK, NONBLOCK | NO_AUTO_CHANNELS) < 0 {
            return None;
        }
        if snd_pcm_hw_params_malloc(&mut parameters) >= 0 {
            if snd_pcm_hw_params_any(pcm, parameters) >= 0 {
                snd_pcm_hw_params_get_channels_max(parameters, &mut most);
            }
            snd_pcm_hw_params_free(parameters);
        }
        snd_pcm_close(pcm);
    }
    (most > 0).then_some(most as usize)
}
