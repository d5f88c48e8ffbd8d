//! Han letters have one number each, and differ in shape from one country to the next.

use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HanForms {
    Simplified,
    Taiwanese,
    HongKong,
    Japanese,
    Korean,
}

impl HanForms {
    /// Gives nothing for a language that has no Han letters.
    pub fn of_language(tag: &str) -> Option<HanForms> {
        let tag = tag.to_ascii_lowercase();
        let has = |wanted: &[&str]| tag.split(['-', '_']).any(|part| wanted.contains(&part));
        match tag.split(['-', '_']).next()? {
            "ja" => Some(HanForms::Japanese),
            "ko" => Some(HanForms::Korean),
            "zh" | "cmn" if has(&["hans"]) => Some(HanForms::Simplified),
            "zh" | "cmn" if has(&["hk", "mo"]) => Some(HanForms::HongKong),
            "zh" | "cmn" if has(&["tw", "hant"]) => Some(HanForms::Taiwanese),
            "zh" | "cmn" => Some(HanForms::Simplified),
            "yue" => Some(HanForms::HongKong),
            _ => None,
        }
    }

    /// Only Japanese has kana, and only Korean has Hangul. Chinese borrows the kana's middle dot, so that does not count.
    pub fn of_text(text: &str) -> Option<HanForms> {
        text.chars().find_map(|character| match character {
            '\u{3041}'..='\u{3096}' | '\u{30a1}'..='\u{30fa}' | '\u{ff66}'..='\u{ff9d}' => {
                Some(HanForms::Japanese)
            }
            '\u{1100}'..='\u{11ff}' | '\u{ac00}'..='\u{d7a3}' => Some(HanForms::Korean),
            _ => None,
        })
    }

    /// Those of the first of the system's languages that has any.
    pub(super) fn of_the_system() -> HanForms {
        static FORMS: LazyLock<Option<HanForms>> =
            LazyLock::new(|| sys_locale::get_locales().find_map(|tag| HanForms::of_language(&tag)));
        FORMS.unwrap_or(HanForms::Simplified)
    }

    /// The shaper's name for them.
    pub(super) fn locale(self) -> &'static str {
        match self {
            HanForms::Simplified => "zh-CN",
            HanForms::Taiwanese => "zh-TW",
            HanForms::HongKong => "zh-HK",
            HanForms::Japanese => "ja",
            HanForms::Korean => "ko",
        }
    }
}
