//! The one error type of the library.

use std::fmt;

/// Why a file could not be read or a problem could not be solved.
///
/// The message names the place, the cause and, where there is one, the way out.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is wrong, or past a limit.
    Input,
    /// It is proved that no plan exists.
    Impossible,
    /// The search ended without a plan, though one may exist.
    NotFound,
    /// A fault in taktline itself.
    Internal,
}

/// A result whose error is an [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
        }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn impossible(cause: &str) -> Self {
        Self::new(ErrorKind::Impossible, format!("proved impossible: {cause}"))
    }

    pub(crate) fn no_plan_found() -> Self {
        let message = "no plan was found in the time allowed, though one may exist; \
                       allow more time, use the method auto, or loosen the line's rules";
        Self::new(ErrorKind::NotFound, message)
    }

    /// Puts the place, such as a file or a row, before the message.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self {
            message: format!("{place}: {}", self.message),
            ..self
        }
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// Returns early with an input error.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::Error::input(format!($($message)*)))
    };
}
pub(crate) use refuse;
