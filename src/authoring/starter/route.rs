//! How a scenario names a file.

use std::path::{Component, Path, PathBuf};

use crate::language::quoting::yaml_text;

/// The value by which a scenario in the folder `home` names `path`. Both have their links resolved.
pub fn value_naming(path: &Path, home: &Path) -> Result<String, &'static str> {
    let route = route(home, path);
    let parts: Option<Vec<&str>> =
        route.iter().map(|part| part.to_str().filter(|part| !part.contains('\\'))).collect();
    let parts = parts.ok_or("a scenario cannot name a path with a backslash or broken Unicode")?;
    Ok(if parts.is_empty() { ".".to_owned() } else { yaml_text(&parts.join("/")) })
}

/// The relative path from the folder `from` to `to`.
pub fn route(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}
