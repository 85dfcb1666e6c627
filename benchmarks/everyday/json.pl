% Parsing: writes a JSON document with one grammar and reads it back with another.

:- include('seeds.inc').

main :-
    document(7, Document, 11, _),
    phrase(emit(Document), Codes),
    length(Codes, Length),
    forall(between(1, 40, _), ( phrase(value(Read), Codes), Read == Document )),
    format("~d characters~n", [Length]).

document(0, Leaf) -->
    !,
    draw(4, Kind),
    leaf(Kind, Leaf).
document(Depth, Document) -->
    draw(4, Extra),
    { Count is Extra + 2, length(Children, Count), Below is Depth - 1 },
    foldl(document(Below), Children),
    (   { Depth mod 2 =:= 0 }
    ->  { Document = array(Children) }
    ;   foldl(named, Children, Members),
        { Document = object(Members) }
    ).

leaf(0, Number) --> draw(200000, Value), { Number is Value - 50000 }.
leaf(1, Number) --> draw(10000, Value), { Number is Value / 8.0 }.
leaf(2, Constant) --> draw_from([true, false, null], Constant).
leaf(3, string(Text)) --> draw_from(['plain text', 'a "quoted" word', 'two\nlines', 'C:\\temp'], Text).

named(Value, Key-Value) --> draw_from([id, name, children, created_at, weight, tags], Key).

emit(object(Members)) --> !, "{ ", emit_all(Members), " }".
emit(array(Values)) --> !, "[", emit_all(Values), "]".
emit(Key-Value) --> !, emit(string(Key)), ": ", emit(Value).
emit(string(Text)) --> !, { atom_codes(Text, Codes) }, "\"", escaped(Codes), "\"".
emit(Atomic) --> { name(Atomic, Codes) }, Codes.

emit_all([Last]) --> !, emit(Last).
emit_all([First|Rest]) --> emit(First), ",\n  ", emit_all(Rest).

escaped([]) --> [].
escaped([Code|Codes]) --> ( { escape(Letter, Code) } -> "\\", [Letter] ; [Code] ), escaped(Codes).

escape(0'n, 0'\n).
escape(0'", 0'").
escape(0'\\, 0'\\).

value(Value) --> layout, bare_value(Value), layout.

bare_value(object(Members)) --> "{", !, members(Members), "}".
bare_value(array(Values)) --> "[", !, values(Values), "]".
bare_value(string(Text)) --> quoted(Text), !.
bare_value(true) --> "true", !.
bare_value(false) --> "false", !.
bare_value(null) --> "null", !.
bare_value(Number) --> numeral(Codes), { number_codes(Number, Codes) }.

members([Key-Value|Members]) -->
    layout, quoted(Key), layout, ":", value(Value),
    ( "," -> members(Members) ; { Members = [] } ).

values([Value|Values]) -->
    value(Value),
    ( "," -> values(Values) ; { Values = [] } ).

quoted(Text) --> "\"", characters(Codes), { atom_codes(Text, Codes) }.

characters([]) --> "\"", !.
characters([Code|Codes]) --> "\\", !, [Letter], { escape(Letter, Code) }, characters(Codes).
characters([Code|Codes]) --> [Code], characters(Codes).

numeral([Code|Codes]) --> [Code], { code_type(Code, digit) ; memberchk(Code, `-.`) }, !, numeral(Codes).
numeral([]) --> [].

layout --> [Code], { code_type(Code, space) }, !, layout.
layout --> [].
