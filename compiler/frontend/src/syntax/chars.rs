//! The classes of characters that tokens are made of. ISO 6.5, extended to Unicode.
//!
//! The reader and the writer share these, so an atom is quoted exactly when it has to be.

/// What a character can start or continue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharClass {
    Layout,
    /// Starts an atom: a small letter, or a letter of a script without case.
    Lower,
    /// Starts a variable: a capital letter or `_`.
    Upper,
    /// `0` to `9`.
    Digit,
    /// Continues a name but cannot start one, such as a combining accent.
    Mark,
    /// Runs together with its kind into an atom such as `=..`.
    Symbol,
    /// An atom by itself: `!`, `;`, `²`.
    Solo,
    /// Brackets, quotes, `,`, `|` and `%`.
    Punctuation,
    /// Has no glyph, and stands only inside quotes.
    Control,
}

const fn ascii_class(byte: u8) -> CharClass {
    match byte {
        b'a'..=b'z' => CharClass::Lower,
        b'A'..=b'Z' | b'_' => CharClass::Upper,
        b'0'..=b'9' => CharClass::Digit,
        b' ' | b'\t'..=b'\r' => CharClass::Layout,
        b'!' | b';' => CharClass::Solo,
        b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b'|' | b'%' | b'\'' | b'"' | b'`' => CharClass::Punctuation,
        b'#'..=b'~' => CharClass::Symbol,
        _ => CharClass::Control,
    }
}

static ASCII: [CharClass; 128] = {
    let mut table = [CharClass::Control; 128];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = ascii_class(byte as u8);
        byte += 1;
    }
    table
};

#[inline]
pub fn class(c: char) -> CharClass {
    match ASCII.get(c as usize) {
        Some(&class) => class,
        None => unicode_class(c),
    }
}

fn unicode_class(c: char) -> CharClass {
    if unicode_ident::is_xid_start(c) {
        if c.is_uppercase() { CharClass::Upper } else { CharClass::Lower }
    } else if c.is_whitespace() {
        CharClass::Layout
    } else if c.is_control() || is_invisible(c) {
        CharClass::Control
    } else if unicode_ident::is_xid_continue(c) {
        CharClass::Mark
    } else if c.is_numeric() {
        CharClass::Solo
    } else {
        CharClass::Symbol
    }
}

/// Format characters, private use and non-characters.
fn is_invisible(c: char) -> bool {
    matches!(
        u32::from(c),
        0xAD | 0x200B..=0x200F
            | 0x202A..=0x202E
            | 0x2060..=0x206F
            | 0xE000..=0xF8FF
            | 0xFDD0..=0xFDEF
            | 0xFEFF
            | 0xFFF0..=0xFFFB
            | 0xFFFE..=0xFFFF
            | 0xE0000..=0xE00FF
            | 0xE01F0..
    )
}

/// The zero of the script in which `c` is a decimal digit, unless that is ASCII. Unicode encodes each script's
/// digits together and in order; only Ethiopic's have no zero.
pub fn foreign_zero(c: char) -> Option<char> {
    let is_digit = |&c: &char| class(c) == CharClass::Mark && c.is_numeric() && !('\u{1369}'..='\u{1371}').contains(&c);
    let value = ('\0'..=c).rev().take_while(is_digit).count().checked_sub(1)? % 10;
    ('\0'..=c).nth_back(value)
}

/// Whether `c` can continue a variable or a letter-digit atom.
#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    matches!(class(c), CharClass::Lower | CharClass::Upper | CharClass::Digit | CharClass::Mark)
}

#[inline]
pub fn is_symbol(c: char) -> bool {
    class(c) == CharClass::Symbol
}

#[inline]
pub fn is_layout(c: char) -> bool {
    class(c) == CharClass::Layout
}

/// Whether `name` is a single name token as it stands. `[]` and `{}` are two tokens each.
pub fn is_plain_name(name: &str) -> bool {
    let mut chars = name.chars();
    match chars.next().map(class) {
        Some(CharClass::Lower) => chars.all(is_alphanumeric),
        Some(CharClass::Symbol) => name != "." && !name.starts_with("/*") && chars.all(is_symbol),
        Some(CharClass::Solo) => chars.next().is_none(),
        _ => false,
    }
}

/// Whether `name` is spelled like a variable.
pub fn is_variable_name(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().map(class) == Some(CharClass::Upper) && chars.all(is_alphanumeric)
}
