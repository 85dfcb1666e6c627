% Writes XML from `element(Name, Attributes, Content)` terms.

:- module(sgml_write, [xml_write/2, xml_write/3]).

%!  xml_write(+Content, +Options) is det.
%!  xml_write(+Stream, +Content, +Options) is det.
%   Content is an element, text, or a list of these. An attribute is `Name=Value` or `Name(Value)`. Options:
%   `header(false)` leaves out the XML declaration, `layout(false)` adds no white space between elements, and
%   `net(false)` writes an end tag even for an empty element.
xml_write(Content, Options) :-
    current_output(Stream),
    xml_write(Stream, Content, Options).

xml_write(Stream, Content, Options) :-
    option(header(Header), Options, true),
    option(layout(Layout), Options, true),
    option(net(Short), Options, true),
    ( Header == true -> format(Stream, '<?xml version="1.0" encoding="UTF-8"?>~n~n', []) ; true ),
    ( Layout == true -> Indent = 0 ; Indent = none ),
    ( is_list(Content) -> Nodes = Content ; Nodes = [Content] ),
    maplist(node(Stream, Short, Indent), Nodes).

node(Stream, Short, Indent, Node) :-
    (   var(Node)
    ->  instantiation_error(Node)
    ;   Node = element(Name, Attributes, Children)
    ->  format(Stream, '<~w', [Name]),
        attributes(Stream, Indent, Attributes),
        (   Children == [],
            Short == true
        ->  write(Stream, />)
        ;   write(Stream, >),
            children(Stream, Short, Indent, Children),
            format(Stream, '</~w>', [Name])
        )
    ;   atomic(Node)
    ->  escaped(Stream, `<>&`, Node)
    ;   type_error(xml_content, Node)
    ).

% White space is added only where there is no text for it to join.
children(Stream, Short, Indent, Children) :-
    (   integer(Indent),
        Children \== [],
        forall(member(Child, Children), subsumes_term(element(_, _, _), Child))
    ->  Deeper is Indent + 2,
        forall(member(Child, Children), ( new_line(Stream, Deeper), node(Stream, Short, Deeper, Child) )),
        new_line(Stream, Indent)
    ;   ( integer(Indent) -> Inner = in_text(Indent) ; Inner = Indent ),
        maplist(node(Stream, Short, Inner), Children)
    ).

new_line(Stream, Indent) :-
    nl(Stream),
    Stops is Indent // 8,
    format(Stream, '~*c', [Stops, 0'\t]),
    tab(Stream, Indent mod 8).

% Attributes that are wide together take a line each.
attributes(Stream, Indent, Attributes) :-
    maplist(attribute_pair, Attributes, Pairs),
    foldl(add_width, Pairs, 0, Width),
    (   Width > 60,
        ( Indent = in_text(Column) -> true ; Column = Indent ),
        integer(Column)
    ->  Deeper is Column + 4,
        forall(member(Pair, Pairs), ( new_line(Stream, Deeper), attribute(Stream, Pair) ))
    ;   forall(member(Pair, Pairs), ( put_char(Stream, ' '), attribute(Stream, Pair) ))
    ).

attribute_pair(Attribute, Name-Text) :-
    ( Attribute = (Name=Value) -> true ; Attribute =.. [Name, Value] ),
    ( is_list(Value) -> atomic_list_concat(Value, ' ', Text) ; Text = Value ).

add_width(Name-Text, Width0, Width) :-
    atom_length(Name, NameLength),
    atom_length(Text, TextLength),
    Width is Width0 + NameLength + TextLength + 4.

attribute(Stream, Name-Text) :-
    format(Stream, '~w="', [Name]),
    escaped(Stream, `<>&"`, Text),
    put_char(Stream, '"').

escaped(Stream, Special, Text) :-
    atom_codes(Text, Codes),
    forall(member(Code, Codes),
           ( memberchk(Code, Special) -> entity(Code, Name), format(Stream, '&~w;', [Name]) ; put_code(Stream, Code) )).

entity(0'<, lt).
entity(0'>, gt).
entity(0'&, amp).
entity(0'", quot).
