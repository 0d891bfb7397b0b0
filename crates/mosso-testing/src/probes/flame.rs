//! Draws call stacks as a flame graph: each box is as wide as its share of the computation, and
//! stands on its caller.

use std::collections::BTreeMap;

const WIDTH: f64 = 1200.0;
const ROW_HEIGHT: usize = 18;
const CHARACTER_WIDTH: f64 = 7.3;
const NARROWEST_BOX: f64 = 0.2;

/// A function under one chain of callers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Stack {
    pub(super) total: u64,
    pub(super) callees: BTreeMap<String, Stack>,
}

impl Stack {
    pub(super) fn merge(&mut self, other: Stack) {
        self.total += other.total;
        for (name, callee) in other.callees {
            self.callees.entry(name).or_default().merge(callee);
        }
    }

    fn rows(&self) -> usize {
        1 + self.callees.values().map(Stack::rows).max().unwrap_or(0)
    }
}

pub(super) fn draw(root: &Stack) -> String {
    let height = root.rows() * ROW_HEIGHT;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"monospace\" font-size=\"12\">\n"
    );
    draw_box(
        &mut svg,
        "all",
        root,
        root.total.max(1) as f64,
        (0.0, height),
    );
    svg + "</svg>\n"
}

/// `corner` is the box's lower left one.
fn draw_box(svg: &mut String, name: &str, stack: &Stack, whole: f64, corner: (f64, usize)) {
    let share = stack.total as f64 / whole;
    let width = share * WIDTH;
    if width < NARROWEST_BOX {
        return;
    }
    let (mut left, bottom) = corner;
    let top = bottom - ROW_HEIGHT;
    let hue = name.bytes().map(usize::from).sum::<usize>() % 50;
    let label: String = name
        .chars()
        .take(((width - 6.0) / CHARACTER_WIDTH) as usize)
        .collect();
    *svg += &format!(
        "<g><title>{}: {} units, {:.1}%</title>\
         <rect x=\"{left:.1}\" y=\"{top}\" width=\"{width:.1}\" height=\"{ROW_HEIGHT}\" \
         fill=\"hsl({hue}, 85%, 66%)\" stroke=\"white\" stroke-width=\"0.5\"/>\
         <text x=\"{:.1}\" y=\"{}\">{}</text></g>\n",
        escape(name),
        stack.total,
        share * 100.0,
        left + 3.0,
        bottom - 5,
        escape(&label),
    );
    for (name, callee) in &stack.callees {
        draw_box(svg, name, callee, whole, (left, top));
        left += callee.total as f64 / whole * WIDTH;
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
