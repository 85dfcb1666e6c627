% Names from older releases of SWI-Prolog.

:- module(backward_compatibility,
          [ 'C'/3, concat/3, concat_atom/2, concat_atom/3, string_to_list/2,
            substring/4, sformat/2, sformat/3, write_ln/1, displayq/1, displayq/2, checklist/2,
            sublist/3, proper_list/1, merge/3, merge_set/3, free_variables/2, hash_term/2,
            feature/2, set_feature/2, convert_time/2, convert_time/8, current_module/2,
            export_list/2, read_variables/2, read_variables/3, setup_and_call_cleanup/3,
            at_initialization/1, index/1, gc/0, nogc/0
          ]).

:- meta_predicate
    checklist(1, ?), sublist(1, +, ?), setup_and_call_cleanup(0, 0, 0), at_initialization(0).

%!  'C'(?List, ?Head, ?Tail) is semidet.
%   List is [Head|Tail].
'C'([Head|Tail], Head, Tail).

%!  concat(?Front, ?Back, ?Atom) is nondet.
%   As atom_concat/3.
concat(Front, Back, Atom) :-
    atom_concat(Front, Back, Atom).

%!  concat_atom(?Parts, ?Atom) is semidet.
%!  concat_atom(?Parts, +Separator, ?Atom) is semidet.
%   As atomic_list_concat/2,3. Two parts may be found as atom_concat/3 finds them.
concat_atom(Parts, Atom) :-
    (   nonvar(Parts),
        Parts = [Front, Back]
    ->  atom_concat(Front, Back, Atom)
    ;   atomic_list_concat(Parts, Atom)
    ).

concat_atom(Parts, Separator, Atom) :-
    atomic_list_concat(Parts, Separator, Atom).

%!  string_to_list(?String, ?Codes) is semidet.
%   As string_codes/2.
string_to_list(String, Codes) :-
    string_codes(String, Codes).

%!  substring(+String, +Start, +Length, -Part) is semidet.
%   Part is Length characters of String from position Start, which counts from 1.
substring(String, Start, Length, Part) :-
    Before is Start - 1,
    sub_string(String, Before, Length, _, Part).

%!  sformat(-String, +Template) is det.
%!  sformat(-String, +Template, +Arguments) is det.
%   String is what format/2 would write.
sformat(String, Template) :-
    format(string(String), Template, []).

sformat(String, Template, Arguments) :-
    format(string(String), Template, Arguments).

%!  write_ln(+Term) is det.
%   As writeln/1.
write_ln(Term) :-
    writeln(Term).

%!  displayq(+Term) is det.
%!  displayq(+Stream, +Term) is det.
%   Writes Term with quotes and without operators.
displayq(Term) :-
    write_term(Term, [ignore_ops(true), quoted(true)]).

displayq(Stream, Term) :-
    write_term(Stream, Term, [ignore_ops(true), quoted(true)]).

%!  checklist(:Goal, ?List) is nondet.
%!  sublist(:Goal, +List, -Included) is det.
%   As maplist/2 and include/3.
checklist(Goal, List) :-
    maplist(Goal, List).

sublist(Goal, List, Included) :-
    include(Goal, List, Included).

%!  proper_list(@Term) is semidet.
%   As is_list/1.
proper_list(Term) :-
    is_list(Term).

%!  merge(+Sorted, +Other, -Merged) is det.
%   Merges two sorted lists, and keeps duplicates.
merge(Sorted, Other, Merged) :-
    append(Sorted, Other, Both),
    msort(Both, Merged).

%!  merge_set(+Set, +Other, -Union) is det.
%   As ord_union/3.
merge_set(Set, Other, Union) :-
    ord_union(Set, Other, Union).

%!  free_variables(@Term, -Variables) is det.
%!  hash_term(@Term, -Hash) is det.
%   As term_variables/2 and term_hash/2.
free_variables(Term, Variables) :-
    term_variables(Term, Variables).

hash_term(Term, Hash) :-
    term_hash(Term, Hash).

%!  feature(?Flag, ?Value) is nondet.
%!  set_feature(+Flag, +Value) is det.
%   As current_prolog_flag/2 and set_prolog_flag/2.
feature(Flag, Value) :-
    current_prolog_flag(Flag, Value).

set_feature(Flag, Value) :-
    set_prolog_flag(Flag, Value).

%!  convert_time(+Stamp, -String) is det.
%!  convert_time(+Stamp, -Year, -Month, -Day, -Hour, -Minute, -Second, -Milliseconds) is det.
%   A moment in the local zone, as text or in parts.
convert_time(Stamp, String) :-
    format_time(string(String), '%+', Stamp).

convert_time(Stamp, Year, Month, Day, Hour, Minute, Second, Milliseconds) :-
    stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Seconds, _, _, _), local),
    Second is truncate(Seconds),
    Milliseconds is min(999, round((Seconds - Second) * 1000)).

%!  current_module(?Module, ?File) is nondet.
%!  export_list(?Module, ?Exports) is nondet.
%   The properties file/1 and exports/1 of module_property/2.
current_module(Module, File) :-
    module_property(Module, file(File)).

export_list(Module, Exports) :-
    module_property(Module, exports(Exports)).

%!  read_variables(-Term, -Bindings) is det.
%!  read_variables(+Stream, -Term, -Bindings) is det.
%   Reads a term with the names of its variables.
read_variables(Term, Bindings) :-
    read_term(Term, [variable_names(Bindings)]).

read_variables(Stream, Term, Bindings) :-
    read_term(Stream, Term, [variable_names(Bindings)]).

%!  setup_and_call_cleanup(:Setup, :Goal, :Cleanup) is nondet.
%!  at_initialization(:Goal) is det.
%   As setup_call_cleanup/3 and initialization/1.
setup_and_call_cleanup(Setup, Goal, Cleanup) :-
    setup_call_cleanup(Setup, Goal, Cleanup).

at_initialization(Goal) :-
    initialization(Goal).

%!  index(+Head) is det.
%   Accepts a request to index arguments, all of which are indexed anyway.
index(Head) :-
    must_be(callable, Head).

%!  gc is det.
%!  nogc is det.
%   Set the flag `gc`.
gc :-
    set_prolog_flag(gc, true).

nogc :-
    set_prolog_flag(gc, false).
