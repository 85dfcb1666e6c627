//! Floats in the shortest form that reads back as the same value.

use crate::syntax::Notation;

/// Appends `value` to `out`. It always has a dot with a digit on each side.
pub fn format_float(value: f64, notation: Notation, out: &mut String) {
    if value.is_nan() {
        return out.push_str("1.5NaN");
    }
    if value.is_sign_negative() {
        out.push('-');
    }
    if value.is_infinite() {
        return out.push_str("1.0Inf");
    }
    let mut buffer = ryu::Buffer::new();
    let shortest = buffer.format_finite(value.abs());
    let fractional = value.fract() != 0.0;
    if value == 0.0 || (value.abs() >= 1e-4 && (value.abs() < 1e15 || fractional)) {
        return out.push_str(shortest);
    }
    // GNU Prolog lays a float out as C's `%.17g` does.
    let iso = notation == Notation::Iso;
    if iso && (1e15..1e17).contains(&value.abs()) {
        return out.extend([&(value.abs() as u64).to_string(), ".0"]);
    }
    let (mantissa, exponent) = shortest.split_once('e').unwrap_or((shortest, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let padded = [whole, fraction].concat();
    let leading_zeros = padded.len() - padded.trim_start_matches('0').len();
    let exponent = exponent.parse().unwrap_or(0) + whole.len() as i32 - 1 - leading_zeros as i32;
    let (first, rest) = padded.trim_matches('0').split_at(1);
    let rest = if rest.is_empty() { "0" } else { rest };
    let sign = if exponent < 0 { "e-" } else { "e+" };
    let padding = if iso && exponent.abs() < 10 { "0" } else { "" };
    out.extend([first, ".", rest, sign, padding, &exponent.abs().to_string()]);
}
