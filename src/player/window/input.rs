//! The window system's keys, mouse and touch, in the core's terms.

use winit::event::{ElementState, KeyEvent, MouseButton, MouseScrollDelta, Touch, TouchPhase, WindowEvent};
use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey, PhysicalKey};
use winit::window::{CursorIcon, Window};

use crate::base::keyboard;
use crate::player::core::keymap::{ALT_LEFT, PLAY_PAUSE};
use crate::player::core::{CursorShape, KeyPress, PointerEvent, Stroke};

/// A touchpad tells how far it has scrolled in pixels.
const PIXELS_TO_A_NOTCH: f64 = 80.0;

pub fn pointer_event(event: &WindowEvent) -> Option<PointerEvent> {
    Some(match *event {
        WindowEvent::CursorMoved { position, .. } => PointerEvent::Moved(position.into()),
        WindowEvent::CursorLeft { .. } => PointerEvent::Left,
        WindowEvent::MouseInput { state, button: MouseButton::Left, .. } => match state {
            ElementState::Pressed => PointerEvent::Pressed,
            ElementState::Released => PointerEvent::Released,
        },
        WindowEvent::MouseWheel { delta, .. } => PointerEvent::Scrolled(match delta {
            MouseScrollDelta::LineDelta(_, up) => -f64::from(up),
            MouseScrollDelta::PixelDelta(by) => -by.y / PIXELS_TO_A_NOTCH,
        }),
        WindowEvent::Touch(Touch { phase, location, .. }) => match phase {
            TouchPhase::Started => PointerEvent::Touched(location.into()),
            TouchPhase::Moved => PointerEvent::TouchMoved(location.into()),
            TouchPhase::Ended | TouchPhase::Cancelled => PointerEvent::Lifted,
        },
        _ => return None,
    })
}

/// Changes the mouse's cursor if `wanted` differs from the one that is `shown`.
pub fn show_cursor(window: &Window, shown: &mut CursorShape, wanted: CursorShape) {
    if std::mem::replace(shown, wanted) != wanted {
        window.set_cursor_visible(wanted != CursorShape::Hidden);
        window.set_cursor(match wanted {
            CursorShape::Hand => CursorIcon::Pointer,
            CursorShape::Pen => CursorIcon::Crosshair,
            CursorShape::Hidden | CursorShape::Arrow => CursorIcon::Default,
        });
    }
}

/// Gives nothing for a release, or for a chord that belongs to the desktop.
pub fn key_press(event: &KeyEvent, modifiers: ModifiersState) -> Option<KeyPress> {
    if !event.state.is_pressed() || modifiers.super_key() {
        return None;
    }
    let name = match &event.logical_key {
        Key::Character(text) => keyboard::canonical(text),
        Key::Named(NamedKey::ArrowLeft) if modifiers == ModifiersState::ALT => Some(ALT_LEFT.to_owned()),
        Key::Named(_) if modifiers.alt_key() => return None,
        Key::Named(NamedKey::MediaPlayPause | NamedKey::MediaPlay) => Some(PLAY_PAUSE.to_owned()),
        Key::Named(named) => keyboard::canonical(&format!("{named:?}").replace("Arrow", "")),
        Key::Dead(_) | Key::Unidentified(_) => None,
    };
    let code = match event.physical_key {
        PhysicalKey::Code(code) => Some(code),
        PhysicalKey::Unidentified(_) => None,
    };
    let pad_digit = code.and_then(digit_on_the_pad);
    let position = match name.as_deref() {
        Some(PLAY_PAUSE) => keyboard::canonical("space"),
        // A modifier such as Shift is no press by itself.
        None if matches!(event.logical_key, Key::Named(_)) && pad_digit.is_none() => return None,
        _ => code.and_then(|code| on_a_us_keyboard(code, modifiers.shift_key())),
    };
    Some(KeyPress {
        name,
        position,
        pad_digit,
        has_shift: modifiers.shift_key(),
        // Many keyboards type `[` with Option on macOS, or with AltGr, which Windows reports as Control and Alt.
        has_control: modifiers.control_key() && !modifiers.alt_key(),
        stroke: if event.repeat { Stroke::Held } else { Stroke::Pressed },
    })
}

fn digit_on_the_pad(code: KeyCode) -> Option<String> {
    format!("{code:?}").strip_prefix("Numpad").filter(|rest| rest.len() == 1).map(str::to_owned)
}

/// Only the keys that type a character differ between layouts.
fn on_a_us_keyboard(code: KeyCode, has_shift: bool) -> Option<String> {
    let [plain, shifted] = match code {
        KeyCode::Comma => [",", "<"],
        KeyCode::Period => [".", ">"],
        KeyCode::Slash => ["/", "?"],
        KeyCode::Semicolon => [";", ":"],
        KeyCode::Quote => ["'", "\""],
        KeyCode::BracketLeft => ["[", "{"],
        KeyCode::BracketRight => ["]", "}"],
        KeyCode::Minus => ["-", "_"],
        KeyCode::Equal => ["=", "+"],
        _ => {
            let name = format!("{code:?}");
            let digit = name.strip_prefix("Digit").filter(|_| !has_shift);
            return keyboard::canonical(name.strip_prefix("Key").or(digit)?);
        }
    };
    Some(if has_shift { shifted } else { plain }.to_owned())
}
