% Writing a large term over several lines.

:- module(prolog_pretty_print, [print_term/2]).

%!  print_term(+Term, +Options) is det.
%   Writes Term, with each argument of a subterm that does not fit on a line of its own. Options are
%   output/1, right_margin/1, left_margin/1, write_options/1, fullstop/1 and nl/1.
print_term(Term, Options) :-
    option(output(Stream), Options, user_output),
    option(left_margin(Column), Options, 0),
    option(right_margin(Margin), Options, 72),
    option(write_options(Writing), Options, [quoted(true), numbervars(true), portray(true)]),
    \+ \+ ( copy_term_nat(Term, Copy),
            numbervars(Copy, 0, _, [singletons(true)]),
            (   acyclic_term(Copy)
            ->  lay_out(Copy, Column, page(Stream, Margin, Writing))
            ;   write_term(Stream, Copy, [cycles(true)|Writing])
            )
          ),
    ( option(fullstop(true), Options) -> write(Stream, '.') ; true ),
    ( option(nl(true), Options) -> nl(Stream) ; true ).

lay_out(Term, Column, Page) :-
    Page = page(Stream, Margin, Writing),
    format(string(Text), '~W', [Term, Writing]),
    string_length(Text, Length),
    (   ( Column + Length < Margin ; \+ compound(Term) )
    ->  write(Stream, Text)
    ;   is_list(Term)
    ->  write(Stream, '[ '),
        Inner is Column + 2,
        stack(Term, Inner, Page),
        format(Stream, '~n~*c]', [Column, 32])
    ;   Term =.. [Name, Left, Right],
        current_op(Priority, Type, Name),
        atom_length(Type, 3)
    ->  (   atomic(Left),
            is_list(Right)
        ->  format(string(Start), '~W ~w ', [Left, [priority(Priority)|Writing], Name]),
            after(Start, [Right], Column, Page)
        ;   write(Stream, Text)
        )
    ;   Term \= [_|_],
        compound_name_arguments(Term, Name, [Argument|Arguments])
    ->  format(string(Start), '~q(', [Name]),
        after(Start, [Argument|Arguments], Column, Page),
        write(Stream, ')')
    ;   write(Stream, Text)
    ).

after(Start, Terms, Column, Page) :-
    arg(1, Page, Stream),
    write(Stream, Start),
    string_length(Start, Length),
    Inner is Column + Length,
    stack(Terms, Inner, Page).

stack([Term|Terms], Column, page(Stream, Margin, Writing)) :-
    lay_out(Term, Column, page(Stream, Margin, [priority(999)|Writing])),
    (   Terms == []
    ->  true
    ;   format(Stream, ',~n~*c', [Column, 32]),
        stack(Terms, Column, page(Stream, Margin, Writing))
    ).
