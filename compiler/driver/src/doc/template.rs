//! The first lines of an entry, such as `append(?Front, ?Back, ?List)`, `X + Y` or `blanks//`.

pub struct Template {
    pub written: String,
    pub name: String,
    arity: u32,
    /// Whether the last argument ends in `...`, and stands for any number.
    is_open: bool,
}

impl Template {
    /// Reads a call, perhaps qualified and perhaps followed by `is DETERMINISM.`, or an indicator.
    pub fn parse(written: &str) -> Template {
        let call =
            written.strip_suffix('.').and_then(|rest| rest.rsplit_once(" is ")).map_or(written, |(call, _)| call);
        let (call, extra) = call.strip_suffix("//").filter(|rest| !rest.is_empty()).map_or((call, 0), |rest| (rest, 2));
        let words: Vec<&str> = call.split(' ').collect();
        let (name, arity) = match (call.strip_suffix(')').and_then(|rest| rest.split_once('(')), &words[..]) {
            (Some((name, arguments)), _) if !name.contains(' ') => (name, count_arguments(arguments)),
            (_, [_, name, _]) => (*name, 2),
            (_, [name, _]) => (*name, 1),
            _ => call.rsplit_once('/').and_then(|(name, arity)| Some((name, arity.parse().ok()?))).unwrap_or((call, 0)),
        };
        let name = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(name);
        let is_open = call.ends_with("...)");
        Template { written: written.into(), name: name.into(), arity: arity + extra - u32::from(is_open), is_open }
    }

    /// The name without its module.
    pub fn plain_name(&self) -> &str {
        let is_word = |text: &str| text.starts_with(char::is_alphabetic);
        self.name.split_once(':').filter(|(module, _)| is_word(module)).map_or(&self.name, |(_, name)| name)
    }

    pub fn describes(&self, name: &str, arity: Option<u32>) -> bool {
        let fits = |arity| arity == self.arity || (self.is_open && arity > self.arity);
        (self.name == name || self.plain_name() == name) && arity.is_none_or(fits)
    }
}

fn count_arguments(arguments: &str) -> u32 {
    let (mut depth, mut count) = (0, 1);
    for character in arguments.chars() {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            ',' if depth == 0 => count += 1,
            _ => {}
        }
    }
    count
}
