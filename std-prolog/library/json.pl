% Reading and writing JSON as terms.
%
% An object is json([Key=Value, ...]), an array is a list, a string is an atom, and the constants
% are @(true), @(false) and @(null). The options true/1, false/1 and null/1 choose other terms for
% the constants, and string(atom|string|codes) the type of strings.

:- module(json,
          [ json_read/2, json_read/3, json_write/2, json_write/3, atom_json_term/3,
            is_json_term/1, is_json_term/2
          ]).

notation(Options, notation(True, False, Null, Strings)) :-
    option(true(True), Options, @(true)),
    option(false(False), Options, @(false)),
    option(null(Null), Options, @(null)),
    option(string(Strings), Options, atom).

%!  atom_json_term(?Text, ?Term, +Options) is det.
%   Text is Term in JSON. When writing, as(atom|string|codes) chooses its type.
atom_json_term(Text, Term, Options) :-
    (   nonvar(Text)
    ->  setup_call_cleanup(open_string(Text, Stream), json_read(Stream, Term, Options), close(Stream))
    ;   option(as(Type), Options, atom),
        Sink =.. [Type, Text],
        with_output_to(Sink, json_write(current_output, Term, Options))
    ).

%!  json_read(+Stream, -Term) is det.
%!  json_read(+Stream, -Term, +Options) is det.
%   Reads one value. At the end of the input it gives the option end_of_file(Term), or a syntax error.
json_read(Stream, Term) :-
    json_read(Stream, Term, []).

json_read(Stream, Term, Options) :-
    notation(Options, Notation),
    token_start(Stream, Code),
    (   Code == -1,
        option(end_of_file(End), Options),
        End \== error
    ->  Term = End
    ;   value(Code, Stream, Notation, Read),
        Term = Read
    ).

malformed(Stream, Problem) :-
    line_count(Stream, Line),
    line_position(Stream, Column),
    character_count(Stream, Count),
    throw(error(syntax_error(json(Problem)), stream(Stream, Line, Column, Count))).

token_start(Stream, Code) :-
    get_code(Stream, Next),
    (   Next >= 0,
        Next =< 0'\s
    ->  token_start(Stream, Code)
    ;   Next =:= 0'/
    ->  get_code(Stream, Kind),
        comment(Kind, Stream),
        token_start(Stream, Code)
    ;   Code = Next
    ).

comment(Kind, Stream) :-
    (   Kind == 0'/
    ->  skip(Stream, 0'\n)
    ;   Kind == 0'*
    ->  block_comment(Stream)
    ;   malformed(Stream, illegal_comment)
    ).

block_comment(Stream) :-
    get_code(Stream, Code),
    (   Code == -1
    ->  malformed(Stream, unterminated_comment)
    ;   Code == 0'*,
        peek_code(Stream, 0'/)
    ->  get_code(Stream, _)
    ;   block_comment(Stream)
    ).

value(0'{, Stream, Notation, json(Members)) :-
    !,
    token_start(Stream, Code),
    members(Code, Stream, Notation, Members).
value(0'[, Stream, Notation, Elements) :-
    !,
    token_start(Stream, Code),
    elements(Code, Stream, Notation, Elements).
value(0'", Stream, notation(_, _, _, Type), Text) :-
    !,
    string_rest(Stream, Codes),
    text_of_type(Type, Codes, Text).
value(0't, Stream, notation(True, _, _, _), True) :- !, keyword(true, Stream).
value(0'f, Stream, notation(_, False, _, _), False) :- !, keyword(false, Stream).
value(0'n, Stream, notation(_, _, Null, _), Null) :- !, keyword(null, Stream).
value(-1, Stream, _, _) :-
    !,
    malformed(Stream, unexpected_end_of_file).
value(Code, Stream, _, Number) :-
    (   ( Code == 0'- ; between(0'0, 0'9, Code) )
    ->  numeral(Stream, Codes),
        (   catch(number_codes(Number, [Code|Codes]), error(syntax_error(_), _), fail)
        ->  true
        ;   malformed(Stream, illegal_number)
        )
    ;   malformed(Stream, illegal_json)
    ).

text_of_type(atom, Codes, Text) :- atom_codes(Text, Codes).
text_of_type(string, Codes, Text) :- string_codes(Text, Codes).
text_of_type(codes, Codes, Codes).

keyword(Word, Stream) :-
    atom_codes(Word, [_|Codes]),
    (   maplist(get_code(Stream), Codes)
    ->  true
    ;   malformed(Stream, json_expected(Word))
    ).

numeral(Stream, Codes) :-
    peek_code(Stream, Code),
    (   ( Code >= 0'0, Code =< 0'9 ; memberchk(Code, `.eE+-`) )
    ->  get_code(Stream, _),
        Codes = [Code|More],
        numeral(Stream, More)
    ;   Codes = []
    ).

members(Code, Stream, Notation, Members) :-
    (   Code == 0'}
    ->  Members = []
    ;   value(Code, Stream, notation(true, false, null, atom), Key),
        (   atomic(Key),
            token_start(Stream, 0':)
        ->  true
        ;   malformed(Stream, illegal_object)
        ),
        token_start(Stream, First),
        value(First, Stream, Notation, Value),
        Members = [Key=Value|More],
        after_item(Stream, 0'}, illegal_object, Next),
        members(Next, Stream, Notation, More)
    ).

elements(Code, Stream, Notation, Elements) :-
    (   Code == 0']
    ->  Elements = []
    ;   value(Code, Stream, Notation, Element),
        Elements = [Element|More],
        after_item(Stream, 0'], illegal_array, Next),
        elements(Next, Stream, Notation, More)
    ).

after_item(Stream, Close, Problem, Next) :-
    token_start(Stream, Code),
    (   Code == 0',
    ->  token_start(Stream, Next)
    ;   Code == Close
    ->  Next = Code
    ;   malformed(Stream, Problem)
    ).

string_rest(Stream, Codes) :-
    get_code(Stream, Code),
    (   Code == 0'"
    ->  Codes = []
    ;   Code == -1
    ->  malformed(Stream, eof_in_string)
    ;   Code == 0'\\
    ->  get_code(Stream, Letter),
        (   unescaped(Letter, Stream, Escaped)
        ->  Codes = [Escaped|More]
        ;   malformed(Stream, illegal_string_escape)
        ),
        string_rest(Stream, More)
    ;   Codes = [Code|More],
        string_rest(Stream, More)
    ).

unescaped(0'/, _, 0'/).
unescaped(0'u, Stream, Code) :-
    hexadecimal(Stream, Unit),
    (   Unit >> 10 =:= 0xD800 >> 10
    ->  get_code(Stream, 0'\\),
        get_code(Stream, 0'u),
        hexadecimal(Stream, Low),
        Low >> 10 =:= 0xDC00 >> 10,
        Code is 0x10000 + (Unit /\ 0x3FF) << 10 + (Low /\ 0x3FF)
    ;   Unit >> 10 =\= 0xDC00 >> 10,
        Code = Unit
    ).
unescaped(Letter, _, Code) :-
    escape(Code, Letter).

hexadecimal(Stream, Value) :-
    foldl(hexadecimal_digit(Stream), [_, _, _, _], 0, Value).

hexadecimal_digit(Stream, Code, Value0, Value) :-
    get_code(Stream, Code),
    Code > 0,
    code_type(Code, xdigit(Weight)),
    Value is Value0 * 16 + Weight.

escape(0'", 0'").
escape(0'\\, 0'\\).
escape(0'\b, 0'b).
escape(0'\f, 0'f).
escape(0'\n, 0'n).
escape(0'\r, 0'r).
escape(0'\t, 0't).

%!  json_write(+Stream, +Term) is det.
%!  json_write(+Stream, +Term, +Options) is det.
%   Writes Term. What does not fit in width(72) columns is indented by step(2), with a tab for
%   every tab(8) columns. width(0) gives one line.
json_write(Stream, Term) :-
    json_write(Stream, Term, []).

json_write(Target, Term, Options) :-
    (   Target == current_output
    ->  current_output(Stream)
    ;   Stream = Target
    ),
    notation(Options, Notation),
    option(width(Width), Options, 72),
    option(step(Step), Options, 2),
    option(tab(Tab), Options, 8),
    option(indent(Indent), Options, 0),
    option(serialize_unknown(Lenient), Options, false),
    tree(Notation, Lenient, Term, Tree),
    emit(Tree, Indent, layout(Stream, Width, Step, Tab)).

% A tree is text(Text), or group(Open, Close, Items) whose items are Label-Tree.
tree(Notation, Lenient, Term, Tree) :-
    (   var(Term)
    ->  instantiation_error(Term)
    ;   constant(Notation, Term, Word)
    ->  Tree = text(Word)
    ;   Term = json(Members)
    ->  must_be(list, Members),
        maplist(member_tree(Notation, Lenient), Members, Items),
        Tree = group('{', '}', Items)
    ;   is_list(Term)
    ->  maplist(element_tree(Notation, Lenient), Term, Items),
        Tree = group('[', ']', Items)
    ;   ( integer(Term) ; float(Term) )
    ->  Tree = text(Term)
    ;   number(Term)
    ->  Float is float(Term),
        Tree = text(Float)
    ;   ( atomic(Term) ; Lenient == true )
    ->  quoted(Term, Text),
        Tree = text(Text)
    ;   type_error(json_term, Term)
    ).

constant(notation(True, False, Null, _), Term, Word) :-
    (   Term == True
    ->  Word = true
    ;   Term == False
    ->  Word = false
    ;   Term == Null
    ->  Word = null
    ).

element_tree(Notation, Lenient, Term, ''-Tree) :-
    tree(Notation, Lenient, Term, Tree).

member_tree(Notation, Lenient, Member, Label-Tree) :-
    (   key_value(Member, Key, Value)
    ->  quoted(Key, Quoted),
        string_concat(Quoted, :, Label),
        tree(Notation, Lenient, Value, Tree)
    ;   type_error(pair, Member)
    ).

key_value(Member, Key, Value) :-
    compound(Member),
    (   ( Member = (Key=Value) ; Member = Key-Value )
    ->  atomic(Key)
    ;   Member =.. [Key, Value]
    ).

quoted(Term, Text) :-
    format(codes(Codes), '~w', [Term]),
    escaped(Codes, Escaped, `"`),
    string_codes(Text, [0'"|Escaped]).

escaped([]) -->
    [].
escaped([Code|Codes]) -->
    (   { escape(Code, Letter) }
    ->  [0'\\, Letter]
    ;   { Code < 0'\s }
    ->  { High is 0'0 + Code >> 4, Weight is Code /\ 15, nth0(Weight, `0123456789abcdef`, Low) },
        "\\u00", [High, Low]
    ;   { Code == 0'<, Codes = [0'/|_] }
    ->  "<\\"
    ;   [Code]
    ),
    escaped(Codes).

emit(text(Text), _, layout(Stream, _, _, _)) :-
    write(Stream, Text).
emit(group(Open, Close, Items), Indent, Layout) :-
    Layout = layout(Stream, Width, Step, _),
    line_position(Stream, Column),
    (   Column > Indent
    ->  put_char(Stream, ' ')
    ;   true
    ),
    write(Stream, Open),
    (   Items == []
    ->  true
    ;   ( Width =:= 0 ; Room is Width - max(Column, Indent), fits(_-group(Open, Close, Items), Room, _) )
    ->  emit_items(Items, ' ', Indent, Layout),
        (   Open == '['
        ->  put_char(Stream, ' ')
        ;   true
        )
    ;   Inner is Indent + Step,
        new_line(Inner, Layout),
        emit_items(Items, new_line, Inner, Layout),
        new_line(Indent, Layout)
    ),
    write(Stream, Close).

emit_items([Label-Tree|Items], Gap, Indent, Layout) :-
    arg(1, Layout, Stream),
    write(Stream, Label),
    emit(Tree, Indent, Layout),
    (   Items == []
    ->  true
    ;   put_char(Stream, ','),
        (   Gap == new_line
        ->  new_line(Indent, Layout)
        ;   put_char(Stream, Gap)
        ),
        emit_items(Items, Gap, Indent, Layout)
    ).

new_line(Indent, layout(Stream, _, _, Tab)) :-
    (   Tab > 1
    ->  divmod(Indent, Tab, Tabs, Spaces)
    ;   Tabs = 0,
        Spaces = Indent
    ),
    format(Stream, '~n~*c~*c', [Tabs, 0'\t, Spaces, 0'\s]).

% Stops as soon as the room is used up, so that a large term is not measured at every level.
fits(Label-Tree, Room0, Room) :-
    (   var(Label)
    ->  Room1 = Room0
    ;   string_length(Label, Length),
        Room1 is Room0 - Length - 2
    ),
    (   Tree = text(Text)
    ->  string_length(Text, Size),
        Room is Room1 - Size
    ;   Tree = group(_, _, Items),
        Room2 is Room1 - 2,
        Room2 >= 0,
        foldl(fits, Items, Room2, Room)
    ),
    Room >= 0.

%!  is_json_term(@Term) is semidet.
%!  is_json_term(@Term, +Options) is semidet.
%   json_write/3 can write Term.
is_json_term(Term) :-
    is_json_term(Term, []).

is_json_term(Term, Options) :-
    notation(Options, Notation),
    ground(Term),
    catch(tree(Notation, false, Term, _), error(type_error(_, _), _), fail).
