% The parts and the escapes of URIs, as RFC 3986 has them.

:- module(uri,
          [ uri_components/2, uri_data/3, uri_is_global/1, uri_encoded/3, uri_query_components/2,
            uri_file_name/2, uri_resolve/3
          ]).

:- use_module(library(dcg/basics), [string_without//2, xdigit//1]).

%!  uri_components(?URI, ?Components) is det.
%   Components is uri_components(Scheme, Authority, Path, Search, Fragment). A missing part is unbound.
uri_components(URI, uri_components(Scheme, Authority, Path, Search, Fragment)) :-
    (   nonvar(URI)
    ->  string_codes(URI, Codes),
        once(phrase(parts(Scheme, Authority, Path, Search, Fragment), Codes))
    ;   convlist(written, [''-Scheme-(:), (//)-Authority-'', ''-Path-'', (?)-Search-'', (#)-Fragment-''], Texts),
        atomic_list_concat(Texts, URI)
    ).

written(Before-Part-After, Text) :-
    nonvar(Part),
    atomic_list_concat([Before, Part, After], Text).

parts(Scheme, Authority, Path, Search, Fragment) -->
    ( up_to(`:/?#`, Name), { Name \== '' }, `:` -> { Scheme = Name } ; [] ),
    ( `//` -> up_to(`/?#`, Authority) ; [] ),
    up_to(`?#`, Path),
    ( `?` -> up_to(`#`, Search) ; [] ),
    ( `#` -> up_to([], Fragment) ; [] ).

up_to(Stops, Atom) -->
    string_without(Stops, Codes),
    { atom_codes(Atom, Codes) }.

%!  uri_data(?Field, +Components, ?Value) is nondet.
%   Field is scheme, authority, path, search or fragment.
uri_data(scheme, uri_components(Value, _, _, _, _), Value).
uri_data(authority, uri_components(_, Value, _, _, _), Value).
uri_data(path, uri_components(_, _, Value, _, _), Value).
uri_data(search, uri_components(_, _, _, Value, _), Value).
uri_data(fragment, uri_components(_, _, _, _, Value), Value).

%!  uri_is_global(+URI) is semidet.
%   URI has a scheme, which is more than a drive's letter.
uri_is_global(URI) :-
    uri_components(URI, uri_components(Scheme, _, _, _, _)),
    nonvar(Scheme),
    \+ atom_length(Scheme, 1).

%!  uri_encoded(+Part, ?Value, ?Encoded) is det.
%   Encoded is Value with the escapes that it needs as a `query_value`, `fragment`, `path` or `segment`.
uri_encoded(Part, Value, Encoded) :-
    must_be(oneof([query_value, fragment, path, segment]), Part),
    (   nonvar(Value)
    ->  string_bytes(Value, Bytes, utf8),
        plain(Part, Plain),
        foldl(escaped(Plain), Bytes, Codes, []),
        atom_codes(Encoded, Codes)
    ;   string_bytes(Encoded, Escaped, utf8),
        phrase(unescaped(Part, Bytes), Escaped),
        string_bytes(Text, Bytes, utf8),
        atom_string(Value, Text)
    ).

plain(query_value, `-._~!$'()*,/?@`).
plain(fragment, `-._~!$&'()*+,;=:@/?`).
plain(path, `-._~!$&'()*+,;=@/`).
plain(segment, `-._~!$&'()*+,;=@`).

escaped(Plain, Byte, Codes, Tail) :-
    (   Byte < 128,
        ( code_type(Byte, alnum) ; memberchk(Byte, Plain) )
    ->  Codes = [Byte|Tail]
    ;   High is Byte >> 4,
        Low is Byte /\ 15,
        format(codes(Codes, Tail), '%~16R~16R', [High, Low])
    ).

unescaped(Part, Bytes) -->
    (   (   `%`, xdigit(High), xdigit(Low)
        ->  { Byte is High * 16 + Low }
        ;   { Part == query_value }, `+`
        ->  { Byte = 32 }
        ;   [Byte]
        )
    ->  { Bytes = [Byte|Rest] },
        unescaped(Part, Rest)
    ;   { Bytes = [] }
    ).

%!  uri_query_components(?Search, ?Query) is det.
%   Query is a list of Name=Value. Name-Value and Name(Value) may also be given.
uri_query_components(Search, Query) :-
    (   nonvar(Search)
    ->  split_string(Search, "&;", "", Split),
        delete(Split, "", Fields),
        maplist(field(Search), Fields, Query)
    ;   maplist(written_field, Query, Fields),
        atomic_list_concat(Fields, &, Search)
    ).

field(Search, Field, Name=Value) :-
    (   sub_string(Field, Before, 1, After, "=")
    ->  sub_string(Field, 0, Before, _, Left),
        sub_string(Field, _, After, 0, Right),
        maplist(uri_encoded(query_value), [Name, Value], [Left, Right])
    ;   syntax_error(illegal_uri_query(Search))
    ).

written_field(Item, Field) :-
    once(( Item = (Name=Value) ; Item = Name-Value ; Item =.. [Name, Value] )),
    format(string(Text), '~w', [Value]),
    maplist(uri_encoded(query_value), [Name, Text], Escaped),
    atomic_list_concat(Escaped, =, Field).

%!  uri_file_name(?URI, ?File) is semidet.
%   URI names File with the scheme `file`.
uri_file_name(URI, File) :-
    (   nonvar(URI)
    ->  uri_components(URI, uri_components(Scheme, Host, Path, _, _)),
        Scheme == file,
        ( Host = '' -> true ; Host == localhost ),
        uri_encoded(path, Decoded, Path),
        File = Decoded
    ;   absolute_file_name(File, Absolute),
        uri_encoded(path, Absolute, Path),
        atom_concat('file://', Path, URI)
    ).

%!  uri_resolve(+Reference, +Base, -URI) is det.
%   URI is what Reference means in the document Base.
uri_resolve(Reference, Base, URI) :-
    uri_components(Reference, uri_components(Scheme, Authority, Given, Search, Fragment)),
    uri_components(Base, uri_components(BaseScheme, BaseAuthority, BasePath, BaseSearch, _)),
    (   nonvar(Scheme)
    ->  Joined = Given
    ;   Scheme = BaseScheme,
        (   nonvar(Authority)
        ->  Joined = Given
        ;   Authority = BaseAuthority,
            ( Given == '', var(Search) -> Search = BaseSearch ; true ),
            merged(Given, BasePath, BaseAuthority, Joined)
        )
    ),
    atomic_list_concat(Segments, /, Joined),
    without_dots(Segments, [], Kept),
    atomic_list_concat(Kept, /, Path),
    uri_components(URI, uri_components(Scheme, Authority, Path, Search, Fragment)).

merged(Given, BasePath, BaseAuthority, Path) :-
    (   Given == ''
    ->  Path = BasePath
    ;   sub_atom(Given, 0, 1, _, /)
    ->  Path = Given
    ;   BasePath == '',
        nonvar(BaseAuthority)
    ->  atom_concat(/, Given, Path)
    ;   atomic_list_concat(Segments, /, BasePath),
        once(append(Folders, [_], Segments)),
        append(Folders, [Given], Parts),
        atomic_list_concat(Parts, /, Path)
    ).

without_dots([], Reversed, Segments) :-
    reverse(Reversed, Segments).
without_dots([Segment|Rest], Seen, Segments) :-
    (   ( Segment == '.' ; Segment == (..) )
    ->  ( Segment == (..), Seen = [_|Above], Seen \== [''] -> Kept = Above ; Kept = Seen ),
        ( Rest == [] -> Next = [''|Kept] ; Next = Kept )
    ;   Next = [Segment|Seen]
    ),
    without_dots(Rest, Next, Segments).
