//! The directives of `format_time/3`: those of POSIX `strftime` in the C locale, with `%f`, `%+` and `%:z`.

use std::fmt::Write;

use super::calendar::{Date, Zone};

const DAYS: [&str; 7] = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
];

/// A moment, and the zone in which it is shown.
pub struct Moment {
    pub seconds: i64,
    pub fraction: f64,
    pub zone: Zone,
}

impl Moment {
    pub fn date(&self) -> Date {
        Date::at(self.seconds - self.zone.west)
    }

    /// Appends the rendering of `template`. The error is a directive that does not exist.
    pub fn format(&self, template: &str, out: &mut String) -> Result<(), String> {
        let mut chars = template.chars();
        while let Some(c) = chars.next() {
            if c != '%' {
                out.push(c);
                continue;
            }
            let (mut digits, mut colon) = (None, false);
            let letter = loop {
                match chars.next().ok_or("%")? {
                    ':' => colon = true,
                    'E' | 'O' => {}
                    digit @ '0'..='9' => digits = Some((digits.unwrap_or(0) * 10 + digit as usize - 48).min(99)),
                    letter => break letter,
                }
            };
            match letter {
                'f' => self.fraction(digits.unwrap_or(6), out),
                'z' => {
                    let (sign, minutes) = (if self.zone.west > 0 { '-' } else { '+' }, self.zone.west.abs() / 60);
                    _ = write!(out, "{sign}{:02}{}{:02}", minutes / 60, if colon { ":" } else { "" }, minutes % 60);
                }
                _ => self.field(letter, out)?,
            }
        }
        Ok(())
    }

    /// Rounds, but never up into the next second.
    fn fraction(&self, digits: usize, out: &mut String) {
        match format!("{:.digits$}", self.fraction).strip_prefix('0') {
            Some(rounded) => out.push_str(rounded.trim_start_matches('.')),
            None => out.push_str(&"9".repeat(digits)),
        }
    }

    fn field(&self, letter: char, out: &mut String) -> Result<(), String> {
        let date = self.date();
        let (weekday, hour12) = (date.weekday(), (date.hour + 11) % 12 + 1);
        let (day_name, month_name) = (DAYS[weekday as usize], MONTHS[date.month as usize - 1]);
        _ = match letter {
            'c' | '+' => return self.format("%a %b %e %T %Y", out),
            'D' | 'x' => return self.format("%m/%d/%y", out),
            'F' => return self.format("%Y-%m-%d", out),
            'r' => return self.format("%I:%M:%S %p", out),
            'R' => return self.format("%H:%M", out),
            'T' | 'X' => return self.format("%H:%M:%S", out),
            'a' => out.write_str(&day_name[..3]),
            'A' => out.write_str(day_name),
            'b' | 'h' => out.write_str(&month_name[..3]),
            'B' => out.write_str(month_name),
            'C' => write!(out, "{:02}", date.year.div_euclid(100)),
            'd' => write!(out, "{:02}", date.day),
            'e' => write!(out, "{:2}", date.day),
            'g' => write!(out, "{:02}", date.iso_week().0.rem_euclid(100)),
            'G' => write!(out, "{}", date.iso_week().0),
            'H' => write!(out, "{:02}", date.hour),
            'I' => write!(out, "{hour12:02}"),
            'j' => write!(out, "{:03}", date.day_of_year() + 1),
            'k' => write!(out, "{:2}", date.hour),
            'l' => write!(out, "{hour12:2}"),
            'm' => write!(out, "{:02}", date.month),
            'M' => write!(out, "{:02}", date.minute),
            'n' => out.write_char('\n'),
            'p' => out.write_str(if date.hour < 12 { "AM" } else { "PM" }),
            'P' => out.write_str(if date.hour < 12 { "am" } else { "pm" }),
            's' => write!(out, "{}", self.seconds),
            'S' => write!(out, "{:02}", date.second),
            't' => out.write_char('\t'),
            'u' => write!(out, "{}", (weekday + 6) % 7 + 1),
            'U' => write!(out, "{:02}", (date.day_of_year() + 7 - weekday) / 7),
            'V' => write!(out, "{:02}", date.iso_week().1),
            'w' => write!(out, "{weekday}"),
            'W' => write!(out, "{:02}", (date.day_of_year() + 7 - (weekday + 6) % 7) / 7),
            'y' => write!(out, "{:02}", date.year.rem_euclid(100)),
            'Y' => write!(out, "{}", date.year),
            'Z' => out.write_str(self.zone.name.as_deref().unwrap_or_default()),
            '%' => out.write_char('%'),
            _ => return Err(format!("%{letter}")),
        };
        Ok(())
    }
}
