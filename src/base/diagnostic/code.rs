//! The stable codes that scripts match on.

use super::Severity;

macro_rules! codes {
    (errors: $($error:ident $error_name:literal)*; warnings: $($warning:ident $warning_name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($error,)*
            $($warning,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$error,)* $(Code::$warning,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$error => $error_name,)*
                    $(Code::$warning => $warning_name,)*
                }
            }

            pub fn severity(self) -> Severity {
                if matches!(self, $(Code::$error)|*) { Severity::Error } else { Severity::Warning }
            }
        }
    };
}

codes! {
    errors:
        Syntax "syntax"
        UnknownKey "unknown-key"
        BadValue "bad-value"
        DuplicateId "duplicate-id"
        BadReference "bad-reference"
        MissingFile "missing-file"
        BadMedia "bad-media"
        NoDuration "no-duration"
        StartEnd "start-end"
        Conflict "conflict"
        DeadEnd "dead-end"
        AsyncOrder "async-order"
        Merge "merge"
        Unreachable "unreachable"
        Deadlock "deadlock"
        NeverEnds "never-ends"
        Requirement "requirement"
        Limit "limit";
    warnings:
        NeverPlays "never-plays"
        CutShort "cut-short"
        OffStage "off-stage"
        Hidden "hidden"
        TextOverflow "text-overflow"
        MissingGlyph "missing-glyph"
        PartlyDrawn "partly-drawn"
        SkippedFile "skipped-file"
        Doubtful "doubtful"
        FileCase "file-case"
        NotPortable "not-portable"
        Encoding "encoding"
        Untranslated "untranslated"
        Unproved "unproved"
        LowContrast "low-contrast"
        TooSmall "too-small"
        TooFast "too-fast"
        Overlap "overlap"
        Blank "blank"
        Blurry "blurry"
        Flashing "flashing"
        Clipping "clipping"
        UnevenSound "uneven-sound"
        Stranded "stranded"
}
