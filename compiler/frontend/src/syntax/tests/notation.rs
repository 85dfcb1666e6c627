//! What each notation reads and how it writes it back.

use super::*;

/// Each line is a text, `⇒`, and what `writeq` makes of it or `error` and the error's name.
/// A line without `⇒` is written back as it stands.
fn check(flags: SyntaxFlags, cases: &str) {
    let mut dialect = Dialect::new(flags);
    for case in cases.lines().map(str::trim).filter(|case| !case.is_empty()) {
        let (text, expected) = case.split_once(" ⇒ ").unwrap_or((case, case));
        let got = dialect.read(text).map_or_else(|kind| format!("error {}", kind.name()), |term| dialect.writeq(&term));
        assert_eq!(got, expected, "reading {text}");
    }
}

#[test]
fn both_notations() {
    let cases = r#"
        p(X, _, Y, X) :- q(Y), \+ r ; s ⇒ p(_0,_1,_2,_0):-q(_2),\+r;s
        7-(8-9)-10
        2** -3
        -3^2
        [-,+|*]
        (+)=(+)
        \+ (p,q)
        - -x
        f((p:-q),(r,s),',','|',[],{},'',!,;)
        {}(p) ⇒ {p}
        '/*'+'.'+'Up'+'a b'
        x once+y more more
        x once once ⇒ error operator_clash
        p=q=r ⇒ error operator_clash
        p q ⇒ error operator_expected
        f(p,) ⇒ error cannot_start_term
        [p) ⇒ error cannot_start_term
        f(,p) ⇒ error quoted_punctuation
        [p|q,r] ⇒ error list_rest
        p+ ⇒ error operator_balance
        'p\q' ⇒ error undefined_char_escape
        '\x110000\' ⇒ error Illegal character code
        /* p ⇒ error end_of_file_in_block_comment
        [0b101, 0o17, 0xfF, 0'a, 0''', 0'\n] ⇒ [5,15,255,97,39,10]
        [9223372036854775807,9223372036854775808,-9223372036854775808,-123456789012345678901234567890]
        [0.1,-0.0,0.0001,1.0e-15,100000000000000.0,1234567890123456.5,5.0e-324]
        1.0e999 ⇒ error float_overflow
        [été, 中文, →, 'Été', 'a→', Été] ⇒ [été,中文,→,'Été','a→',_0]
        '$VAR'(27) ⇒ B1
    "#;
    check(SyntaxFlags::SWI, cases);
    check(SyntaxFlags::ISO, cases);
}

#[test]
fn swi_notation() {
    let cases = r#"
        -(3) ⇒ - 3
        -(3^2) ⇒ - 3^2
        f(p:-q, r|s) ⇒ f((p:-q),(r|s))
        - = + ⇒ (-)=(+)
        f(x)is[y]
        x is (p,q)
        dynamic mod/2 ⇒ dynamic (mod)/2
        p '+' q ⇒ error operator_expected
        p 'is a' q ⇒ p'is a'q
        f()
        ['[]',[],'[|]'(p,q)] ⇒ ['[]',[],[p|q]]
        [1_000_000, 1 000, 1e3, 6r4, -4r2, 1.0Inf, 1.5NaN, 0'', 0'\s] ⇒ [1000000,1000,1000.0,3r2,-2,1.0Inf,1.5NaN,39,32]
        [1.0e+15,1.5e+300]
        [16'ff, ४२, -٣.٥e١, 𝟡-𝟙] ⇒ [255,42,-35.0,9-1]
        0xg ⇒ error illegal_number
        'it''s\e\u00e9\x41\\c   z' ⇒ 'it\'s\x1B\éAz'
        ["a\"b", `ab`] ⇒ ["a\"b",[97,98]]
        /* p /* q */ r */ s ⇒ s
        /* p /* q */ s ⇒ s
        pre x more ⇒ pre x more
        pre(x more) ⇒ pre (x more)
    "#;
    check(SyntaxFlags::SWI, cases);
}

#[test]
fn iso_notation() {
    let cases = r#"
        - 3 ⇒ -3
        -(3) ⇒ - (3)
        -(3^2) ⇒ - (3^2)
        f(p:-q) ⇒ error operator_clash
        x = + ⇒ error operator_clash
        f(x)is[y] ⇒ f(x) is [y]
        p '+' q ⇒ p+q
        f() ⇒ error cannot_start_term
        ['[]', '.'(p,q), "ab"] ⇒ [[],[p|q],[97,98]]
        1e3 ⇒ error operator_expected
        [1.0e16,1.5e300,2.0e-7] ⇒ [10000000000000000.0,1.5e+300,2.0e-07]
        x(2'1) ⇒ error end_of_file_in_quoted
        (pre x)~y
        'it\'s\x1b\' ⇒ 'it''s\33\'
        '\e' ⇒ error undefined_char_escape
        '\x41' ⇒ error incomplete_char_escape
        (pre x)more
        (p|q) ⇒ p|q
        :- dynamic p/1, q/2 ⇒ :-dynamic((p/1,q/2))
        :- dynamic = x ⇒ :-dynamic=x
    "#;
    check(SyntaxFlags::ISO, cases);
}

#[test]
fn write_options() {
    let mut swi = Dialect::new(SyntaxFlags::SWI);
    let term = swi.read("f([a,b,c], {x,'Y'}, 1+g(h(2)))").unwrap();
    let plain = WriteOptions::plain(Notation::Swi);
    for (options, expected) in [
        (WriteOptions { max_depth: Some(3), ..plain }, "f([a|...],{...,...},1+g(...))"),
        (WriteOptions { next_argument_spacing: true, ..plain }, "f([a, b, c], {x, Y}, 1+g(h(2)))"),
        (WriteOptions { lists: false, dotlists: true, ..plain }, "f(.(a,.(b,.(c,[]))),{x,Y},1+g(h(2)))"),
        (WriteOptions { fullstop: true, nl: true, preceded_by: Some('a'), ..plain }, " f([a,b,c],{x,Y},1+g(h(2))).\n"),
        (WriteOptions::canonical(Notation::Swi), "f([a,b,c],{}(','(x,'Y')),+(1,g(h(2))))"),
    ] {
        assert_eq!(swi.write(&term, &options), expected);
    }
}

#[test]
fn numbers_from_text() {
    assert_eq!(parse_number(" /* c */ -0x10", SyntaxFlags::ISO), Ok(Number::Integer(-16)));
    assert_eq!(parse_number("- 2.5", SyntaxFlags::ISO), Ok(Number::Float(-2.5)));
    assert_eq!(parse_number_token("+7", SyntaxFlags::SWI), Ok(Number::Integer(7)));
    for text in ["", "-", " 1", "1 ", "1.", "1a", "--1", "0'", "a"] {
        assert_eq!(parse_number_token(text, SyntaxFlags::SWI), Err(SyntaxErrorKind::IllegalNumber), "{text}");
    }
}

#[test]
fn an_upper_table_overrides_and_hides_operators() {
    let mut iso = Dialect::new(SyntaxFlags::ISO);
    let minus = iso.atoms.intern("-");
    let mut module = OperatorTable::default();
    module.set(minus, Operator { priority: 0, specifier: Specifier::Fx });
    let operators = Operators(&[&module, &iso.table]);
    assert_eq!(operators.named(minus).collect::<Vec<_>>(), [Operator { priority: 500, specifier: Specifier::Yfx }]);
    let postfix = Operator { priority: 100, specifier: Specifier::Xf };
    assert_eq!(operators.check(minus, postfix, Notation::Iso), Err(OperatorError::Create));
    assert_eq!(operators.check(minus, postfix, Notation::Swi), Ok(()));
}
