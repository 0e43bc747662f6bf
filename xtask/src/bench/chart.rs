//! The times at scale 1, drawn on a logarithmic axis.

use std::fmt::Write;

use crate::bench::Row;

const LEFT: f64 = 110.0;
const TOP: f64 = 40.0;
const DECADE: f64 = 110.0;
const PITCH: f64 = 22.0;
const TICKS: [&str; 6] = ["1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s"];
const COLOURS: [&str; 2] = ["#1f6fb2", "#c2571a"];

fn position(milliseconds: f64) -> f64 {
    LEFT + DECADE * milliseconds.log10().clamp(0.0, TICKS.len() as f64 - 1.0)
}

/// An SVG image with a line for each workload, from tyfam's time to GHC's.
pub(crate) fn draw(rows: &[Row]) -> String {
    let bottom = TOP + PITCH * rows.len() as f64;
    let width = position(f64::MAX) + 40.0;
    let height = bottom + 30.0;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n"
    );
    for (i, name) in ["tyfam check", "ghc -fno-code"].into_iter().enumerate() {
        let x = LEFT + DECADE * i as f64;
        let _ = writeln!(svg, "<text x='{x}' y='24' fill='{}'>● {name}</text>", COLOURS[i]);
    }
    for (i, tick) in TICKS.into_iter().enumerate() {
        let x = LEFT + DECADE * i as f64;
        let y = bottom + 18.0;
        let _ = writeln!(svg, "<path d='M{x} {TOP}V{bottom}' stroke='#ddd'/>");
        let _ = writeln!(svg, "<text x='{x}' y='{y}' text-anchor='middle'>{tick}</text>");
    }
    for (i, row) in rows.iter().enumerate() {
        let y = TOP + PITCH * (i as f64 + 0.5);
        let ours = position(row.small.cost.milliseconds);
        let baseline = y + 4.0;
        let _ = writeln!(svg, "<text x='10' y='{baseline}'>{}</text>", row.name);
        let theirs = row.ghc.map(|cost| position(cost.milliseconds));
        if let Some((theirs, ratio)) = theirs.zip(row.ratio()) {
            let x = ours.max(theirs) + 10.0;
            let _ = writeln!(svg, "<path d='M{ours:.1} {y}H{theirs:.1}' stroke='#999'/>");
            let _ = writeln!(svg, "<text x='{x:.1}' y='{baseline}'>{ratio:.0}×</text>");
        }
        for (x, colour) in [ours].into_iter().chain(theirs).zip(COLOURS) {
            let _ = writeln!(svg, "<circle cx='{x:.1}' cy='{y}' r='5' fill='{colour}'/>");
        }
    }
    svg + "</svg>\n"
}
