% Clauses as source text, laid out as SWI-Prolog lays them out.
%
% While a clause is printed, each of its variables carries its name as an attribute.

:- module(prolog_listing,
          [ listing/0, listing/1, listing/2, portray_clause/1, portray_clause/2, portray_clause/3 ]).

:- meta_predicate
    listing(:),
    listing(:, +),
    portray_clause(+, ?, :).

%!  listing is det.
%   Lists the dynamic predicates of module `user`.
listing :-
    forall(( defined(user, _, _, Head), predicate_property(user:Head, dynamic), \+ is_hook(Head) ),
           ( nl, list_predicate(user:Head, []) )).

is_hook(Head) :-
    predicate_property(user:Head, multifile),
    \+ clause(user:Head, _).

%!  listing(:What) is det.
%!  listing(:What, +Options) is det.
%   Prints the clauses of Name, Name/Arity, Name//Arity or each of a list, or those that match a
%   head. Variables keep their names while the source file can be read. Options are those of
%   portray_clause/3.
listing(What) :-
    listing(What, []).

listing(Qualified, Options) :-
    strip_module(Qualified, Module, What),
    (   var(What)
    ->  instantiation_error(What)
    ;   is_list(What)
    ->  forall(member(Element, What), listing(Module:Element, Options))
    ;   findall(Head, selected(What, Module, Head), Heads),
        Heads \== []
    ->  forall(member(Head, Heads), ( list_predicate(Head, Options), nl ))
    ;   existence_error(procedure, What)
    ).

selected(What, Module, Owner:Head) :-
    (   What = Name/Arity
    ->  true
    ;   What = Name//Count
    ->  ( var(Count) -> true ; Arity is Count + 2 )
    ;   atom(What)
    ->  Name = What
    ;   must_be(callable, What),
        functor(What, Name, Arity),
        Head = What
    ),
    (   Name = Other:Bare
    ->  selected(Bare/Arity, Other, Owner:Head)
    ;   findall(Name/Arity, current_predicate(Module:Name/Arity), Found),
        sort(Found, Indicators),
        member(Name/Arity, Indicators),
        functor(Head, Name, Arity),
        ( predicate_property(Module:Head, imported_from(From)) -> Owner = From ; Owner = Module )
    ).

defined(Module, Name, Arity, Head) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)).

list_predicate(Module:Head, Options) :-
    findall(Declaration, declaration(Module:Head, Declaration), Declarations),
    forall(member(Keyword-Subject, Declarations), format(":- ~w ~q.~n", [Keyword, Subject])),
    ( Declarations == [] -> true ; nl ),
    current_output(Out),
    duplicate_term(source(none, _), Source),
    forall(clause(Module:Head, Body, Reference),
           ( source_names(Reference, Module, (Head :- Body), Source, Names),
             portray_clause(Out, (Head :- Body), [module(Module), variable_names(Names)|Options])
           )).

% The names that Clause has in its file, if that is still there and still holds it. Source keeps the
% clauses of the file that was read last, by line.
source_names(Reference, Module, Clause, Source, Names) :-
    (   \+ ground(Clause),
        clause_property(Reference, file(File)),
        clause_property(Reference, line_count(Line)),
        ( arg(1, Source, File) -> true ; read_source(File, Module, Source) ),
        arg(2, Source, ByLine),
        get_assoc(Line, ByLine, Candidates),
        member(Candidate, Candidates),
        copy_term(Candidate, Written-Names),
        written_clause(Written, Stored),
        Stored =@= Clause
    ->  Stored = Clause
    ;   Names = []
    ).

read_source(File, Module, Source) :-
    catch(setup_call_cleanup(open(File, read, In), findall(Entry, source_entry(In, Module, Entry), Entries), close(In)),
          error(_, _),
          Entries = []),
    group_pairs_by_key(Entries, Groups),
    list_to_assoc(Groups, ByLine),
    nb_setarg(1, Source, File),
    nb_setarg(2, Source, ByLine).

source_entry(In, Module, Line-(Term-Names)) :-
    repeat,
    read_term(In, Term, [module(Module), syntax_errors(quiet), variable_names(Names), term_position(Position)]),
    (   Term == end_of_file
    ->  !,
        fail
    ;   Names \== [],
        stream_position_data(line_count, Position, Line)
    ).

written_clause(Written, Clause) :-
    (   Written = (_ --> _)
    ->  catch(dcg_translate_rule(Written, Clause), error(_, _), fail)
    ;   Written = (_ :- _)
    ->  Clause = Written
    ;   Clause = (Written :- true)
    ).

declaration(Module:Head, Keyword-Name/Arity) :-
    member(Keyword, [dynamic, multifile]),
    predicate_property(Module:Head, Keyword),
    functor(Head, Name, Arity).
declaration(Head, (meta_predicate)-Specification) :-
    predicate_property(Head, meta_predicate(Specification)).

%!  portray_clause(@Term) is det.
%!  portray_clause(+Stream, @Term) is det.
%!  portray_clause(+Stream, @Term, :Options) is det.
%   Prints Term as a clause that reads back, with its variables as letters and singletons as `_`.
%   Options are variable_names/1, indent/1 and those of write_term/3.
portray_clause(Term) :-
    current_output(Out),
    portray_clause(Out, Term, user:[]).

portray_clause(Stream, Term) :-
    portray_clause(Stream, Term, user:[]).

portray_clause(Stream, Term, Qualified) :-
    strip_module(Qualified, Context, Given),
    must_be(list, Given),
    select_option(variable_names(Names), Given, Rest, []),
    select_option(indent(Indent), Rest, Extra, 0),
    option(module(Module), Extra, Context),
    Options = [quoted(true), numbervars(true), portray(true), spacing(next_argument), module(Module)|Extra],
    \+ \+ (   copy_term_nat(Term-Names, Copy-CopiedNames),
              name_variables(Copy, CopiedNames),
              Sink = sink(Stream, Module, Options),
              tab(Stream, Indent),
              (   acyclic_term(Copy)
              ->  print_clause(Copy, Indent, Sink)
              ;   flat(Copy, 1200, Sink)
              ),
              write_term(Stream, '.', [partial(true), nl(true)])
          ).

name_variables(Term, Given) :-
    maplist(take_name, Given),
    ( acyclic_term(Term) -> term_singletons(Term, Singletons) ; Singletons = [] ),
    maplist(name_singleton, Singletons),
    term_variables(Term, Variables),
    foldl(name_variable(Given), Variables, 0, _).

take_name(Name = Variable) :-
    ( is_unnamed(Variable) -> put_attr(Variable, prolog_listing, Name) ; true ).

name_singleton(Variable) :-
    take_name('_' = Variable).

is_unnamed(Variable) :-
    var(Variable),
    \+ attvar(Variable).

name_variable(Given, Variable, Number, Next) :-
    (   is_unnamed(Variable)
    ->  format(atom(Name), "~w", ['$VAR'(Number)]),
        Following is Number + 1,
        ( memberchk(Name = _, Given) -> true ; take_name(Name = Variable) ),
        name_variable(Given, Variable, Following, Next)
    ;   Next = Number
    ).

variable_name(Variable, Name = Variable) :-
    get_attr(Variable, prolog_listing, Name).

print_clause(Clause, Indent, Sink) :-
    (   var(Clause)
    ->  flat(Clause, 1200, Sink)
    ;   Clause = (Head :- Body),
        Body == true
    ->  term(Head, 1199, Sink)
    ;   compound(Clause),
        compound_name_arguments(Clause, Neck, [Head, Body]),
        memberchk(Neck, [:-, -->, =>])
    ->  term(Head, 1199, Sink),
        emit(" ~w", [Neck], Sink),
        Inner is Indent + 4,
        new_line(Inner, Sink),
        body(Body, Inner, Sink)
    ;   compound(Clause),
        compound_name_arguments(Clause, Neck, [Body]),
        memberchk(Neck, [:-, ?-])
    ->  emit("~w ", [Neck], Sink),
        Inner is Indent + 3,
        directive(Body, Inner, Sink)
    ;   is_control(Clause)
    ->  body(Clause, Indent, Sink)
    ;   term(Clause, 1200, Sink)
    ).

directive(Body, Indent, Sink) :-
    (   nonvar(Body),
        Body = module(Name, Exports),
        nonvar(Exports),
        Exports = [_|_]
    ->  emit("module(", [], Sink),
        flat(Name, 999, Sink),
        emit(",", [], Sink),
        Inner is Indent + 7,
        new_line(Inner, Sink),
        list_lines(Exports, Inner, Sink),
        emit(")", [], Sink)
    ;   subsumes_term(meta_predicate(_), Body)
    ->  flat(Body, 1199, Sink)
    ;   body(Body, Indent, Sink)
    ).

is_control(Goal) :-
    nonvar(Goal),
    (   Goal = (_, _)
    ;   Goal = {_}
    ;   Goal = (\+ _)
    ;   branch(Goal, _, _, _)
    ),
    !.

branch((Left ; Right), ';   ', Left, Right).
branch((Left -> Right), '->  ', Left, Right).
branch((Left *-> Right), '*-> ', Left, Right).

% Each of these starts where the output stands, and indents any further lines to that column.

body(Body, Indent, Sink) :-
    (   nonvar(Body),
        Body = (First, Rest)
    ->  goal(First, Indent, Sink),
        emit(",", [], Sink),
        new_line(Indent, Sink),
        body(Rest, Indent, Sink)
    ;   goal(Body, Indent, Sink)
    ).

goal(Goal, Indent, Sink) :-
    (   var(Goal)
    ->  flat(Goal, 999, Sink)
    ;   Goal = (_, _)
    ->  enclosed('(', Goal, ')', Indent, Sink)
    ;   Goal = {Body}
    ->  enclosed('{', Body, '}', Indent, Sink)
    ;   branch(Goal, _, _, _)
    ->  emit("(   ", [], Sink),
        alternatives(Goal, Indent, Sink),
        new_line(Indent, Sink),
        emit(")", [], Sink)
    ;   Goal = (\+ Negated)
    ->  emit("\\+ ", [], Sink),
        Inner is Indent + 3,
        ( is_control(Negated) -> goal(Negated, Inner, Sink) ; negated(Negated, Inner, Sink) )
    ;   holds_control(Goal, Sink, Specifiers)
    ->  compound_name_arguments(Goal, Name, Arguments),
        argument_lines(Name, Arguments, Specifiers, Sink)
    ;   term(Goal, 999, Sink)
    ).

negated(Goal, Indent, Sink) :-
    (   nonvar(Goal),
        ( Goal = (\+ _) ; holds_control(Goal, Sink, _) )
    ->  goal(Goal, Indent, Sink)
    ;   term(Goal, 900, Sink)
    ).

enclosed(Opening, Body, Closing, Indent, Sink) :-
    emit("~w ", [Opening], Sink),
    Inner is Indent + 2,
    body(Body, Inner, Sink),
    new_line(Indent, Sink),
    emit("~w", [Closing], Sink).

alternatives(Goal, Indent, Sink) :-
    (   nonvar(Goal),
        Goal = (Left ; Right)
    ->  conditional(Left, Indent, Sink),
        new_line(Indent, Sink),
        emit(";   ", [], Sink),
        alternatives(Right, Indent, Sink)
    ;   conditional(Goal, Indent, Sink)
    ).

conditional(Goal, Indent, Sink) :-
    Inner is Indent + 4,
    (   nonvar(Goal),
        Goal \= (_ ; _),
        branch(Goal, Arrow, Condition, Then)
    ->  body(Condition, Inner, Sink),
        new_line(Indent, Sink),
        emit("~w", [Arrow], Sink),
        conditional(Then, Indent, Sink)
    ;   body(Goal, Inner, Sink)
    ).

% Goal is a meta-call with a control construct as one of its goals.
holds_control(Goal, sink(_, Module, _), Specifiers) :-
    compound(Goal),
    once(( arg(_, Goal, Argument), is_control(Argument) )),
    compound_name_arguments(Goal, Name, Arguments),
    (   Name/Arguments = (:)/[_, _]
    ->  Specifiers = [?, 0]
    ;   predicate_property(Module:Goal, meta_predicate(Declaration)),
        Declaration =.. [_|Specifiers]
    ),
    nth1(Index, Specifiers, 0),
    arg(Index, Goal, Inner),
    is_control(Inner),
    !.

argument_lines(Name, Arguments, Specifiers, Sink) :-
    emit("~q(", [Name], Sink),
    column(Indent, Sink),
    foldl(argument_line(Indent, Sink), Arguments, Specifiers, first, _),
    emit(")", [], Sink).

argument_line(Indent, Sink, Argument, Specifier, Place, later) :-
    (   Place == first
    ->  true
    ;   emit(",", [], Sink),
        new_line(Indent, Sink)
    ),
    (   Specifier == 0,
        is_control(Argument)
    ->  goal(Argument, Indent, Sink)
    ;   term(Argument, 999, Sink)
    ).

% A term that starts a line, or is written with an operator, is never broken.
term(Term, Priority, Sink) :-
    (   compound(Term),
        column(Column, Sink),
        Column > 0,
        \+ is_operation(Term, Sink),
        \+ fits(Term, Column, Sink)
    ->  (   Term = [_|_]
        ->  list_lines(Term, Column, Sink)
        ;   Term = {Body}
        ->  enclosed('{', Body, '}', Column, Sink)
        ;   compound_name_arguments(Term, Name, Arguments),
            same_length(Arguments, Specifiers),
            argument_lines(Name, Arguments, Specifiers, Sink)
        )
    ;   flat(Term, Priority, Sink)
    ).

is_operation('$VAR'(_), _).
is_operation(Term, sink(_, Module, _)) :-
    compound_name_arity(Term, Name, Arity),
    current_op(_, Type, Module:Name),
    atom_length(Type, Letters),
    Letters =:= Arity + 1.

% SWI-Prolog measures a term without quotes or spaces, with each variable as the `$VAR(Name)` that
% stands for it. It never breaks a term of 19 characters.
fits(Term, Column, sink(_, Module, _)) :-
    Room is max(19, 78 - Column),
    term_variables(Term, Variables),
    maplist(measured_name, Variables, Names),
    write_length(Term, _, [variable_names(Names), module(Module), max_length(Room)]).

measured_name(Variable, Padded = Variable) :-
    variable_name(Variable, Name = _),
    atom_concat('Padded', Name, Padded).

list_lines([Element|Elements], Indent, Sink) :-
    emit("[ ", [], Sink),
    term(Element, 999, Sink),
    tail_lines(Elements, Indent, Sink),
    new_line(Indent, Sink),
    emit("]", [], Sink).

tail_lines(Tail, Indent, Sink) :-
    (   Tail == []
    ->  true
    ;   nonvar(Tail),
        Tail = [Element|Elements]
    ->  emit(",", [], Sink),
        Inner is Indent + 2,
        new_line(Inner, Sink),
        term(Element, 999, Sink),
        tail_lines(Elements, Indent, Sink)
    ;   new_line(Indent, Sink),
        emit("| ", [], Sink),
        term(Tail, 999, Sink)
    ).

flat(Term, Priority, Sink) :-
    Sink = sink(Stream, _, _),
    write_options(Term, Sink, Options),
    write_term(Stream, Term, [priority(Priority)|Options]).

write_options(Term, sink(_, _, Options), [variable_names(Names)|Options]) :-
    term_variables(Term, Variables),
    maplist(variable_name, Variables, Names).

emit(Format, Arguments, sink(Stream, _, _)) :-
    format(Stream, Format, Arguments).

new_line(Indent, sink(Stream, _, _)) :-
    nl(Stream),
    tab(Stream, Indent).

column(Column, sink(Stream, _, _)) :-
    line_position(Stream, Column).
