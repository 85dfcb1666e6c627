% CSV and TSV files as predicates.

:- meta_predicate
    load_facts(+, :),
    load_facts(+, :, +).

%!  load_facts(+File, :Indicator) is det.
%!  load_facts(+File, :Indicator, +Options) is det.
%   The rows of a CSV or TSV file become the facts of `Name/Arity`, in place of any that it has. The
%   directive include_facts/2,3 does the same when the program is built. Options are header/1, skip/1,
%   types/1, separator/1, decimal/1 and encoding/1.

load_facts(File, Indicator) :-
    load_facts(File, Indicator, []).

load_facts(File, Indicator, Options) :-
    absolute_file_name(File, Path, [access(read)]),
    '$load_facts'(Path, Indicator, Options).

% The file is found as a source file is, beside the one that names it.
'$include_fact_file'(Specification, Indicator, Options) :-
    (   '$find_source'(Specification, Path)
    ->  '$current_source_module'(Module),
        '$include_facts'(Path, Module:Indicator, Options)
    ;   throw(error(existence_error(source_sink, Specification), _))
    ).
