% The load goes on using what a printing directive or hook did, and the executable prints their text in its turn.

declare(Name) :- format("declaring ~w~n", [Name]), op(700, xfx, Name).

:- set_stream(user_input, encoding(utf8)).
:- declare(likes).

term_expansion(A likes B, liking(A, B)) :- format(user_error, "expanding ~w~n", [A]).

ann likes tea.
:- get_time(_), writeln(at_start_up).
bob likes jam.

:- initialization(forall(liking(A, B), writeln(A likes B))).
