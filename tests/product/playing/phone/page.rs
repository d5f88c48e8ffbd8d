//! The page, in a real browser.

use std::time::Duration;

use serde_json::json;

use super::Talk;
use super::browser::Browser;
use crate::playing::eventually;

const MARKUP: &str = "<img src=x onerror=alert(1)><script>alert(2)</script>";
const NEXT_COLOR: &str = "const pen = new OffscreenCanvas(1, 1).getContext('2d');
    pen.drawImage($('#picture:not([hidden])'), 0, 0, 1, 1);
    const [red, green, blue] = pen.getImageData(0, 0, 1, 1).data;";
/// Each button is whole on the screen, uncovered, and large enough for a thumb.
const BUTTONS_ARE_IN_REACH: &str = "[...document.querySelectorAll('button')].every((button) => {
    const {left, top, right, bottom, width, height} = button.getBoundingClientRect();
    const isWhole = left >= 0 && top >= 0 && right <= screen.width && bottom <= screen.height;
    return isWhole && Math.min(width, height) >= 44 && document.elementFromPoint(left + 20, top + 20) == button;
})";

fn scenario() -> String {
    let long = format!("مرحبا بالجميع.\n\n{}{}", "- a **point**\n".repeat(60), "x".repeat(200));
    let steps = json!([
        {"text": MARKUP, "until": "next", "notes": format!("Say {MARKUP}")},
        {"color": "#0000ff", "until": "next", "notes": long},
        {"color": "#ff0000", "until": "next"},
    ]);
    format!("controls: talk\nplay: {steps}")
}

#[test]
fn a_talk_is_given_from_the_page_through_a_break() {
    let mut talk = Talk::start(&scenario(), &["--by", "30min"]);
    let mut phone = Browser::open(&talk.url);
    for words in ["1 / 3", &format!("Say {MARKUP}"), "left of 30:00", "to end in time", "Next: scene 2"] {
        phone.await_words(words);
    }
    assert_eq!(phone.value("[$('#title').textContent, $('main img, main script')]"), json!([MARKUP, null]));
    phone.await_true(&format!("{NEXT_COLOR} blue > 240 && red < 15"));
    let timer = phone.value("$('#timer b').textContent");
    phone.await_true(&format!("$('#timer b').textContent != {timer}"));

    phone.tap("next");
    phone.await_words("2 / 3");
    phone.await_true(&format!("{NEXT_COLOR} red > 240 && blue < 15"));
    let directions = "[...$('#notes').children].slice(0, 2).map((line) => getComputedStyle(line).direction)";
    assert_eq!(phone.value(directions), json!(["rtl", "ltr"]));
    assert_eq!(phone.value("$('#notes .bold').textContent"), "point");
    for size in [[568, 280], [844, 390], [320, 480]] {
        phone.resize(size);
        phone.await_true(BUTTONS_ARE_IN_REACH);
        phone.await_true("$('#notes').scrollTop = 300; $('#notes').scrollTop == 300");
        phone.await_true(
            "$('#notes').clientHeight > 120 && $('#notes').scrollWidth == $('#notes').clientWidth",
        );
    }

    for is_blank in [true, false] {
        phone.tap("blank");
        phone.await_true(&format!("$('#blank').ariaPressed == '{is_blank}'"));
        assert_eq!(talk.client.get("blank"), is_blank);
    }

    // The system keeps this tap for the stopped player, as a bad network would, until it is stale.
    talk.player.signal("STOP");
    phone.tap("next");
    std::thread::sleep(Duration::from_secs(2));
    phone.await_words("Lost the player");
    phone.tap("next");
    talk.player.signal("CONT");
    phone.await_true("$('#trouble').hidden && !$('#next').disabled");
    assert_eq!((talk.client.get("scene"), phone.value("$('#notes').scrollTop")), (json!(1), json!(300)));

    phone.call("Page.setWebLifecycleState", json!({"state": "frozen"}));
    talk.client.call(json!(["next"]));
    phone.call("Page.setWebLifecycleState", json!({"state": "active"}));
    phone.call("Emulation.setFocusEmulationEnabled", json!({"enabled": true}));
    phone.await_words("3 / 3");
    phone.await_words("The end");
    phone.tap("previous");
    eventually("the scene before", || talk.client.get("scene") == 1);
}
