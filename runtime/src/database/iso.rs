//! The predicates that no program may define: the control constructs, and the built-ins of
//! ISO 13211-1 and its corrigenda.

/// Whether `name/arity` is a control construct or an ISO built-in.
#[rustfmt::skip]
pub fn is_iso_builtin(name: &str, arity: u32) -> bool {
    let arities = match name {
        "!" | "true" | "fail" | "false" | "repeat" => 0..=0,
        "halt" | "nl" | "flush_output" => 0..=1,
        "call" => 1..=8,
        "\\+" | "once" | "throw" | "var" | "nonvar" | "atom" | "number" | "atomic" | "compound" | "callable"
        | "integer" | "float" | "ground" | "acyclic_term" | "asserta" | "assertz" | "retract" | "retractall"
        | "abolish" | "current_predicate" | "current_input" | "current_output" | "set_input" | "set_output"
        | "dynamic" | "discontiguous" | "multifile" => 1..=1,
        "at_end_of_stream" => 0..=1,
        "close" | "get_char" | "peek_char" | "put_char" | "get_code" | "peek_code" | "put_code" | "get_byte"
        | "peek_byte" | "put_byte" | "read" | "write" | "writeq" | "write_canonical" => 1..=2,
        "," | ";" | "|" | "->" | "*->" | ":" | "=" | "\\=" | "==" | "\\==" | "@<" | "@>" | "@=<" | "@>=" | "=.."
        | "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "unify_with_occurs_check" | "subsumes_term" | "sort"
        | "keysort" | "copy_term" | "term_variables" | "clause" | "stream_property" | "set_stream_position"
        | "char_conversion" | "current_char_conversion" | "atom_length" | "atom_chars" | "atom_codes" | "char_code"
        | "number_chars" | "number_codes" | "set_prolog_flag" | "current_prolog_flag" => 2..=2,
        "read_term" | "write_term" => 2..=3,
        "catch" | "compare" | "functor" | "arg" | "findall" | "bagof" | "setof" | "op" | "current_op"
        | "atom_concat" => 3..=3,
        "open" => 3..=4,
        "sub_atom" => 5..=5,
        _ => return false,
    };
    arities.contains(&arity)
}
