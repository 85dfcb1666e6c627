//! The proleptic Gregorian calendar, to and from seconds since 1970.
//!
//! Invariant: callers keep each field within [`FIELD_LIMIT`] and each stamp within [`STAMP_LIMIT`], so
//! nothing here overflows.

pub const FIELD_LIMIT: i64 = 1 << 32;
pub const STAMP_LIMIT: f64 = 1e17;

const DAY: i64 = 86_400;
const DAYS_IN_400_YEARS: i64 = 146_097;
const DAYS_BEFORE_MONTH: [i64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zone {
    /// Seconds west of Greenwich.
    pub west: i64,
    pub name: Option<String>,
    pub daylight_saving: Option<bool>,
}

impl Zone {
    pub fn at(west: i64) -> Zone {
        Zone { west, name: None, daylight_saving: None }
    }

    pub fn utc() -> Zone {
        Zone { name: Some("UTC".into()), ..Zone::at(0) }
    }

    /// The local zone at `stamp`; UTC for a moment beyond the system's calendar.
    pub fn local(stamp: i64) -> Zone {
        super::local_zone(stamp).unwrap_or_else(Zone::utc)
    }
}

/// A day and a time on it. Months and days count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
}

/// Days from the start of 1970 to the start of a month, which may lie outside 1 to 12.
fn days_before(year: i64, month: i64) -> i64 {
    let (year, month) = (year + (month - 1).div_euclid(12), (month - 1).rem_euclid(12));
    let leap_years_to = |year: i64| year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let leap_days = leap_years_to(if month >= 2 { year } else { year - 1 }) - leap_years_to(1969);
    (year - 1970) * 365 + leap_days + DAYS_BEFORE_MONTH[month as usize]
}

impl Date {
    pub fn at(seconds: i64) -> Date {
        let (days, time) = (seconds.div_euclid(DAY), seconds.rem_euclid(DAY));
        let mut year = 1971 + (days * 400).div_euclid(DAYS_IN_400_YEARS);
        while days_before(year, 1) > days {
            year -= 1;
        }
        let month = (1..=12).rfind(|&month| days_before(year, month) <= days).unwrap_or(1);
        let day = days - days_before(year, month) + 1;
        Date { year, month, day, hour: time / 3600, minute: time / 60 % 60, second: time % 60 }
    }

    fn days(&self) -> i64 {
        days_before(self.year, self.month) + self.day - 1
    }

    /// A field that is out of its range carries into the next.
    pub fn seconds(&self) -> i64 {
        self.days() * DAY + self.hour * 3600 + self.minute * 60 + self.second
    }

    /// From 0, which is Sunday.
    pub fn weekday(&self) -> i64 {
        (self.days() + 4).rem_euclid(7)
    }

    /// From 0.
    pub fn day_of_year(&self) -> i64 {
        self.days() - days_before(self.year, 1)
    }

    /// The year and week of ISO 8601, in which a week belongs to the year of its Thursday.
    pub fn iso_week(&self) -> (i64, i64) {
        let thursday = Date::at((self.days() + 3 - (self.weekday() + 6) % 7) * DAY);
        (thursday.year, thursday.day_of_year() / 7 + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_day_follows_the_one_before_and_converts_back() {
        let mut previous = Date::at(-30_001 * DAY);
        for days in -30_000..60_000 {
            let date = Date::at(days * DAY);
            assert_eq!(date.seconds(), days * DAY);
            assert!(date.day == previous.day + 1 || (date.day == 1 && (28..=31).contains(&previous.day)));
            previous = date;
        }
    }

    #[test]
    fn known_days() {
        let leap_day = Date::at(951_782_400);
        assert_eq!((leap_day.year, leap_day.month, leap_day.day, leap_day.weekday()), (2000, 2, 29, 2));
        assert_eq!(Date::at(1_609_459_200).iso_week(), (2020, 53));
    }
}
