//! Changes to an accepted program that lose or duplicate a resource, and so must be refused.
//!
//! The changes work on lines. They rely on how the generator writes: no code is unreachable, one
//! statement stands on a line, and variables that own a resource are named `r1`, `r2` and so on.

/// A line of a program, and what replaces it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mutation {
    /// Counted from zero.
    pub(crate) line: usize,
    pub(crate) replacement: String,
}

impl Mutation {
    pub(crate) fn apply(&self, source: &str) -> String {
        let mut lines: Vec<&str> = source.lines().collect();
        lines[self.line] = &self.replacement;
        lines.join("\n")
    }
}

pub(crate) fn mutations(source: &str) -> Vec<Mutation> {
    let lines = source.lines().map(str::trim).enumerate();
    let mutations = lines.flat_map(|(line, text)| {
        let replacements = replacements(text).into_iter();
        replacements.map(move |replacement| Mutation { line, replacement })
    });
    mutations.collect()
}

fn replacements(line: &str) -> Vec<String> {
    let is_whole_statement = !line.ends_with('{') && !line.starts_with('}');
    if !is_whole_statement {
        return Vec::new();
    }
    if let Some(operand) = line.strip_prefix("destroy ") {
        return match operand {
            _ if is_owner(operand) => around_destruction(operand),
            _ if operand.starts_with("self.") => vec![String::new(), format!("{line}\n{line}")],
            _ => vec![format!("let lost <- {operand}")],
        };
    }
    let mut replacements = Vec::new();
    if let Some(name) = moved_owner(line).filter(|_| !line.starts_with("return")) {
        replacements.push(format!("{line}\ndestroy {name}"));
        replacements.push(format!("destroy {name}\n{line}"));
        replacements.push(format!("{line}\nlog({name}.getType())"));
    }
    if let Some((declared, value)) = line.split_once(" <- ")
        && (declared.starts_with("let ") || declared.starts_with("var "))
    {
        replacements.push(format!("{declared} = {value}"));
    }
    if let Some((left, right)) = line.split_once(" <-> ")
        && is_owner(root(left))
        && is_owner(right)
    {
        replacements.push(format!("{left} = {right}"));
        replacements.push(format!("{left} <- {right}"));
    }
    replacements
}

/// What may replace `destroy name`.
fn around_destruction(name: &str) -> Vec<String> {
    let templates = [
        "",
        "destroy X\ndestroy X",
        "if 1 < 2 { destroy X }",
        "if 1 < 2 { } else { destroy X }",
        "if 1 < 2 { destroy X }\ndestroy X",
        "while 1 < 2 { destroy X }",
        "for _item in [1] { destroy X }",
        "switch 1 { case 1: destroy X }",
        "switch 1 {\ncase 1:\nif 1 < 2 { break }\ndestroy X\ndefault: destroy X\n}",
        "let lost <- X",
        "let twice <- [<-X, <-X]\ndestroy twice",
        "let twice <- {1: <-X, 2: <-X}\ndestroy twice",
        "let first <- X\nlet second <- X\ndestroy first\ndestroy second",
        "let later = fun () { destroy X }\nlater()",
        "let all <- [<-X]\nlet one <- all[0]\ndestroy one\ndestroy all",
        "let all <- [<-X]\nall.removeLast()\ndestroy all",
        "let all <- [<-X]\nlet both <- all.concat(<-[])\ndestroy both\ndestroy all",
        "let all <- {1: <-X}\nlet one <- all[1]!\ndestroy one\ndestroy all",
        "let all <- {1: <-X}\nlet each <- all.values\ndestroy each\ndestroy all",
        "let all <- {1: <-X}\nall[1] <- nil\ndestroy all",
        "let count = [<-X].length",
        "let plain: AnyStruct <- X",
        "let cast <- X as! @AnyResource\ndestroy cast\ndestroy X",
        "fun take(_ it: @AnyResource): Bool {\ndestroy it\nreturn true\n}\nlog(1 < 2 || take(<-X))",
        "fun take(_ it: @AnyResource): Int {\ndestroy it\nreturn 1\n}\nlog(1 < 2 ? take(<-X) : 0)",
        "fun take(_ it: @AnyResource): Int {\ndestroy it\nreturn 1\n}\nlog((1 as Int?) ?? take(<-X))",
    ];
    templates.map(|template| template.replace('X', name)).into()
}

fn is_owner(name: &str) -> bool {
    let digits = name.strip_prefix('r').unwrap_or_default();
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The name with which `text` starts.
fn root(text: &str) -> &str {
    let end = text.find(|character: char| !character.is_ascii_alphanumeric());
    &text[..end.unwrap_or(text.len())]
}

/// A variable that the line moves out of as a whole.
fn moved_owner(line: &str) -> Option<&str> {
    let mut operands = line.split("<-").skip(1).map(str::trim_start);
    operands.find_map(|operand| {
        let (name, rest) = operand.split_at(root(operand).len());
        let is_moved = rest.starts_with([',', ')', ']', '}']) || rest.is_empty();
        (is_owner(name) && is_moved).then_some(name)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_variable_counts_as_moved() {
        assert_eq!(moved_owner("var r2: @[R0] <- [<-r1]"), Some("r1"));
        assert_eq!(moved_owner("let r3 <- r1 <- r2"), Some("r2"));
        assert_eq!(moved_owner("let r3 <- r1[0] <- create R0(1)"), None);
        assert_eq!(moved_owner("let r3 <- r1.removeLast()"), None);
        assert_eq!(moved_owner("r1 <-> r2"), None);
    }
}
