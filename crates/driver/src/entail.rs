//! Decides entailment problems, and lints printed core.

use tyfam_diagnostics::FileId;

use crate::program::Program;
use crate::{Options, Report};

pub(crate) fn entail(_: &Program, _: &Options, report: &mut Report) {
    report.failures.push("`entail` is not connected to the solver".to_owned());
}

pub(crate) fn lint(_: FileId, report: &mut Report) {
    report.failures.push("`lint` is not connected to the core reader".to_owned());
}
