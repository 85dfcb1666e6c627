% The interactive top level: reads queries, and prints their answers with any residual goals.

:- module(prolog_toplevel, [prolog/0, break/0, toplevel_query/1]).

:- use_module(library(tracer), [traced_query/1]).

%!  prolog is det.
%   Answers the queries on standard input until it ends.
prolog :-
    repeat,
    prompt1('?- '),
    catch(read_query(Query, Names), error(Formal, Context), ( report(error(Formal, Context)), fail )),
    (   Query == end_of_file
    ->  !,
        fresh_line
    ;   answer(Query, Names),
        fail
    ).

% How `prolift repl` starts.
open_session(Files) :-
    on_signal(int, _, prolog_toplevel:interrupt),
    forall(member(File, Files), catch(load_files(user:File, [if(not_loaded)]), Ball, report(Ball))).

interrupt(_) :-
    abort.

%!  break is det.
%   A top level within the running program.
break :-
    prolog.

% The rest of the query's line is not input for the query.
read_query(Query, Names) :-
    read_term(user_input, Query, [variable_names(Names)]),
    ( Query == end_of_file -> true ; skip_blank_line ).

skip_blank_line :-
    peek_char(user_input, Char),
    (   memberchk(Char, [' ', '\t', '\r'])
    ->  get_char(user_input, _),
        skip_blank_line
    ;   Char == '\n'
    ->  get_char(user_input, _)
    ;   true
    ).

%!  toplevel_query(+Text) is det.
%   Answers each query in Text as the top level does.
toplevel_query(Text) :-
    setup_call_cleanup(open_string(Text, In), answer_all(In, Text), close(In)).

answer_all(In, Text) :-
    repeat,
    catch(read_term(In, Query, [variable_names(Names)]),
          error(syntax_error(What), stream(_, _, _, Offset)),
          ( report(error(syntax_error(What), string(Text, Offset))), fail )),
    (   Query == end_of_file
    ->  !
    ;   answer(Query, Names),
        fail
    ).

answer(Query, Names) :-
    catch(answers(Query, Names), Ball, report(Ball)),
    format(user_output, "~N~n", []),
    flush_output(user_output).

report(Ball) :-
    fresh_line,
    (   Ball == '$aborted'
    ->  format(user_output, "% Execution aborted~n", [])
    ;   Ball = error(_, _)
    ->  print_message(error, Ball)
    ;   print_message(error, format("Unhandled exception: ~p", [Ball]))
    ).

fresh_line :-
    format(user_output, "~N", []).

answers(Query, Names) :-
    '$current_source_module'(Module),
    expand_goal(Query, Goal),
    (   call_cleanup(traced_query(Module:Goal), Deterministic = true),
        fresh_line,
        \+ \+ print_answer(Names, Module),
        (   Deterministic == true
        ->  true
        ;   \+ wants_more
        )
    ->  write_term(user_output, '.', [partial(true)])
    ;   format(user_output, "~Nfalse.", [])
    ).

% Away from a terminal only a `;` is a reply, and any other text is the next query.
wants_more :-
    write(user_output, ' '),
    flush_output(user_output),
    (   stream_property(user_input, tty(true))
    ->  asks_for_more
    ;   peek_char(user_input, ;),
        get_char(user_input, _),
        skip_blank_line
    ),
    format(user_output, ";~n", []).

asks_for_more :-
    get_single_char(Key),
    (   memberchk(Key, `; nr\t`)
    ->  true
    ;   memberchk(Key, `h?`)
    ->  format(user_output, "~n% Press ; or space for the next answer, and . or enter to stop.~n", []),
        flush_output(user_output),
        asks_for_more
    ).

print_answer(Names, Module) :-
    copy_term(Names, Bindings, Qualified),
    maplist(unqualified(Module), Qualified, Goals),
    groups(Bindings, Whole),
    without_cycles(Whole-Goals, Own-Residuals, Loops),
    foldl(loop_group, Loops, Own-1, Groups-_),
    foldl(group_lines(Loops), Groups, Lines, Rest),
    maplist(residual_line, Residuals, Rest),
    foldl(group_name, Groups, Known, []),
    name_other_variables(Lines, Known, VariableNames),
    current_prolog_flag(answer_write_options, Options),
    (   Lines == []
    ->  write(user_output, true)
    ;   foldl(print_line([variable_names(VariableNames)|Options]), Lines, "", _)
    ).

unqualified(Module, Qualified, Goal) :-
    strip_module(Module:Qualified, Home, Bare),
    (   (   Home == Module
        ;   predicate_property(Module:Bare, imported_from(Home))
        ;   predicate_property(Module:Bare, built_in)
        )
    ->  Goal = Bare
    ;   Goal = Home:Bare
    ).

% The query's variables, as Names-Value for each distinct value.
groups([], []).
groups([Name = Value|Bindings], [[Name|Aliases]-Value|Groups]) :-
    partition(has_value(Value), Bindings, Same, Others),
    maplist(arg(1), Same, Aliases),
    groups(Others, Groups).

has_value(Value, _ = Other) :-
    Other == Value.

% Loops holds Variable = Value for each subterm that contains itself.
without_cycles(Term, Finite, Loops) :-
    (   acyclic_term(Term)
    ->  Finite = Term,
        Loops = []
    ;   term_factorized(Term, Finite, Shared),
        exclude(rejoined, Shared, Loops)
    ).

rejoined(Variable = Value) :-
    unify_with_occurs_check(Variable, Value).

% A loop that is the value of no variable of the query gets a variable of its own.
loop_group(Loop = _, Groups-Number, More-Next) :-
    (   member(_-Value, Groups),
        Value == Loop
    ->  More-Next = Groups-Number
    ;   atomic_list_concat(['_S', Number], Name),
        append(Groups, [[Name]-Loop], More),
        Next is Number + 1
    ).

group_lines(Loops, Names-Value, Lines, Rest) :-
    (   nonvar(Value)
    ->  Lines = [binding(Names, Value)|Rest]
    ;   member(Loop = Body, Loops),
        Loop == Value
    ->  Lines = [binding(Names, Body)|Rest]
    ;   Names = [_]
    ->  Lines = Rest
    ;   Lines = [aliases(Names)|Rest]
    ).

residual_line(Goal, goal(Goal)).

group_name(Names-Value, Known, Rest) :-
    (   var(Value)
    ->  last(Names, Name),
        Known = [Name = Value|Rest]
    ;   Known = Rest
    ).

% The first name of a variable counts, so the query's own come first.
name_other_variables(Lines, Known, Names) :-
    term_singletons(Lines, Singletons),
    maplist(anonymous, Singletons, Anonymous),
    append(Known, Anonymous, Named),
    term_variables(Named, Taken),
    term_variables(Taken-Lines, All),
    append(Taken, Shared, All),
    foldl(fresh_name(Known), Shared, Fresh, 0, _),
    append(Named, Fresh, Names).

anonymous(Variable, '_' = Variable).

fresh_name(Known, Variable, Binding, Number, Next) :-
    format(atom(Name), "_~w", ['$VAR'(Number)]),
    Following is Number + 1,
    (   memberchk(Name = _, Known)
    ->  fresh_name(Known, Variable, Binding, Following, Next)
    ;   Binding = (Name = Variable),
        Next = Following
    ).

print_line(Options, Line, Separator, ",\n") :-
    write(user_output, Separator),
    print_item(Line, Options).

print_item(goal(Goal), Options) :-
    write_term(user_output, Goal, [priority(999)|Options]).
print_item(aliases([First, Second|Names]), Options) :-
    format(user_output, "~w = ~w", [First, Second]),
    (   Names == []
    ->  true
    ;   write(user_output, ', '),
        print_item(aliases([Second|Names]), Options)
    ).
print_item(binding([Name|Names], Value), Options) :-
    (   Names = [Next|_]
    ->  format(user_output, "~w = ~w, ", [Name, Next]),
        print_item(binding(Names, Value), Options)
    ;   format(user_output, "~w = ", [Name]),
        print_value(Value, Options)
    ).

print_value(Value, Options) :-
    (   atom(Value),
        current_op(_, _, Value)
    ->  format(user_output, "(~q)", [Value])
    ;   write_term(user_output, Value, [priority(699)|Options])
    ).
