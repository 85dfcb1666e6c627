% GNU Prolog's extra predicates for input and output.
%
% Those that share a name with SWI-Prolog's are in library(codesio) and library(charsio).

:- module(gnu_streams,
          [ write_to_atom/2, writeq_to_atom/2, write_canonical_to_atom/2, display_to_atom/2,
            print_to_atom/2, write_term_to_atom/3, format_to_atom/3,
            writeq_to_chars/2, write_canonical_to_chars/2, display_to_chars/2, print_to_chars/2,
            write_term_to_chars/3, writeq_to_codes/2, write_canonical_to_codes/2, display_to_codes/2,
            print_to_codes/2, read_from_atom/2,
            open_input_atom_stream/2, open_input_chars_stream/2, open_input_codes_stream/2,
            close_input_atom_stream/1, close_input_chars_stream/1, close_input_codes_stream/1,
            open_output_atom_stream/1, open_output_chars_stream/1, open_output_codes_stream/1,
            close_output_atom_stream/2, close_output_chars_stream/2, close_output_codes_stream/2,
            read_token/1, read_token/2, read_token_from_atom/2, read_token_from_chars/2,
            read_token_from_codes/2, read_atom/1, read_atom/2,
            read_integer/1, read_integer/2, read_number/1, read_number/2,
            get_key/1, get_key/2, get_key_no_echo/1, get_key_no_echo/2,
            current_stream/1, stream_position/2, stream_line_column/3,
            add_stream_alias/2, current_alias/2, set_stream_type/2, set_stream_eof_action/2,
            set_stream_buffering/2
          ]).

:- dynamic collecting/2.                % Stream, MemoryFile

%!  write_to_atom(?Atom, +Term) is semidet.
%!  writeq_to_atom(?Atom, +Term) is semidet.
%!  write_canonical_to_atom(?Atom, +Term) is semidet.
%!  display_to_atom(?Atom, +Term) is semidet.
%!  print_to_atom(?Atom, +Term) is semidet.
%!  write_term_to_atom(?Atom, +Term, +Options) is semidet.
%!  format_to_atom(?Atom, +Template, +Arguments) is semidet.
%   Atom is what the predicate that the name starts with would write.
write_to_atom(Atom, Term) :- with_output_to(atom(Atom), write(Term)).
writeq_to_atom(Atom, Term) :- with_output_to(atom(Atom), writeq(Term)).
write_canonical_to_atom(Atom, Term) :- with_output_to(atom(Atom), write_canonical(Term)).
display_to_atom(Atom, Term) :- with_output_to(atom(Atom), display(Term)).
print_to_atom(Atom, Term) :- with_output_to(atom(Atom), print(Term)).
write_term_to_atom(Atom, Term, Options) :- with_output_to(atom(Atom), write_term(Term, Options)).
format_to_atom(Atom, Template, Arguments) :- format(atom(Atom), Template, Arguments).

%!  writeq_to_chars(?Chars, +Term) is semidet.
%!  write_canonical_to_chars(?Chars, +Term) is semidet.
%!  display_to_chars(?Chars, +Term) is semidet.
%!  print_to_chars(?Chars, +Term) is semidet.
%!  write_term_to_chars(?Chars, +Term, +Options) is semidet.
%   Chars are what the predicate that the name starts with would write.
writeq_to_chars(Chars, Term) :- with_output_to(chars(Chars), writeq(Term)).
write_canonical_to_chars(Chars, Term) :- with_output_to(chars(Chars), write_canonical(Term)).
display_to_chars(Chars, Term) :- with_output_to(chars(Chars), display(Term)).
print_to_chars(Chars, Term) :- with_output_to(chars(Chars), print(Term)).
write_term_to_chars(Chars, Term, Options) :- with_output_to(chars(Chars), write_term(Term, Options)).

%!  writeq_to_codes(?Codes, +Term) is semidet.
%!  write_canonical_to_codes(?Codes, +Term) is semidet.
%!  display_to_codes(?Codes, +Term) is semidet.
%!  print_to_codes(?Codes, +Term) is semidet.
%   Codes are what the predicate that the name starts with would write.
writeq_to_codes(Codes, Term) :- with_output_to(codes(Codes), writeq(Term)).
write_canonical_to_codes(Codes, Term) :- with_output_to(codes(Codes), write_canonical(Term)).
display_to_codes(Codes, Term) :- with_output_to(codes(Codes), display(Term)).
print_to_codes(Codes, Term) :- with_output_to(codes(Codes), print(Term)).

%!  read_from_atom(+Atom, ?Term) is semidet.
%   Term is the first term in Atom.
read_from_atom(Atom, Term) :-
    read_from_codes(Atom, Term).

%!  open_input_atom_stream(+Atom, -Stream) is det.
%!  open_input_chars_stream(+Chars, -Stream) is det.
%!  open_input_codes_stream(+Codes, -Stream) is det.
%!  close_input_atom_stream(+Stream) is det.
%!  close_input_chars_stream(+Stream) is det.
%!  close_input_codes_stream(+Stream) is det.
%   Opens and closes a stream that reads some text.
open_input_atom_stream(Atom, Stream) :- open_string(Atom, Stream).
open_input_chars_stream(Chars, Stream) :- open_codes_stream(Chars, Stream).
open_input_codes_stream(Codes, Stream) :- open_codes_stream(Codes, Stream).
close_input_atom_stream(Stream) :- close(Stream).
close_input_chars_stream(Stream) :- close(Stream).
close_input_codes_stream(Stream) :- close(Stream).

%!  open_output_atom_stream(-Stream) is det.
%!  open_output_chars_stream(-Stream) is det.
%!  open_output_codes_stream(-Stream) is det.
%!  close_output_atom_stream(+Stream, ?Atom) is semidet.
%!  close_output_chars_stream(+Stream, ?Chars) is semidet.
%!  close_output_codes_stream(+Stream, ?Codes) is semidet.
%   Opens a stream that collects text, and closes it to get the text.
open_output_atom_stream(Stream) :- collect(Stream).
open_output_chars_stream(Stream) :- collect(Stream).
open_output_codes_stream(Stream) :- collect(Stream).
close_output_atom_stream(Stream, Atom) :- collected(Stream, atom(Atom)).
close_output_chars_stream(Stream, Chars) :- collected(Stream, chars(Chars)).
close_output_codes_stream(Stream, Codes) :- collected(Stream, codes(Codes)).

collect(Stream) :-
    new_memory_file(File),
    open_memory_file(File, write, Stream),
    assertz(collecting(Stream, File)).

collected(Stream, Sink) :-
    must_be(nonvar, Stream),
    (   retract(collecting(Stream, File))
    ->  close(Stream),
        memory_file_to_string(File, Text),
        free_memory_file(File),
        format(Sink, '~w', [Text])
    ;   domain_error(term_stream_or_alias, Stream)
    ).

%!  read_token(?Token) is semidet.
%!  read_token(+Stream, ?Token) is semidet.
%!  read_token_from_atom(+Atom, ?Token) is semidet.
%!  read_token_from_chars(+Chars, ?Token) is semidet.
%!  read_token_from_codes(+Codes, ?Token) is semidet.
%   Reads a number, an atom, var(Name), string(Atom), back_quotes(Atom) or punct(Mark), where Mark
%   is a bracket, a bar, `full_stop` or `end_of_file`.
read_token(Token) :-
    current_input(Stream),
    read_token(Stream, Token).

read_token(Stream, Token) :-
    get_code(Stream, Code),
    token(Code, Stream, Read),
    Token = Read.

read_token_from_atom(Atom, Token) :-
    setup_call_cleanup(open_string(Atom, Stream), read_token(Stream, Token), close(Stream)).

read_token_from_chars(Chars, Token) :-
    read_token_from_codes(Chars, Token).

read_token_from_codes(Codes, Token) :-
    text_to_string(Codes, Text),
    read_token_from_atom(Text, Token).

token(Code, Stream, Token) :-
    (   Code =:= -1
    ->  Token = punct(end_of_file)
    ;   code_type(Code, space)
    ->  read_token(Stream, Token)
    ;   Code =:= 0'%
    ->  skip(Stream, 0'\n),
        read_token(Stream, Token)
    ;   code_type(Code, digit)
    ->  numeral(Stream, Code, Token)
    ;   code_type(Code, csymf)
    ->  run(Stream, csym, Codes),
        atom_codes(Name, [Code|Codes]),
        ( code_type(Code, lower) -> Token = Name ; Token = var(Name) )
    ;   quote(Code, Text, Token)
    ->  quoted(Stream, Code, Codes),
        atom_codes(Source, [Code|Codes]),
        read_term_from_atom(Source, Read, []),
        ( Read == [] -> Text = '' ; text_to_string(Read, String), atom_string(Text, String) )
    ;   memberchk(Code, `()[]{}|`)
    ->  char_code(Mark, Code),
        Token = punct(Mark)
    ;   ( code_type(Code, prolog_symbol) -> run(Stream, prolog_symbol, Codes) ; Codes = [] ),
        atom_codes(Name, [Code|Codes]),
        (   Name == '.',
            peek_code(Stream, Next),
            ( Next =:= -1 ; Next =:= 0'% ; code_type(Next, space) )
        ->  Token = punct(full_stop)
        ;   Token = Name
        )
    ).

quote(39, Text, Text).
quote(34, Text, string(Text)).
quote(96, Text, back_quotes(Text)).

run(Stream, Class, Codes) :-
    peek_code(Stream, Code),
    (   Code >= 0,
        code_type(Code, Class)
    ->  get_code(Stream, _),
        Codes = [Code|Rest],
        run(Stream, Class, Rest)
    ;   Codes = []
    ).

quoted(Stream, Quote, [Code|Codes]) :-
    get_code(Stream, Code),
    (   Code =:= -1
    ->  syntax_error(end_of_file_in_quoted)
    ;   ( Code =:= 0'\\ ; Code =:= Quote, peek_code(Stream, Quote) )
    ->  get_code(Stream, Escaped),
        Codes = [Escaped|Rest],
        quoted(Stream, Quote, Rest)
    ;   Code =:= Quote
    ->  Codes = []
    ;   quoted(Stream, Quote, Codes)
    ).

numeral(Stream, First, Number) :-
    run(Stream, digit, Whole),
    (   continues(Stream, `.`, Fraction, Exponent)
    ->  (   member(Start, [`e`, `e-`, `e+`, `E`, `E-`, `E+`]),
            continues(Stream, Start, Exponent, [])
        ->  true
        ;   Exponent = []
        )
    ;   Fraction = []
    ),
    append([First|Whole], Fraction, Codes),
    number_codes(Number, Codes).

% Reads Start and the digits after it, if there is one. It looks no further than it must, so that it
% does not wait at a terminal for the next line.
continues(Stream, [First|More], Codes, Tail) :-
    peek_code(Stream, First),
    length([First|More], Length),
    Ahead is Length + 1,
    peek_string(Stream, Ahead, Text),
    string_codes(Text, Seen),
    append([First|More], [Digit], Seen),
    code_type(Digit, digit),
    read_string(Stream, Length, _),
    run(Stream, digit, Digits),
    append([First|More], Digits, Read),
    append(Read, Tail, Codes).

%!  read_atom(?Atom) is semidet.
%!  read_atom(+Stream, ?Atom) is semidet.
%!  read_integer(?Integer) is semidet.
%!  read_integer(+Stream, ?Integer) is semidet.
%!  read_number(?Number) is semidet.
%!  read_number(+Stream, ?Number) is semidet.
%   Reads a token, which is a syntax error unless it has that type.
read_atom(Atom) :- current_input(Stream), typed_token(Stream, atom, Atom).
read_atom(Stream, Atom) :- typed_token(Stream, atom, Atom).
read_integer(Integer) :- current_input(Stream), typed_token(Stream, integer, Integer).
read_integer(Stream, Integer) :- typed_token(Stream, integer, Integer).
read_number(Number) :- current_input(Stream), typed_token(Stream, number, Number).
read_number(Stream, Number) :- typed_token(Stream, number, Number).

typed_token(Stream, Type, Value) :-
    read_token(Stream, Token),
    (   Token == (-),
        Type \== atom
    ->  typed_token(Stream, Type, Magnitude),
        Value is -Magnitude
    ;   is_of_type(Type, Token)
    ->  Value = Token
    ;   atom_concat(Type, '_expected', Cause),
        syntax_error(Cause)
    ).

%!  get_key(?Code) is semidet.
%!  get_key(+Stream, ?Code) is semidet.
%!  get_key_no_echo(?Code) is semidet.
%!  get_key_no_echo(+Stream, ?Code) is semidet.
%   As get_code/1,2, but a terminal gives each key as it is pressed.
get_key(Code) :-
    current_input(Stream),
    get_key(Stream, Code).

get_key(Stream, Code) :-
    get_key_no_echo(Stream, Key),
    ( Key >= 0, is_keyboard(Stream) -> put_code(user_output, Key) ; true ),
    Code = Key.

get_key_no_echo(Code) :-
    current_input(Stream),
    get_key_no_echo(Stream, Code).

get_key_no_echo(Stream, Code) :-
    (   is_keyboard(Stream)
    ->  get_single_char(Code)
    ;   get_code(Stream, Code)
    ).

is_keyboard(Stream) :-
    stream_property(Stream, alias(user_input)),
    stream_property(Stream, tty(true)).

%!  current_stream(?Stream) is nondet.
%!  current_alias(?Stream, ?Alias) is nondet.
%!  stream_position(+Stream, ?Position) is semidet.
%   Special cases of stream_property/2.
current_stream(Stream) :- stream_property(Stream, mode(_)).
current_alias(Stream, Alias) :- stream_property(Stream, alias(Alias)).
stream_position(Stream, Position) :- stream_property(Stream, position(Position)).

%!  stream_line_column(+Stream, ?Line, ?Column) is semidet.
%   The current place in Stream. Both count from 1.
stream_line_column(Stream, Line, Column) :-
    line_count(Stream, Line),
    line_position(Stream, Offset),
    Column is Offset + 1.

%!  add_stream_alias(+Stream, +Alias) is det.
%!  set_stream_type(+Stream, +Type) is det.
%!  set_stream_eof_action(+Stream, +Action) is det.
%!  set_stream_buffering(+Stream, +Buffering) is det.
%   Special cases of set_stream/2. Buffering is `none`, `line` or `block`.
add_stream_alias(Stream, Alias) :- set_stream(Stream, alias(Alias)).
set_stream_type(Stream, Type) :- set_stream(Stream, type(Type)).
set_stream_eof_action(Stream, Action) :- set_stream(Stream, eof_action(Action)).

set_stream_buffering(Stream, Buffering) :-
    must_be(atom, Buffering),
    (   memberchk(Buffering-Mode, [none-false, line-line, block-full])
    ->  set_stream(Stream, buffer(Mode))
    ;   domain_error(buffering_mode, Buffering)
    ).
