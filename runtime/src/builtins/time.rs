//! The clock and the calendar. A stamp is a number of seconds since the start of 1970, in UTC.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use prolift_frontend::atom::Atom;

use crate::arithmetic::Number;
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::os::calendar::{Date, FIELD_LIMIT, STAMP_LIMIT, Zone};
use crate::os::strftime::Moment;
use crate::streams::StreamId;
use crate::term::Term;

builtins! {
    "get_time" => get_time, "$nap" => nap, "stamp_date_time" => stamp_date_time,
    "date_time_stamp" => date_time_stamp, "format_time" => format_time,
}

/// The longest that a sleeping program goes without noticing a signal or a time limit, in seconds.
const NAP: f64 = 0.02;

fn now() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()
}

/// `get_time(-Stamp)`: the present moment.
fn get_time(m: &mut Machine, [stamp]: [Term; 1]) -> Outcome {
    m.touch_world()?;
    let now = m.float(now())?;
    Ok(m.unify(stamp, now))
}

fn expect_seconds(term: Term) -> Result<f64> {
    Number::of(term).map(|number| number.to_f64()).ok_or_else(|| Error::expected("float", term))
}

/// `'$nap'(+Start, +Seconds)`: sleeps for a moment, or fails if `Seconds` have passed since `Start`.
fn nap(m: &mut Machine, [start, seconds]: [Term; 2]) -> Outcome {
    m.touch_world()?;
    m.streams[StreamId::OUTPUT].flush()?;
    let left = expect_seconds(start)? + expect_seconds(seconds)? - now();
    if left > 0.0 {
        std::thread::sleep(Duration::from_secs_f64(left.min(NAP)));
    }
    Ok(left > 0.0)
}

/// Whole seconds, and the fraction of one.
fn split_seconds(term: Term) -> Result<(i64, f64)> {
    let seconds = Some(expect_seconds(term)?).filter(|seconds| seconds.abs() < STAMP_LIMIT);
    let seconds = seconds.ok_or_else(|| Error::representation("time"))?;
    Ok((seconds.floor() as i64, seconds - seconds.floor()))
}

fn field(term: Term) -> Result<i64> {
    let value = term.expect_integer()?;
    if (-FIELD_LIMIT..=FIELD_LIMIT).contains(&value) { Ok(value) } else { Err(Error::representation("time")) }
}

fn local_zone(m: &Machine, stamp: i64) -> Result<Zone> {
    m.touch_world().map(|()| Zone::local(stamp))
}

/// The offset, the zone's name and the daylight saving flag of a `date/9`.
fn zone_fields(m: &mut Machine, zone: &Zone) -> Result<[Term; 3]> {
    let saving = zone.daylight_saving.map_or(Atom::MINUS, |saving| if saving { Atom::TRUE } else { Atom::FALSE });
    Ok([m.integer(zone.west)?, m.atom(zone.name.as_deref().unwrap_or("-")), Term::atom(saving)])
}

/// `stamp_date_time(+Stamp, -Date, +Zone)`: `date(Y, M, D, H, Mn, S, Offset, Name, DST)` in the zone `local`,
/// `'UTC'`, or so many seconds west of Greenwich.
fn stamp_date_time(m: &mut Machine, [stamp, date, zone]: [Term; 3]) -> Outcome {
    let (seconds, fraction) = split_seconds(stamp)?;
    let zone = match zone.as_atom().map(|name| m.name(name)) {
        Some("local") => local_zone(m, seconds)?,
        Some("UTC") => Zone::utc(),
        Some(_) => return Err(Error::domain("timezone", zone)),
        None => Zone::at(field(zone)?),
    };
    let Date { year, month, day, hour, minute, second } = Date::at(seconds - zone.west);
    let mut fields =
        [year, month, day, hour, minute].map(|value| m.integer(value)).into_iter().collect::<Result<Vec<_>>>()?;
    fields.push(m.float(second as f64 + fraction)?);
    fields.extend(zone_fields(m, &zone)?);
    let made = m.structure("date", &fields)?;
    Ok(m.unify(date, made))
}

/// The moment of a `date/9` or a `date/3`. An unbound offset means the local zone, whose details are filled in.
fn moment_of(m: &mut Machine, term: Term) -> Result<Moment> {
    let compound = term.as_compound().filter(|date| m.name(date.name()) == "date" && matches!(date.arity(), 3 | 9));
    let fields: Vec<Term> = compound.ok_or_else(|| Error::expected("time", term))?.args().collect();
    let time = |index: usize| fields.get(index).copied().filter(|part| !part.is_var()).unwrap_or(Term::count(0));
    let (second, fraction) = split_seconds(time(5))?;
    let [year, month, day, hour, minute] = [fields[0], fields[1], fields[2], time(3), time(4)].map(field);
    let clock = Date { year: year?, month: month?, day: day?, hour: hour?, minute: minute?, second }.seconds();
    let name = time(7).as_atom().filter(|&name| name != Atom::MINUS).map(|name| m.name(name).to_owned());
    let zone = match fields.get(6) {
        Some(&offset) if !offset.is_var() => Zone { name, ..Zone::at(field(offset)?) },
        _ if name.as_deref() == Some("UTC") => Zone::utc(),
        _ => local_zone(m, clock + local_zone(m, clock)?.west)?,
    };
    for (&given, found) in fields.iter().skip(6).zip(zone_fields(m, &zone)?) {
        if given.is_var() {
            m.unify(given, found);
        }
    }
    Ok(Moment { seconds: clock + zone.west, fraction, zone })
}

/// `date_time_stamp(+Date, -Stamp)`: the moment of a `date/9` or a `date/3`. Fields out of range carry over.
fn date_time_stamp(m: &mut Machine, [date, stamp]: [Term; 2]) -> Outcome {
    let moment = moment_of(m, date)?;
    let seconds = m.float(moment.seconds as f64 + moment.fraction)?;
    Ok(m.unify(stamp, seconds))
}

/// `format_time(+Sink, +Template, +Time)`: writes a stamp in the local zone, or a `date/9` or `date/3`, with the
/// directives of C's `strftime`. `%3f` gives three digits of the fraction of a second.
fn format_time(m: &mut Machine, [sink, template, time]: [Term; 3]) -> Outcome {
    let (sink, template) = (m.sink(sink)?, m.text(template)?);
    let moment = if expect_seconds(time).is_ok() {
        let (seconds, fraction) = split_seconds(time)?;
        Moment { seconds, fraction, zone: local_zone(m, seconds)? }
    } else {
        moment_of(m, time)?
    };
    let mut text = String::new();
    moment.format(&template, &mut text).map_err(|directive| Error::existence("format", directive))?;
    m.deliver(sink, &text)
}
