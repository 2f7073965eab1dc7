//! A panel as a `tikzpicture` for pgfplots. Its data are inside it, so it works from any folder.

use plotters::style::RGBColor;

use super::axis::{Axis, Scale};
use super::xy::Style;
use super::{Colour, bars, number, stacks, xy};
use crate::document::latex::escape;
use crate::format::{shortened, tick};

/// In the order of the shapes in an SVG.
const MARKS: [&str; 5] = ["*", "square*", "triangle*", "diamond*", "pentagon*"];

const LEGEND: &str = r"legend style={at={(0.5,1.02)}, anchor=south, draw=none, font=\scriptsize}, legend cell align=left";

fn picture(options: &[String], body: &str) -> String {
    format!(
        "\\begin{{tikzpicture}}\n\\begin{{axis}}[\n  scale only axis, clip=false, scaled ticks=false,\n  \
         tick label style={{font=\\scriptsize}}, label style={{font=\\small}}, grid style={{black!12}},\n  {}]\n\
         {body}\\end{{axis}}\n\\end{{tikzpicture}}\n",
        options.join(",\n  ")
    )
}

fn colour(RGBColor(red, green, blue): RGBColor) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("{{{}}}", escape(&item))).collect::<Vec<_>>().join(",")
}

fn coordinates(points: impl IntoIterator<Item = (f64, f64)>) -> String {
    let pairs: Vec<String> =
        points.into_iter().map(|(x, y)| format!("({},{})", number(x), number(y))).collect();
    format!("coordinates {{{}}};\n", pairs.join(" "))
}

/// The options of the axis `x` or `y`.
fn axis_options(letter: char, axis: &Axis, quantity: &str) -> String {
    let ticks: Vec<String> = axis.ticks.iter().copied().map(number).collect();
    format!(
        "{letter}min={}, {letter}max={}, {letter}tick={{{}}}, {letter}ticklabels={{{}}}, {letter}label={{{}}}",
        number(axis.low),
        number(axis.high),
        ticks.join(","),
        list(axis.ticks.iter().copied().map(tick)),
        escape(&axis.title(quantity)),
    )
}

/// pgfplots wants the mode before any other option of the axis.
fn mode(letter: char, axis: &Axis) -> String {
    format!("{letter}mode={}", if axis.scale == Scale::Logarithmic { "log" } else { "linear" })
}

/// The options for rows with these names, from the top down.
fn rows(names: Vec<String>) -> String {
    let places: Vec<String> = (0..names.len()).map(|row| row.to_string()).collect();
    format!(
        "height={}pt, y dir=reverse, ymin=-0.6, ymax={}, ytick={{{}}}, ytick style={{draw=none}}, yticklabels={{{}}}",
        // A page holds no more.
        (11 * names.len() + 3).min(440),
        number(names.len() as f64 - 0.4),
        places.join(","),
        list(names.into_iter()),
    )
}

pub(super) fn xy(panel: &xy::Panel) -> String {
    let [x_axis, y_axis] = panel.axes(7);
    // What lies outside an axis is drawn at its edge, as in an SVG.
    let inside =
        |(x, y): (f64, f64)| (x.clamp(x_axis.low, x_axis.high), y.clamp(y_axis.low, y_axis.high));
    let mut body = String::new();
    for (index, (name, [start, end])) in panel.bands.iter().enumerate() {
        let [low, high] = [y_axis.low, y_axis.high].map(number);
        if index % 2 == 0 {
            let (start, end) = (number(*start), number(*end));
            body += &format!(
                "\\fill[black, opacity=0.07] (axis cs:{start},{low}) rectangle (axis cs:{end},{high});\n"
            );
        }
        if end - start > 0.025 * x_axis.high {
            let (middle, name) = (number(start.midpoint(*end)), escape(name));
            body += &format!(
                "\\node[rotate=90, anchor=west, font=\\tiny] at (axis cs:{middle},{low}) {{{name}}};\n"
            );
        }
    }
    let mut named = Vec::new();
    for series in panel.series.iter().filter(|series| !series.points.is_empty()) {
        let ink = colour(series.colour.rgb());
        for (x, ends) in series.whiskers() {
            body += &format!(
                "\\addplot[color={ink}, forget plot] {}",
                coordinates(ends.map(|y| inside((x, y))))
            );
        }
        let fill = if series.hollow { "white" } else { &ink };
        let mark =
            format!("mark={}, mark options={{fill={fill}}}", MARKS[series.colour.0 % MARKS.len()]);
        let style = match series.style {
            Style::Curve if series.points.len() > 1 => "thick".into(),
            Style::Reference => "thick, dashed".into(),
            Style::Line | Style::Curve => format!("semithick, {mark}, mark size=1.5pt"),
            Style::Dots => format!("only marks, {mark}, mark size=1.5pt"),
            Style::LargeDots => format!("only marks, {mark}, mark size=3.5pt"),
        };
        let is_new = !named.contains(&&series.name);
        let points = coordinates(series.points.iter().copied().map(inside));
        body += &format!(
            "\\addplot[color={ink}, {style}{}] {points}",
            if is_new { "" } else { ", forget plot" }
        );
        if is_new {
            body += &format!("\\addlegendentry{{{}}}\n", escape(&shortened(&series.name, 44)));
            named.push(&series.name);
        }
    }
    if !panel.rings.is_empty() {
        let rings = coordinates(panel.rings.iter().copied().map(inside));
        body +=
            &format!("\\addplot[only marks, mark=o, mark size=4pt, thick, forget plot] {rings}");
    }
    let longest = named.iter().map(|name| name.len()).max().unwrap_or(0);
    let options = [
        format!("{}, {}", mode('x', &x_axis), mode('y', &y_axis)),
        r"width=0.8\linewidth, height=0.45\linewidth".into(),
        if panel.bands.is_empty() { "grid=major" } else { "ymajorgrids" }.into(),
        axis_options('x', &x_axis, panel.x.0),
        axis_options('y', &y_axis, panel.y.0),
        format!("{LEGEND}, legend columns={}", (80 / (longest + 8)).clamp(1, 4)),
    ];
    picture(&options, &body)
}

pub(super) fn bars(panel: &bars::Panel, quantity: &str, scale: Scale) -> String {
    let axis = Axis::covering(scale, panel.bars.iter().flat_map(bars::Bar::values), 6);
    let inside = |value: f64| value.clamp(axis.low, axis.high);
    // Without a plot, pgfplots would choose its own limits.
    let mut body = format!("\\addplot[draw=none] {}", coordinates([(axis.low, 0.0)]));
    for (row, bar) in panel.bars.iter().enumerate() {
        let (y, ink) = (row as f64, colour(bar.colour.rgb()));
        if let Some(found) = bar.value {
            let style = match scale {
                Scale::Linear => format!("xbar, bar width=7pt, draw=none, fill={ink}"),
                _ => format!("only marks, color={ink}, mark={}", MARKS[bar.colour.0 % MARKS.len()]),
            };
            body += &format!("\\addplot[{style}] {}", coordinates([(inside(found.value), y)]));
            if let Some(ends) = found.interval {
                body += &format!("\\addplot[black] {}", coordinates(ends.map(|x| (inside(x), y))));
            }
        }
        let end = number(inside(bar.values().fold(axis.low, f64::max)));
        body += &format!(
            "\\node[anchor=west, xshift=2pt, font=\\scriptsize] at (axis cs:{end},{row}) {{{}}};\n",
            escape(&bar.text)
        );
    }
    let names = panel.bars.iter().map(|bar| shortened(&bar.name, bars::LONGEST_NAME)).collect();
    let options = [
        mode('x', &axis),
        r"width=0.55\linewidth, xmajorgrids, axis x line*=bottom, axis y line*=left".into(),
        axis_options('x', &axis, quantity),
        rows(names),
    ];
    picture(&options, &body)
}

pub(super) fn stacks(panel: &stacks::Panel) -> String {
    let mut body = String::new();
    let mut labels = String::new();
    let mut filled = vec![0.0; panel.stacks.len()];
    for (part, name) in panel.parts.iter().enumerate() {
        let mut points = Vec::new();
        for (row, stack) in panel.stacks.iter().enumerate() {
            let percent = 100.0 * stack.shares().nth(part).unwrap_or(0.0);
            points.push((percent, row as f64));
            if percent > 4.0 {
                let middle = number(filled[row] + percent / 2.0);
                labels +=
                    &format!("\\node[font=\\tiny] at (axis cs:{middle},{row}) {{{}}};\n", part + 1);
            }
            filled[row] += percent;
        }
        let fill = colour(Colour(part).tint(stacks::WHITENESS));
        body += &format!("\\addplot[draw=none, fill={fill}] {}", coordinates(points));
        body += &format!("\\addlegendentry{{{} {}}}\n", part + 1, escape(&shortened(name, 28)));
    }
    for (row, stack) in panel.stacks.iter().enumerate() {
        labels += &format!(
            "\\node[anchor=west, font=\\scriptsize] at (axis cs:100,{row}) {{{}}};\n",
            escape(&stack.total)
        );
    }
    let options = [
        r"xbar stacked, bar width=9pt, area legend, width=0.52\linewidth, xmin=0, xmax=100".into(),
        r"xlabel={share of the whole, \%}, axis x line*=bottom, axis y line*=left".into(),
        rows(
            panel.stacks.iter().map(|stack| shortened(&stack.name, stacks::LONGEST_NAME)).collect(),
        ),
        format!("{LEGEND}, legend columns=2"),
        // So that the numbers lie on top of the bars.
        format!("after end axis/.code={{\n{labels}}}"),
    ];
    picture(&options, &body)
}
