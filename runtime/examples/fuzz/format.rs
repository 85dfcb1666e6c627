//! The target for `format/2`. An input is a template, a `¶`, and the text of its arguments.
//!
//! Rules: the outcome is text or a Prolog error, and what the output held before stays as it was.

use std::hash::{DefaultHasher, Hash, Hasher};

use prolift_frontend::atom::{AtomTable, ListStyle};
use prolift_runtime::format::Callbacks;
use prolift_runtime::machine::Machine;
use prolift_runtime::term::Term;

use crate::Target;

/// Nothing collects a machine that runs no Prolog, so each serves only this many inputs.
const INPUTS_PER_MACHINE: u64 = 200;
/// All inputs that print more count as one behaviour, since their mutants would take most of the time.
const LONGEST_KEPT: usize = 2000;
const EARLIER_OUTPUT: &str = "é: ";

#[derive(Default)]
pub struct Formatting {
    machine: Option<Box<Machine>>,
    inputs: u64,
}

impl Target for Formatting {
    const SEEDS: &[&str] = &[
        "~w and ~q~n¶[f(X, 'A b'), \"text\"]",
        "~a~t~20|~s~`-t~30|~t~c~5+¶[é, [104, 105], 955]",
        "~d ~2d ~D ~3D ~I¶[-7, 5, 1234567, -123456789012345678901234567890, 1000]",
        "~8r ~36R ~*c~i¶[64, -1295, 3, 0'x, skipped]",
        "~e ~3f ~0f ~g ~20f¶[1.5e300, 2r3, 0.5, 100000000000000000000, 1.0e-320]",
        "~f ~e ~2g¶[inf, nan, -0.0]",
        "~p~k~W~@~~~N¶[a, b, c, [], true]",
        "~t~w~t~*|~+~:d¶[[1, 2|_], 11, 12345]",
        "~w¶alone",
    ];
    const WORDS: &str = "~ ~w ~q ~a ~s ~c ~d ~D ~I ~r ~R ~e ~f ~g ~i ~n ~N ~t ~| ~+ ~p ~W ~* ~` * ` : 0 1 9 37 308 \
        1114112 55296 99999999999999999999 - . , ,0 ,-1 ,a ,_ ,[] ,1.0e308 ,1r7 ,\"é\" ,[a] ,1+2 ,1180591620717411303424 é \n \t \u{8}";

    fn run(&mut self, input: &[u8]) -> u64 {
        if self.inputs.is_multiple_of(INPUTS_PER_MACHINE) {
            self.machine = None;
        }
        let style = [ListStyle::Reserved, ListStyle::Iso][(self.inputs / INPUTS_PER_MACHINE % 2) as usize];
        let m = self.machine.get_or_insert_with(|| Machine::with_atoms(AtomTable::new(style)));
        self.inputs += 1;

        let input = String::from_utf8_lossy(input);
        let (template, arguments) = input.split_once('¶').unwrap_or((&input, "[]"));
        // Printing a power with millions of digits is allowed, and would take the whole run.
        let arguments = if ["**", "^", "<<"].iter().any(|power| arguments.contains(power)) { "[]" } else { arguments };
        let arguments = m.parse_term(arguments).unwrap_or(Term::NIL);
        let mut behaviour = DefaultHasher::new();
        let printed = m.parse_term("[one, 'two\\nlines', '']").expect("the answers are well formed");
        for mut callbacks in [Callbacks::Wanted(Vec::new()), Callbacks::Answered(printed)] {
            let mut out = String::from(EARLIER_OUTPUT);
            let outcome = m.render_format(&mut out, 3, template, arguments, &mut callbacks);
            assert!(out.starts_with(EARLIER_OUTPUT), "earlier output became {out:?}");
            if out.len() > LONGEST_KEPT {
                return 0;
            }
            let kinds = out.bytes().filter(u8::is_ascii_punctuation).fold(0_u128, |kinds, byte| kinds | 1 << byte);
            (outcome.is_ok(), kinds, out.len().min(256) / 8).hash(&mut behaviour);
        }
        behaviour.finish()
    }
}
