//! For `--explain`: the date that placed each file of a folder with `order: date`.

use indexmap::IndexMap;
use jiff::tz::TimeZone;

use crate::base::diagnostic::quoted_name;
use crate::base::terminal::printable;
use crate::media::DatedBy;
use crate::show::Loaded;

pub fn of_folders(loaded: &Loaded) -> String {
    let folders = loaded.scripts.iter().flat_map(|script| &script.folders);
    let dated = folders.filter(|folder| !folder.listing.dates.is_empty());
    let (mut text, zone) = (String::new(), TimeZone::system());
    for (path, listing) in IndexMap::<_, _>::from_iter(dated.map(|folder| (&folder.path, &folder.listing))) {
        text += &format!("The order of {}, by this machine's clock:\n\n", printable(&quoted_name(path)));
        for (member, (date, source)) in listing.members.iter().zip(&listing.dates) {
            let source = match source {
                DatedBy::Camera => "the camera",
                DatedBy::Takeout(_) => "Google Takeout",
                DatedBy::Metadata => "the date on which it was created or edited",
                DatedBy::Name => "its name",
                DatedBy::LastChange => "its last change",
            };
            let name = printable(&member.path.strip_prefix(path).unwrap_or(&member.path).to_string_lossy());
            text += &format!("  {}  {name}, by {source}\n", zone.to_datetime(*date).strftime("%F %T"));
        }
        text += "\n";
    }
    text
}
