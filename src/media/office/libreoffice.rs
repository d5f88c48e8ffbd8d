//! Runs LibreOffice on one file, in a fresh profile.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fs};

use url::Url;

use super::archive::unwritten;
use crate::media::error::{MediaError, MediaProblem, Result};
use crate::system::progress::Activity;
use crate::system::tether::Tethered;

const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
const HOW_TO_GET_IT: &str = "install LibreOffice with its Impress, by `sudo apt install libreoffice-impress` or from \
    libreoffice.org; or play a copy that `mpn pack` made on a machine that has it";
const TRY_IT_THERE: &str =
    "see whether it opens in LibreOffice Impress, which `sudo apt install libreoffice-impress` installs";

/// Each has its path under `/org.openoffice.Office.`, its name and its value.
const SETTINGS: [(&str, &str, &str); 9] = [
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "MacroSecurityLevel", "3"),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Calc/Content/Update", "Link", "1"),
    ("Writer/Content/Update", "Link", "2"),
    // By default a photograph would lose detail, and each page would be an entry of the outline.
    ("Common/Filter/PDF/Export", "ReduceImageResolution", "false"),
    ("Common/Filter/PDF/Export", "ExportBookmarks", "false"),
    ("Common/Filter/PDF/Export", "UseTransitionEffects", "false"),
];

pub struct LibreOffice<'a> {
    /// It is no fault that there is none until a file is to be converted.
    program: Option<PathBuf>,
    /// The folder holds the profile, and what goes in and comes out.
    scratch: &'a Path,
    activity: &'a Activity,
}

impl<'a> LibreOffice<'a> {
    pub fn prepare(scratch: &'a Path, activity: &'a Activity) -> Result<LibreOffice<'a>> {
        let user = scratch.join("profile/user");
        fs::create_dir_all(&user).map_err(unwritten)?;
        fs::write(user.join("registrymodifications.xcu"), settings()).map_err(unwritten)?;
        Ok(LibreOffice { program: places().find(|path| path.is_file()), scratch, activity })
    }

    /// Gives the path of `input`, which is in the scratch folder, as a `pdf` or an `odp`.
    pub fn convert(&self, input: &Path, extension: &str, limit: Duration) -> Result<PathBuf> {
        let lacking =
            || MediaError::bad("LibreOffice draws its slides, and is not installed").with_hint(HOW_TO_GET_IT);
        let program = self.program.as_ref().ok_or_else(lacking)?;
        let filter = if extension == "pdf" { "impress_pdf_Export" } else { "impress8" };
        let profile = Url::from_file_path(self.scratch.join("profile"))
            .map_err(|()| unwritten("LibreOffice cannot be told its path"))?;
        let (installation, format) =
            (format!("-env:UserInstallation={profile}"), format!("{extension}:{filter}"));
        let flags = [&installation, "--headless", "--norestore", "--convert-to", &format, "--outdir"];
        let mut arguments = Vec::from_iter(flags.map(OsString::from));
        arguments.extend([self.scratch, input].map(|path| plain(path).into()));

        let unstarted = |error| MediaError::bad(format!("LibreOffice cannot be started: {error}"));
        let mut running = Tethered::start(program, &arguments, &plain(self.scratch)).map_err(unstarted)?;
        let start = Instant::now();
        let status = loop {
            match running.status()? {
                Some(status) => break status,
                None if start.elapsed() > limit => return Err(too_slow(limit)),
                None => std::thread::sleep(BETWEEN_LOOKS),
            }
            self.activity.tick();
        };
        let output = input.with_extension(extension);
        if !status.success() {
            Err(MediaError::bad(format!("LibreOffice failed on it ({status})")).with_hint(TRY_IT_THERE))
        } else if !output.is_file() {
            Err(MediaError::bad(
                "LibreOffice cannot read it: either it is damaged, or Impress is not installed",
            )
            .with_hint(TRY_IT_THERE))
        } else {
            Ok(output)
        }
    }
}

fn too_slow(limit: Duration) -> MediaError {
    let message = format!("LibreOffice had not drawn it after {} s, and was stopped", limit.as_secs());
    MediaError::new(MediaProblem::Limit, message).with_hint(TRY_IT_THERE)
}

/// LibreOffice does not take the `\\?\` with which Windows begins a resolved path.
fn plain(path: &Path) -> PathBuf {
    Url::from_file_path(path).and_then(|url| url.to_file_path()).unwrap_or_else(|()| path.to_owned())
}

/// Where the program may be. Its installers for Windows and macOS do not put it on the `PATH`.
fn places() -> impl Iterator<Item = PathBuf> {
    let mut folders = Vec::from_iter(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
    if cfg!(windows) {
        let homes = ["ProgramFiles", "ProgramFiles(x86)"].into_iter().filter_map(env::var_os);
        folders.extend(homes.map(|home| Path::new(&home).join(r"LibreOffice\program")));
    } else if cfg!(target_os = "macos") {
        let homes = [Some(PathBuf::from("/")), env::home_dir()].into_iter().flatten();
        folders.extend(homes.map(|home| home.join("Applications/LibreOffice.app/Contents/MacOS")));
    }
    let names = ["soffice", "libreoffice"].map(|name| format!("{name}{}", env::consts::EXE_SUFFIX));
    // An empty entry would stand for the current folder, which may have come with the presentation.
    folders.retain(|folder| folder.is_absolute());
    folders.into_iter().flat_map(move |folder| names.clone().map(|name| folder.join(name)))
}

fn settings() -> String {
    let item = |(path, name, value)| {
        format!(
            r#"<item oor:path="/org.openoffice.Office.{path}"><prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>"#
        )
    };
    format!(
        r#"<oor:items xmlns:oor="http://openoffice.org/2001/registry">{}</oor:items>"#,
        SETTINGS.map(item).concat()
    )
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_program_that_hangs_is_stopped_at_the_limit() {
        let scratch = tempfile::tempdir().unwrap();
        let activity = Activity::start("Drawing");
        let program = scratch.path().join("soffice");
        fs::write(&program, "#!/bin/sh\nsleep 600\n").unwrap();
        fs::set_permissions(&program, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
        let office = LibreOffice { program: Some(program), scratch: scratch.path(), activity: &activity };
        let error =
            office.convert(&scratch.path().join("a.pptx"), "pdf", Duration::from_millis(100)).unwrap_err();
        assert!(error.problem == MediaProblem::Limit && error.message.contains("was stopped"), "{error}");
    }
}
