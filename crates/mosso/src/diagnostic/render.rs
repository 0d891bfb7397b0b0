//! The one place where a diagnostic becomes text.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Details, Frame, Position, Severity, Style};
use crate::text::{is_unprintable, printable};

/// How many distinct frames to show at each end of a deep call stack.
const FRAMES_AT_EACH_END: usize = 8;

/// How many bytes of a very long line to keep on each side of a mark.
const LINE_CONTEXT: usize = 1_000;

/// How far apart, in bytes, two marks may be and still share an excerpt.
const MAX_EXCERPT: usize = 20_000;

struct Mark<'a> {
    position: &'a Position,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

pub(super) fn render(details: &Details, style: Style) -> String {
    let level = match details.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let title = level.secondary_title(printable(&details.message));
    let mut group = Group::with_title(title.id(details.code));
    group = group.elements(excerpts(details).iter().map(|marks| snippet(marks)));
    if let Some(help) = &details.help {
        group = group.element(Level::HELP.message(printable(help)));
    }
    if details.stack.len() > 1 {
        group = group.element(Level::NOTE.message(call_stack(&details.stack)));
    }
    let renderer = match style {
        Style::Plain => Renderer::plain(),
        Style::Colored => Renderer::styled(),
    };
    renderer.render(&[group])
}

/// Groups the marks that are near each other in one source.
fn excerpts(details: &Details) -> Vec<Vec<Mark<'_>>> {
    let primary = details.position.iter().map(|position| Mark {
        position,
        kind: AnnotationKind::Primary,
        label: details.label.as_deref(),
    });
    let remarks = details.remarks.iter().map(|(position, label)| Mark {
        position,
        kind: AnnotationKind::Context,
        label: Some(label),
    });
    let mut excerpts: Vec<Vec<Mark>> = Vec::new();
    for mark in primary.chain(remarks) {
        let is_near = |other: &Position| {
            let distance = other.span.start.abs_diff(mark.position.span.start);
            other.file() == mark.position.file() && (distance as usize) < MAX_EXCERPT
        };
        match excerpts.iter_mut().find(|marks| is_near(marks[0].position)) {
            Some(marks) => marks.push(mark),
            None => excerpts.push(vec![mark]),
        }
    }
    excerpts
}

fn snippet<'a>(marks: &[Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
    let source = &marks[0].position.source;
    let text = source.text();
    let ranges: Vec<_> = marks.iter().map(|mark| first_line(mark.position)).collect();
    let first = ranges.iter().map(|range| range.start).min().unwrap_or(0);
    let last = ranges.iter().map(|range| range.end).max().unwrap_or(0);
    let start = text[..first].rfind('\n').map_or(0, |index| index + 1);
    let end = line_end(text, last, LINE_CONTEXT);
    let annotations = marks.iter().zip(ranges).map(|(mark, range)| {
        let annotation = mark.kind.span(range.start - start..range.end - start);
        annotation.label(mark.label.map(printable))
    });
    Snippet::source(without_controls(&text[start..end]))
        .path(printable(source.name()))
        .line_start(source.line(start as u32) as usize)
        .annotations(annotations)
}

/// The part of a span that is on its first line.
fn first_line(position: &Position) -> Range<usize> {
    let text = position.source.text();
    let span = position.span.range();
    let start = text.floor_char_boundary(span.start);
    start..line_end(text, start, span.len().min(LINE_CONTEXT))
}

/// Where the line ends that holds `start`, but at most `limit` bytes further.
fn line_end(text: &str, start: usize, limit: usize) -> usize {
    let rest = &text[start..text.floor_char_boundary(start + limit)];
    start + rest.find(['\n', '\r']).unwrap_or(rest.len())
}

/// Replaces what a terminal would act on by signs of the same length, so that spans stay true.
fn without_controls(text: &str) -> Cow<'_, str> {
    // The renderer has pictures for the ASCII controls.
    let is_hidden = |character: char| !character.is_ascii() && is_unprintable(character);
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let replace = |character: char| match character.len_utf8() {
        _ if !is_hidden(character) => character,
        2 => '\u{bf}',
        _ => char::REPLACEMENT_CHARACTER,
    };
    Cow::Owned(text.chars().map(replace).collect())
}

fn call_stack(stack: &[Frame]) -> String {
    let mut runs: Vec<Option<&[Frame]>> = stack.chunk_by(Frame::eq).map(Some).collect();
    let mut hidden = 0;
    if runs.len() > 2 * FRAMES_AT_EACH_END + 1 {
        let middle = FRAMES_AT_EACH_END..runs.len() - FRAMES_AT_EACH_END;
        hidden = runs.splice(middle, [None]).flatten().map(<[_]>::len).sum();
    }
    let mut text = String::from("call stack, innermost first:");
    for run in runs {
        text += &match run {
            Some([frame]) => format!("\n{} at {}", frame.function, frame.position),
            Some(run @ [frame, ..]) => {
                let (function, position) = (&frame.function, &frame.position);
                format!("\n{function} at {position} ({} times)", run.len())
            }
            _ => format!("\n... {hidden} more calls"),
        };
    }
    printable(&text).into_owned()
}
