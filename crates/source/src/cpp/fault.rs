//! What can go wrong in CPP.

/// Why preprocessing stopped.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Invalid(String),
    Limit(&'static str),
    Unsupported(String),
}

impl From<&str> for Fault {
    fn from(message: &str) -> Fault {
        Fault::Invalid(message.to_owned())
    }
}
