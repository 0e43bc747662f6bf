//! No certificate that lint passes without assumptions relates two closed types that are apart.
//!
//! Each round grows a world from random declarations, well formed and nearly so, and keeps those
//! that lint passes. Each declaration suggests conversions: functions that give back their argument
//! at another type, by rules applied with no regard to their conditions. The types that the
//! conversions which lint passes connect must not include two that are apart.

mod conjuring;
mod knots;
mod proposals;

use std::collections::BTreeMap;

use fastrand::Rng;
use proposals::{ALSO_APART, APART, Conversion, PROPOSERS, SETTING};
use tyfam_core::Certificate;

const ROUNDS: u64 = 660;

fn passes(text: &str) -> bool {
    let Certificate { mut store, program, .. } = tyfam_core::read(text)
        .unwrap_or_else(|error| panic!("{} at `{}`", error.message, &text[error.place.start..]));
    tyfam_lint::assumptions(&mut store, &program, &[Certificate::UNIT])
        .is_ok_and(|it| it.is_empty())
}

/// The types that some conversions, used either way round, connect to `start`.
fn reachable<'a>(conversions: &'a [Conversion], start: &'a str) -> Vec<&'a str> {
    let mut found = vec![start];
    let mut next = 0;
    while let Some(&ty) = found.get(next) {
        next += 1;
        for Conversion { from, to, .. } in conversions {
            for (a, b) in [(from, to), (to, from)] {
                if a == ty && !found.contains(&&b[..]) {
                    found.push(b);
                }
            }
        }
    }
    found
}

#[test]
fn no_cast_is_between_types_that_are_apart() {
    // For each proposer: how often lint refused and passed its declarations, and its conversions.
    let mut outcomes = BTreeMap::<&str, [[u32; 2]; 2]>::new();
    for seed in 0..ROUNDS {
        let mut rng = Rng::with_seed(seed);
        let (name, propose) = PROPOSERS[seed as usize % PROPOSERS.len()];
        let mut world = SETTING.to_owned();
        let mut passed = Vec::new();
        for number in 0..3 {
            let proposal = propose(&mut rng, number);
            let counts = outcomes.entry(name).or_default();
            let larger = format!("{world}{}\n", proposal.declarations);
            let is_kept = passes(&larger);
            counts[0][usize::from(is_kept)] += 1;
            if !is_kept {
                continue;
            }
            world = larger;
            for conversion in proposal.conversions {
                let is_kept = passes(&format!("{world}{}", conversion.definition));
                counts[1][usize::from(is_kept)] += 1;
                if is_kept {
                    passed.push(conversion);
                }
            }
        }
        let apart = [&APART[..], &ALSO_APART].concat();
        for &start in &apart {
            if let Some(other) =
                reachable(&passed, start).iter().find(|&&it| it != start && apart.contains(&it))
            {
                let definitions: String = passed.iter().map(|it| &it.definition[..]).collect();
                panic!("seed {seed} ({name}) relates {start} and {other}:\n{world}{definitions}");
            }
        }
    }
    for (name, counts) in outcomes {
        assert!(counts.as_flattened().iter().all(|&it| it >= 5), "{name} is one-sided: {counts:?}");
    }
}
