//! The fonts of this machine. Finding them is slow, so it is done once, when text, a drawing or a PDF first needs one.

use std::sync::LazyLock;

use cosmic_text::fontdb::Database;

pub static INSTALLED: LazyLock<Database> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    database
});

/// Installed fonts come after the faces that are there, which therefore win over an installed one of the same name.
pub fn add_installed(database: &mut Database) {
    for face in INSTALLED.faces() {
        database.push_face_info(face.clone());
    }
}
