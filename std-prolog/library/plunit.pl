% Unit tests, written between begin_tests/1,2 and end_tests/1 as clauses of test/1,2.
%
% A unit is a module that sees the predicates and operators of the one around it. Each test becomes a
% fact '$unit_test'(Name, Place, Options, Body) of that module, whose Body calls the compiled test.

:- module(plunit,
          [ begin_tests/1, begin_tests/2, end_tests/1, run_tests/0, run_tests/1, run_tests/2,
            set_test_options/1, load_test_files/1, current_test_unit/2, test_report/1
          ]).

:- dynamic
    unit/3,                             % Name, Module, Options
    open_unit/3,                        % Name, Module, Module around it
    test_option/1,
    result/4.                           % Unit, Name, Place, Verdict

%!  begin_tests(+Unit) is det.
%!  begin_tests(+Unit, +Options) is det.
%   Starts a unit. Options are blocked/1, condition/1, setup/1 and cleanup/1.
begin_tests(Unit) :-
    begin_tests(Unit, []).

begin_tests(Unit, Options) :-
    must_be(atom, Unit),
    must_be(list, Options),
    '$current_source_module'(Outer),
    atom_concat(plunit_, Unit, Module),
    '$set_default_module'(Module, Outer),
    dynamic(Module:'$unit_test'/4),
    discontiguous(Module:'$unit_test'/4),
    discontiguous(Module:'$unit_body'/2),
    retractall(Module:'$unit_test'(_, _, _, _)),
    retractall(unit(Unit, _, _)),
    assertz(unit(Unit, Module, Options)),
    asserta(open_unit(Unit, Module, Outer)),
    '$set_source_module'(_, Module).

%!  end_tests(+Unit) is det.
%   Ends the unit that was begun last.
end_tests(Unit) :-
    (   once(open_unit(Open, _, Outer)),
        Open == Unit
    ->  once(retract(open_unit(Unit, _, _))),
        '$set_source_module'(_, Outer)
    ;   existence_error(open_test_unit, Unit)
    ).

%!  current_test_unit(?Unit, ?Options) is nondet.
%   A unit of tests with these options has been loaded.
current_test_unit(Unit, Options) :-
    unit(Unit, _, Options).

%!  set_test_options(+Options) is det.
%   `silent(true)` prints only failures, and `timeout(Seconds)` limits each test.
set_test_options(Options) :-
    must_be(list, Options),
    forall(member(Option, Options), asserta(test_option(Option))).

%!  load_test_files(+Options) is det.
%   Loads NAME.plt, if there is one, for each loaded file NAME.pl.
load_test_files(Options) :-
    forall(( source_file(File),
             file_name_extension(Base, pl, File),
             file_name_extension(Base, plt, Tests),
             exists_file(Tests)
           ),
           ( ( module_property(Module, file(File)) -> true ; Module = user ),
             load_files(Module:Tests, [if(not_loaded)|Options])
           )).

% What `prolift test` does. Selected holds atoms that spell Unit or Unit:Test, and a Timeout of 0 is none.
test_files(Files, Selected, Timeout, KeepGoing) :-
    set_test_options([timeout(Timeout)]),
    setup_call_cleanup(asserta(( user:message_hook(_, error, _) :- flag('$load_errors', N, N + 1), fail ), Hook),
                       forall(( member(File, Files), Load = load_files(user:File, [if(not_loaded)])
                              ; Load = load_test_files([])
                              ),
                              catch(Load, Ball, print_message(error, unhandled_exception(Ball)))),
                       erase(Hook)),
    flag('$load_errors', Errors, Errors),
    ( Selected == [] -> findall(Unit, unit(Unit, _, _), Selection) ; maplist(selection, Selected, Selection) ),
    catch(run_tests(Selection), Error, ( print_message(error, unhandled_exception(Error)), fail )),
    once(result(_, _, _, _)),
    (   ( Errors =:= 0 ; KeepGoing == true )
    ->  true
    ;   format(user_error, "% But the files did not load cleanly~n", []),
        fail
    ).

selection(Text, Selection) :-
    (   once(sub_atom(Text, Before, _, After, :))
    ->  sub_atom(Text, 0, Before, _, Unit),
        sub_atom(Text, _, After, 0, Name),
        ( atom_number(Name, Number) -> Selection = Unit:Number ; Selection = Unit:Name )
    ;   Selection = Text
    ).

test_clauses(Term, ['$unit_test'(Name, File:Line, Options, '$unit_body'(Key, Variables)), Clause]) :-
    open_unit(_, Module, _),
    '$current_source_module'(Module),
    !,
    test_parts(Term, Name, Given, Body),
    ( is_list(Given) -> Listed = Given ; Listed = [Given] ),
    maplist(test_option, Listed, Options),
    source_location(File, Line),
    flag('$unit_body', Key, Key + 1),
    term_variables(Options, Variables),
    Clause = ('$unit_body'(Key, Variables) :- Body).

test_parts((test(Name) :- Body), Name, [], Body).
test_parts((test(Name, Options) :- Body), Name, Options, Body).
test_parts(test(Name), Name, [], true).
test_parts(test(Name, Options), Name, Options, true).

test_option(Given, Option) :-
    must_be(callable, Given),
    (   synonym(Given, Found)
    ->  Option = Found
    ;   functor(Given, Name, Arity),
        memberchk(Name/Arity,
                  [ true/0, true/1, fail/0, nondet/0, all/1, set/1, throws/1, setup/1, cleanup/1, forall/1,
                    condition/1, blocked/1, fixme/1, sto/1, occurs_check/1, timeout/1
                  ])
    ->  Option = Given
    ;   domain_error(test_option, Given)
    ).

synonym(false, fail).
synonym(exception(Ball), throws(Ball)).
synonym(error(Formal), throws(error(Formal, _))).
synonym(error(Formal, Context), throws(error(Formal, Context))).
synonym(Comparison, true(Comparison)) :-
    functor(Comparison, Name, 2),
    memberchk(Name, [=, ==, =:=, =@=]).

%!  run_tests is semidet.
%!  run_tests(+Selection) is semidet.
%!  run_tests(+Selection, +Options) is semidet.
%   Runs every test, or those of Unit, Unit:Test, Unit:Tests or a list of these. Reports on standard
%   error, and fails if a test did. Options are those of set_test_options/1.
run_tests :-
    findall(Unit, unit(Unit, _, _), Units),
    run_tests(Units).

run_tests(Selection) :-
    ( is_list(Selection) -> Selections = Selection ; Selections = [Selection] ),
    retractall(result(_, _, _, _)),
    maplist(run_selected, Selections),
    summarize,
    \+ result(_, _, _, failed).

run_tests(Selection, Options) :-
    set_test_options(Options),
    run_tests(Selection).

run_selected(Selection) :-
    must_be(nonvar, Selection),
    ( Selection = Unit:Tests -> true ; Unit = Selection ),
    ( unit(Unit, Module, Options) -> true ; existence_error(unit_test, Unit) ),
    (   memberchk(blocked(_), Options)
    ->  forall(selected_test(Module, Tests, Name, Place, _, _), assertz(result(Unit, Name, Place, blocked)))
    ;   progress("% PL-Unit: ~w ", [Unit]),
        guarded(Module, Options, run_unit(Unit, Module, Tests), Verdict),
        ( Verdict = failed(_) -> record(Verdict, Unit, setup, unit) ; true ),
        progress(" done~n", [])
    ).

selected_test(Module, Tests, Name, Place, Options, Body) :-
    Module:'$unit_test'(Name, Place, Options, Body),
    (   var(Tests)
    ->  true
    ;   is_list(Tests)
    ->  memberchk(Name, Tests)
    ;   Name = Tests
    ).

run_unit(Unit, Module, Tests, passed) :-
    forall(selected_test(Module, Tests, Name, Place, Options, Body),
           catch(run_test(Module, Options, Body, Unit, Name, Place),
                 Ball,
                 record(failed(raised(Ball)), Unit, Name, Place))).

run_test(Module, Options, Body, Unit, Name, Place) :-
    (   memberchk(blocked(_), Options)
    ->  record(blocked, Unit, Name, Place)
    ;   memberchk(forall(Generator), Options)
    ->  term_variables(Generator, Variables),
        forall(Module:Generator, run_case(Module, Options, Body, Unit, Name-Variables, Place))
    ;   run_case(Module, Options, Body, Unit, Name, Place)
    ).

run_case(Module, Options, Body, Unit, Name, Place) :-
    guarded(Module, Options, judge(Module, Options, Body), Verdict),
    (   memberchk(fixme(_), Options),
        Verdict = failed(_)
    ->  record(blocked, Unit, Name, Place)
    ;   record(Verdict, Unit, Name, Place)
    ).

% Calls Run with its verdict, if the condition holds, between the setup and the cleanup.
guarded(Module, Options, Run, Verdict) :-
    option(condition(Condition), Options, true),
    option(setup(Setup), Options, true),
    option(cleanup(Cleanup), Options, true),
    (   outcome(Module:Condition, Checked),
        Checked \= succeeded(_)
    ->  ( Checked == failed -> Verdict = skipped ; Verdict = failed(setup(Checked)) )
    ;   outcome(Module:Setup, Prepared),
        (   Prepared = succeeded(_)
        ->  call(Run, Verdict),
            outcome(Module:Cleanup, _)
        ;   Verdict = failed(setup(Prepared))
        )
    ).

outcome(Goal, Outcome) :-
    (   catch(( call_cleanup(Goal, Done = true), ( Done == true -> How = det ; How = nondet ) ), Ball, true)
    ->  ( nonvar(How) -> Outcome = succeeded(How) ; Outcome = raised(Ball) )
    ;   Outcome = failed
    ).

judge(Module, Options, Body, Verdict) :-
    (   ( memberchk(all(Comparison), Options), Order = (=) ; memberchk(set(Comparison), Options), Order = sort )
    ->  Comparison =.. [Relation, Template, Listed],
        limited(findall(Template, Module:Body, Found), Options, Outcome),
        ( Outcome = succeeded(_) -> call(Order, Found, Got), call(Order, Listed, Expected) ; true ),
        Check =.. [Relation, Got, Expected],
        verdict(Outcome, Module, [true(Check)], Verdict)
    ;   limited(Module:Body, Options, Outcome),
        verdict(Outcome, Module, Options, Verdict)
    ).

limited(Goal, Options, Outcome) :-
    current_prolog_flag(occurs_check, Old),
    ( memberchk(sto(finite_trees), Options) -> Asked = true ; option(occurs_check(Asked), Options, Old) ),
    (   Asked \== all
    ->  set_prolog_flag(occurs_check, Asked)
    ;   true
    ),
    (   ( memberchk(timeout(Seconds), Options) ; test_option(timeout(Seconds)) ),
        Seconds > 0
    ->  outcome(call_with_time_limit(Seconds, Goal), Outcome)
    ;   outcome(Goal, Outcome)
    ),
    set_prolog_flag(occurs_check, Old).

verdict(Outcome, Module, Options, Verdict) :-
    (   memberchk(throws(Expected), Options)
    ->  (   Outcome = raised(Ball),
            subsumes_term(Expected, Ball)
        ->  Verdict = passed
        ;   Verdict = failed(expected(raised(Expected), Outcome))
        )
    ;   memberchk(fail, Options)
    ->  ( Outcome == failed -> Verdict = passed ; Verdict = failed(expected(failed, Outcome)) )
    ;   Outcome \= succeeded(_)
    ->  Verdict = failed(Outcome)
    ;   member(true(Check), Options),
        \+ outcome(Module:Check, succeeded(_))
    ->  Verdict = failed(wrong_answer(Check))
    ;   Outcome == succeeded(nondet),
        \+ memberchk(nondet, Options)
    ->  Verdict = choice_point
    ;   Verdict = passed
    ).

record(skipped, _, _, _).
record(blocked, Unit, Name, Place) :-
    assertz(result(Unit, Name, Place, blocked)).
record(passed, Unit, Name, Place) :-
    assertz(result(Unit, Name, Place, passed)),
    progress(".", []).
record(choice_point, Unit, Name, Place) :-
    assertz(result(Unit, Name, Place, passed)),
    complain('Warning', Unit, Name, Place, "succeeded with a choice point", []).
record(failed(Why), Unit, Name, Place) :-
    assertz(result(Unit, Name, Place, failed)),
    reason(Why, Format, Arguments),
    complain('ERROR', Unit, Name, Place, Format, Arguments).

reason(failed, "failed", []).
reason(succeeded(_), "succeeded", []).
reason(raised(Ball), "raised ~W", [Ball, [quoted(true), max_depth(20)]]).
reason(wrong_answer(Check), "wrong answer: ~W does not hold", [Check, [quoted(true), max_depth(20)]]).
reason(setup(Outcome), "its condition or setup ~@", [format(Format, Arguments)]) :-
    reason(Outcome, Format, Arguments).
reason(expected(Wanted, Outcome), "should have ~@, but ~@", [format(First, Firsts), format(Second, Seconds)]) :-
    reason(Wanted, First, Firsts),
    reason(Outcome, Second, Seconds).

complain(Severity, Unit, Name, Place, Format, Arguments) :-
    format(user_error, "~N~w: ", [Severity]),
    ( Place = File:Line -> format(user_error, "~w:~d: ", [File, Line]) ; true ),
    format(user_error, "test ~w:~W ~@~n", [Unit, Name, [quoted(true), max_depth(10)], format(Format, Arguments)]).

progress(Format, Arguments) :-
    (   once(test_option(silent(Silent))),
        Silent == true
    ->  true
    ;   format(user_error, Format, Arguments)
    ).

summarize :-
    maplist(count, [passed, failed, blocked], [Passed, Failed, Blocked]),
    (   Blocked > 0
    ->  progress("% ~d blocked or known to fail~n", [Blocked])
    ;   true
    ),
    (   Failed > 0
    ->  format(user_error, "~N% ~d failed, ~d passed~n", [Failed, Passed])
    ;   Passed =:= 0
    ->  progress("% No tests to run~n", [])
    ;   Passed =:= 1
    ->  progress("% test passed~n", [])
    ;   progress("% All ~d tests passed~n", [Passed])
    ).

count(Verdict, Count) :-
    aggregate_all(count, result(_, _, _, Verdict), Count).

%!  test_report(+What) is det.
%   With `fixme`, lists the tests of the last run that are blocked or known to fail.
test_report(What) :-
    must_be(oneof([fixme]), What),
    forall(result(Unit, Name, Place, blocked), complain('Warning', Unit, Name, Place, "is blocked", [])).

:- multifile system:term_expansion/2.

system:term_expansion(Term, Clauses) :-
    plunit:test_clauses(Term, Clauses).
