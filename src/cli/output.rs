//! Standard output and standard error, either of which may be closed or full.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Mutex;

use crate::error::{Error, ErrorKind, Result, refuse};
use crate::files::atomic;
use crate::line::text::printable;
use crate::search::lock;

/// A reader that has gone away, as `head` does, is no error.
pub(super) fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            refuse!("cannot write the output: {}", atomic::cause(&error))
        }
        _ => Ok(()),
    }
}

pub(super) fn note(text: &str) {
    let label = if text.starts_with("warning") {
        ""
    } else {
        "note: "
    };
    _ = writeln!(io::stderr(), "{label}{}", printable(text));
}

/// Reports the error, and gives its exit status.
fn fail(error: &Error) -> ExitCode {
    _ = writeln!(io::stderr(), "error: {}", printable(&error.to_string()));
    ExitCode::from(
        if matches!(error.kind(), ErrorKind::Impossible | ErrorKind::NotFound) {
            1
        } else {
            2
        },
    )
}

pub(super) fn refuse_overwrite(output: &Path, input: &Path) -> Result<()> {
    if atomic::is_same_file(output, input) {
        refuse!(
            "{} is the file being read; write to another one",
            output.display()
        );
    }
    Ok(())
}

/// Runs the program, and reports its error or panic. A panic that something catches stays quiet,
/// since it is reported as an error there; any other is told once the terminal has been restored.
pub(crate) fn report_failure(program: fn() -> Result<ExitCode>) -> ExitCode {
    static LAST_PANIC: Mutex<String> = Mutex::new(String::new());
    std::panic::set_hook(Box::new(|panic| {
        *lock(&LAST_PANIC) = panic.to_string();
    }));
    let outcome = std::panic::catch_unwind(program).unwrap_or_else(|_| {
        let cause = lock(&LAST_PANIC);
        Err(Error::new(
            ErrorKind::Internal,
            format!("taktline failed ({cause}); please report this"),
        ))
    });
    outcome.unwrap_or_else(|error| fail(&error))
}
