//! Decides whether a field is a number, whichever of `.` and `,` marks its fraction.
//!
//! Digits that start with a zero or a plus sign are a code, such as a postcode or a telephone number, and stay text.

use std::borrow::Cow;

/// What is known of the file's decimal mark.
#[derive(Clone, Copy)]
pub(crate) enum DecimalMark {
    Given(char),
    /// Fields are split by semicolons, as they are where the mark is a comma.
    MayBeComma,
    LikelyPoint,
}

/// The field could be read in two ways.
pub(crate) struct Ambiguous;

/// The field as Prolog spells a number, if it is one.
pub(crate) fn numeral(field: &str, mark: DecimalMark) -> Result<Option<Cow<'_, str>>, Ambiguous> {
    if !field.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '−')) {
        return Ok(None);
    }
    if field.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(is_whole(field).then_some(field.into()));
    }
    let reading = match mark {
        DecimalMark::Given(mark) => read(field, mark),
        DecimalMark::LikelyPoint if !field.contains(',') => read(field, '.'),
        _ => match (read(field, '.'), read(field, ','), mark) {
            (None, None, _) => None,
            (Some(one), Some(other), _) if one == other => Some(one),
            (Some(only), None, DecimalMark::MayBeComma) | (None, Some(only), DecimalMark::MayBeComma) => Some(only),
            _ => return Err(Ambiguous),
        },
    };
    Ok(reading.map(Cow::Owned))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_whole(text: &str) -> bool {
    is_digits(text) && (text == "0" || !text.starts_with('0'))
}

/// Reads a field in which `mark` starts the fraction, and the other mark may group the digits in threes.
fn read(field: &str, mark: char) -> Option<String> {
    let unsigned = field.strip_prefix(['-', '−']);
    let (mantissa, exponent) = split(unsigned.unwrap_or(field), &['e', 'E']);
    let (whole, fraction) = split(mantissa, &[mark]);
    let groups: Vec<&str> = whole.split([if mark == '.' { ',' } else { '.' }, '\u{a0}', '\u{202f}']).collect();
    let is_grouped =
        groups[0].len() <= 3 && groups[0] != "0" && groups[1..].iter().all(|g| g.len() == 3 && is_digits(g));
    // With neither a fraction nor a sign in its exponent, `12E3` is more likely a code.
    let is_exponent =
        |text: &str| text.strip_prefix(['+', '-']).map_or(fraction.is_some() && is_digits(text), is_digits);
    let is_number = is_whole(groups[0])
        && (groups.len() == 1 || is_grouped)
        && fraction.is_none_or(is_digits)
        && exponent.is_none_or(is_exponent);
    let (sign, whole) = (if unsigned.is_some() { "-" } else { "" }, groups.concat());
    is_number.then(|| match (fraction, exponent) {
        (None, None) => format!("{sign}{whole}"),
        _ => format!("{sign}{whole}.{}e{}", fraction.unwrap_or("0"), exponent.unwrap_or("0")),
    })
}

fn split<'a>(text: &'a str, marks: &[char]) -> (&'a str, Option<&'a str>) {
    text.split_once(marks).map_or((text, None), |(before, after)| (before, Some(after)))
}
