pub(crate) fn run(_: &crate::cli::Screens) -> crate::Result<std::process::ExitCode> { Ok(0.into()) }
