% Access by name to the arguments of a term.

:- module(record, [(record)/1, current_record/2, op(1150, fx, record)]).

:- meta_predicate current_record(?, :).
:- dynamic declared/2.
:- multifile declared/2.

%!  record(+Declarations) is det.
%   The directive `:- record point(x:integer=0, y)` defines default_point/1, is_point/1,
%   make_point/2,3, point_data/3, set_point_field/3, set_point_fields/3,4, and for each field
%   point_x/2, set_x_of_point/2,3 and nb_set_x_of_point/2. `point` becomes a type for must_be/2.
record(Declarations) :-
    prolog_load_context(module, Module),
    comma_list(Declarations, Records),
    forall(member(Record, Records),
           (   findall(Clause, definition(Record, Clause), Clauses),
               compile_aux_clauses(Clauses),
               assertz(declared(Module, Record))
           )).

%!  current_record(?Name, :Declaration) is nondet.
%   The module has declared this record.
current_record(Name, Module:Record) :-
    declared(Module, Record),
    functor(Record, Name, _).

definition(Record, Clause) :-
    must_be(compound, Record),
    Record =.. [Name|Specifications],
    maplist(field, Specifications, Fields),
    (   whole(Name, Fields, Clause)
    ;   member(Kind, [get, data, set, assign, keep, field]),
        nth1(Index, Fields, field(Field, Type, _)),
        same_length(Fields, Old),
        nth1(Index, Old, Value, Others),
        nth1(Index, New, Given, Others),
        Before =.. [Name|Old],
        After =.. [Name|New],
        ( Type == any -> Check = true ; Check = error:must_be(Type, Given) ),
        accessor(Kind, Name, Field, Index, Value-Given, Before-After, Check, Clause)
    ).

field(Specification, field(Name, Type, Default)) :-
    (   Specification = (Typed=Default)
    ->  true
    ;   Typed = Specification
    ),
    (   Typed = Name:Type
    ->  true
    ;   Name = Typed,
        Type = any
    ),
    must_be(atom, Name).

head(Parts, Arguments, Head) :-
    atomic_list_concat(Parts, '_', Name),
    Head =.. [Name|Arguments].

whole(Name, Fields, Head) :-
    maplist(arg(3), Fields, Defaults),
    Term =.. [Name|Defaults],
    head([default, Name], [Term], Head).
whole(Name, Fields, (Head :- nonvar(Given), Given = Term, Tests)) :-
    foldl(type_test, Fields, Values, true, Tests),
    Term =.. [Name|Values],
    head([is, Name], [Given], Head).
whole(Name, _, (error:has_type(Name, Term) :- Test)) :-
    head([is, Name], [Term], Test).
whole(Name, _, (Head :- Make)) :-
    head([make, Name], [Values, Term], Head),
    head([make, Name], [Values, Term, []], Make).
whole(Name, _, (Head :- Default, Set)) :-
    head([make, Name], [Values, Term, Rest], Head),
    head([default, Name], [Initial], Default),
    head([set, Name, fields], [Values, Initial, Term, Rest], Set).
whole(Name, _, (Head :- Set)) :-
    head([set, Name, fields], [Values, Old, New], Head),
    head([set, Name, fields], [Values, Old, New, []], Set).
whole(Name, _, Head) :-
    head([set, Name, fields], [[], Term, Term, []], Head).
whole(Name, _, (Head :- ( Set -> Rest = Later ; Middle = Old, Rest = [Value|Later] ), Next)) :-
    head([set, Name, fields], [[Value|Values], Old, New, Rest], Head),
    head([set, Name, field], [Value, Old, Middle], Set),
    head([set, Name, fields], [Values, Middle, New, Later], Next).

type_test(field(_, Type, _), Value, Tests, (Tests, ( var(Value) -> true ; error:is_of_type(Type, Value) ))).

accessor(get, Name, Field, _, Value-_, Before-_, _, Head) :-
    head([Name, Field], [Before, Value], Head).
accessor(data, Name, Field, _, Value-_, Before-_, _, Head) :-
    head([Name, data], [Field, Before, Value], Head).
accessor(set, Name, Field, _, _-Given, Before-After, Check, (Head :- Check)) :-
    head([set, Field, of, Name], [Given, Before, After], Head).
accessor(assign, Name, Field, Index, _-Given, _, Check, (Head :- Check, setarg(Index, Term, Given))) :-
    head([set, Field, of, Name], [Given, Term], Head).
accessor(keep, Name, Field, Index, _-Given, _, Check, (Head :- Check, nb_setarg(Index, Term, Given))) :-
    head([nb_set, Field, of, Name], [Given, Term], Head).
accessor(field, Name, Field, _, _-Given, Before-After, Check, (Head :- Check)) :-
    Setting =.. [Field, Given],
    head([set, Name, field], [Setting, Before, After], Head).
