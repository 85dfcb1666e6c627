% Formatted output, and output into terms. The built-in renders a template by itself unless it has
% `~p`, `~k`, `~W` or `~@`, whose goals are run here.

:- meta_predicate
    format(+, :),
    format(+, +, :),
    format_predicate(+, 0),
    with_output_to(+, 0).

%!  format(+Template) is det.
%!  format(+Template, :Arguments) is semidet.
%!  format(+Sink, +Template, :Arguments) is semidet.
%   Writes Template with each `~` directive replaced. Sink is a stream, or as for with_output_to/2.
%   Arguments that are not a list count as a list of one.

format(Template) :-
    '$format'(Template, [], _).

format(Template, Arguments) :-
    '$format'(Template, Arguments, Goals),
    (   Goals == []
    ->  true
    ;   current_output(Sink),
        '$format_calling'(Goals, Sink, Template, Arguments)
    ).

format(Sink, Template, Arguments) :-
    '$format'(Sink, Template, Arguments, Goals),
    (   Goals == []
    ->  true
    ;   '$format_calling'(Goals, Sink, Template, Arguments)
    ).

'$format_calling'(Goals, Sink, Template, Arguments) :-
    strip_module(Arguments, Module, _),
    '$format_texts'(Goals, Module, Texts),
    '$format_answered'(Sink, Template, Arguments, Texts).

'$format_texts'([], _, []).
'$format_texts'([Goal|Goals], Module, [Text|Texts]) :-
    with_output_to(string(Text), \+ \+ '$format_goal'(Goal, Module)),
    '$format_texts'(Goals, Module, Texts).

'$format_goal'(print(Term), _) :- print(Term).
'$format_goal'(write_canonical(Term), _) :- write_canonical(Term).
'$format_goal'(write_term(Term, Options), Module) :- Module:write_term(Term, Options).
'$format_goal'(call(Goal), Module) :- call(Module:Goal).
'$format_goal'(declared(Goal), _) :- call('$format':Goal).

%!  format_predicate(+Letter, :Head) is det.
%   Makes `~Letter`, which must have no meaning yet, call the predicate of Head. Its first argument is the
%   directive's number or `default`, and the others are taken from those of format/2.

format_predicate(Given, Qualified) :-
    strip_module(Qualified, Module, Head),
    ( integer(Given) -> char_code(Letter, Given) ; char_code(Given, _), Letter = Given ),
    compound_name_arity(Head, Name, Arity),
    length(Arguments, Arity),
    Directive =.. [Letter|Arguments],
    Goal =.. [Name|Arguments],
    retractall('$format':Directive),
    assertz('$format':(Directive :- Module:Goal)).

%!  with_output_to(+Sink, :Goal) is semidet.
%   Runs Goal once with the current output going to Sink: a stream, atom(A), string(S), codes(Cs),
%   codes(Cs, Tail), chars(Cs) or chars(Cs, Tail).

with_output_to(Sink, Goal) :-
    '$redirect_output'(Sink, Old, New),
    (   catch(Goal, Ball, ( '$restore_output'(Sink, Old, New), throw(Ball) ))
    ->  '$deliver_output'(Sink, Old, New)
    ;   '$restore_output'(Sink, Old, New),
        fail
    ).

%!  format_time(+Sink, +Template, +Time, +Locale) is det.
%   As format_time/3. The only locale is `posix`.

format_time(Sink, Template, Time, Locale) :-
    (   Locale == posix
    ->  format_time(Sink, Template, Time)
    ;   throw(error(domain_error(locale, Locale), context(system:format_time/4, _)))
    ).
