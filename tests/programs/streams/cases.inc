% Runs each case(Name, Result, Goal), and prints every Result or the formal part of the error.

main :-
    case(Name, Result, Goal),
    catch(findall(Result, Goal, Outcome), Ball, raised(Ball, Outcome)),
    masked(Outcome, Shown),
    \+ \+ ( numbervars(Shown, 0, _), write(Name), write(': '), writeq(Shown), nl ),
    fail.
main.

raised(error(Formal, _), raised(Formal)) :- !.
raised(Ball, raised(Ball)).

% Each system prints streams in its own way.
masked(Term, Term) :- var(Term), !.
masked(Term, '<stream>') :- is_handle(Term), !.
masked(Term, Masked) :- compound(Term), !, Term =.. [Name|Args], masked_all(Args, New), Masked =.. [Name|New].
masked(Term, Term).

masked_all([], []).
masked_all([Term|Terms], [Masked|Rest]) :- masked(Term, Masked), masked_all(Terms, Rest).

is_handle('$stream'(_)).
is_handle(Term) :- catch(blob(Term, stream), _, fail).

% Runs Goal once on an open stream, and closes it whatever happens.
with(File, Mode, Options, Stream, Goal) :-
    open(File, Mode, Stream, Options),
    (   catch(Goal, Ball, ( close(Stream, [force(true)]), throw(Ball) ))
    ->  close(Stream)
    ;   close(Stream),
        fail
    ).

% Runs Goal on a file that holds Text.
reading(Text, Options, Stream, Goal) :-
    with(input, write, [], Out, write(Out, Text)),
    with(input, read, Options, Stream, Goal).

reading_bytes(Bytes, Options, Stream, Goal) :-
    with(input, write, [type(binary)], Out, put_bytes(Bytes, Out)),
    with(input, read, Options, Stream, Goal).

% The bytes that Goal writes.
written(Options, Stream, Goal, Bytes) :-
    with(output, write, Options, Stream, Goal),
    file_bytes(output, Bytes).

file_bytes(File, Bytes) :- with(File, read, [type(binary)], In, rest(get_byte, In, Bytes)).
file_atom(File, Atom) :- file_bytes(File, Bytes), atom_codes(Atom, Bytes).

put_bytes([], _).
put_bytes([Byte|Bytes], Out) :- put_byte(Out, Byte), put_bytes(Bytes, Out).

rest(Get, In, Items) :-
    call(Get, In, Item),
    (   Item == -1
    ->  Items = []
    ;   Items = [Item|More],
        rest(Get, In, More)
    ).
