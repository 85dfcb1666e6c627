% Printing messages. A message term becomes a list of line elements, which hooks may intercept.

:- dynamic
    user:message_hook/3,
    user:thread_message_hook/3,
    user:message_property/2,
    user:message/3,
    prolog:message/3,
    prolog:error_message/3,
    prolog:message_context/3.
:- multifile
    user:message_hook/3,
    user:thread_message_hook/3,
    user:message_property/2,
    user:message/3,
    prolog:message/3,
    prolog:error_message/3,
    prolog:message_context/3.

%!  print_message(+Kind, +Message) is det.
%   Prints Message on `user_error`, unless message_hook/3 takes it. prolog:message//1 words the
%   program's own messages.

print_message(Kind, Message) :-
    '$print_message'(Kind, Message, none).

'$print_message'(Kind, Message, Place) :-
    (   var(Kind)
    ->  throw(error(instantiation_error, context(system:print_message/2, _)))
    ;   '$translate_message'(Message, Lines, []),
        (   '$message_is_hooked'(Message, Kind, Lines)
        ->  true
        ;   '$message_prefix'(Kind, Prefix)
        ->  '$place_lines'(Place, Placed, Lines),
            print_message_lines(user_error, Prefix, Placed)
        ;   true
        )
    ).

'$message_is_hooked'(Message, Kind, Lines) :-
    \+ \+ catch(( user:thread_message_hook(Message, Kind, Lines) ; user:message_hook(Message, Kind, Lines) ),
                error(_, _),
                fail).

'$message_prefix'(error, 'ERROR: ').
'$message_prefix'(warning, 'Warning: ').
'$message_prefix'(help, '').
'$message_prefix'(query, '').
'$message_prefix'(debug, '% ').
'$message_prefix'(debug(_), '% ').
'$message_prefix'(information, '% ').
'$message_prefix'(informational, '% ') :-
    \+ current_prolog_flag(verbose, silent).

'$place_lines'(none, Lines, Lines).
'$place_lines'(place(File, Line, _), ['~w:~d: '-[Name, Line]|Lines], Lines) :-
    file_base_name(File, Name).

%!  print_message_lines(+Stream, +Prefix, +Lines) is det.
%   Prints line elements, each line after Prefix, which is a format or `kind(Kind)`.

print_message_lines(Stream, Given, Lines) :-
    (   Given = kind(Kind)
    ->  ( '$message_prefix'(Kind, Prefix) -> true ; Prefix = '' )
    ;   Prefix = Given
    ),
    (   Lines == []
    ->  true
    ;   Lines = [at_same_line|Rest]
    ->  '$print_lines'(Rest, Stream, Prefix)
    ;   '$print_element'('~N', Stream),
        '$print_element'(Prefix, Stream),
        '$print_lines'(Lines, Stream, Prefix)
    ).

'$print_lines'([], Stream, _) :-
    nl(Stream).
'$print_lines'([Element|Elements], Stream, Prefix) :-
    (   Element == flush,
        Elements == []
    ->  flush_output(Stream)
    ;   Element == nl
    ->  nl(Stream),
        '$print_element'(Prefix, Stream),
        '$print_lines'(Elements, Stream, Prefix)
    ;   '$print_element'(Element, Stream),
        '$print_lines'(Elements, Stream, Prefix)
    ).

'$print_element'(Element, Stream) :-
    (   nonvar(Element),
        '$element_format'(Element, Format, Arguments)
    ->  catch(format(Stream, Format, Arguments), error(_, _), format(Stream, '~q with ~q', [Format, Arguments]))
    ;   print(Stream, Element)
    ).

'$element_format'(Format-Arguments, Format, Arguments).
'$element_format'(ansi(_, Format, Arguments), Format, Arguments).
'$element_format'(ansi(_, Format, Arguments, _), Format, Arguments).
'$element_format'(url(Location), '~w', [Location]).
'$element_format'(url(_, Label), '~w', [Label]).
'$element_format'(begin(_, _), '', []).
'$element_format'(end(_), '', []).
'$element_format'(flush, '', []).
'$element_format'(eol, '', []).
'$element_format'(full_stop, '.', []).
'$element_format'(Format, Format, []) :-
    ( atomic(Format) ; is_list(Format) ).

%!  message_to_codes(+Message, +Kind, -Codes) is det.
%!  message_to_string(+Message, -String) is det.
%   The text of Message, with no prefix and no final newline.

message_to_codes(Message, _, Codes) :-
    message_to_string(Message, String),
    string_codes(String, Codes).

message_to_string(Message, String) :-
    '$translate_message'(Message, Lines, []),
    with_output_to(string(Text), ( current_output(Stream), '$print_lines'(Lines, Stream, '') )),
    split_string(Text, "", "\n", [String]).

%!  prolog:translate_message(+Message)// is det.
%   The line elements of Message.

prolog:translate_message(Message, Lines, Rest) :-
    system:'$translate_message'(Message, Lines, Rest).

'$messages':translate_message(Message, Lines, Rest) :-
    system:'$translate_message'(Message, Lines, Rest).

'$translate_message'(Message, Lines, Rest) :-
    (   nonvar(Message),
        (   catch(( user:message(Message, Found, Rest) ; prolog:message(Message, Found, Rest) ), error(_, _), fail)
        ;   '$message'(Message, Found, Rest)
        )
    ->  Lines = Found
    ;   Lines = ['Unknown message: ~p'-[Message]|Rest]
    ).

'$message'(error(Formal, Context), Lines, Rest) :-
    nonvar(Formal),
    '$error_lines'(Formal, Context, Lines, Rest).
'$message'(format(Format, Arguments), [Format-Arguments|Rest], Rest).
'$message'(debug(Format, Arguments), [Format-Arguments|Rest], Rest).
'$message'(unhandled_exception(Ball), Lines, Rest) :-
    (   '$translate_message'(Ball, Lines, Rest),
        Lines \= ['Unknown message: ~p'-_|_]
    ->  true
    ;   '$culprit'(Ball, Culprit),
        Lines = ['Unhandled exception: ', Culprit|Rest]
    ).
'$message'(goal_failed(Qualified, Role), ['Goal (~w) failed: '-[Role], Culprit|Rest], Rest) :-
    ( Qualified = user:Goal -> true ; Goal = Qualified ),
    '$culprit'(Goal, Culprit).
'$message'(goal_failed(Role), ['Goal (~w) failed'-[Role]|Rest], Rest).
'$message'(time_limit_exceeded, ['Time limit exceeded'|Rest], Rest).
'$message'(loaded_at_start_up(File), [Format-[File]|Rest], Rest) :-
    Format = 'The file ~q does not exist yet, so the executable will look for it when it starts'.
'$message'(no_main_goal, ['The program has no goal to run: define main/0, or give one with -g'|Rest], Rest).
'$message'(conditional_compilation(unterminated), ['This `:- if` has no `:- endif`'|Rest], Rest).
'$message'(singletons(Count, Names), [Format-[Names]|Rest], Rest) :-
    ( Count == 1 -> Format = 'Singleton variable: ~w' ; Format = 'Singleton variables: ~w' ).
'$message'(discontiguous(Indicator), Lines, Rest) :-
    Lines = [ 'Clauses of ~q are not together in the source file'-[Indicator], nl,
              'If that is intended, declare `:- discontiguous ~q.`'-[Indicator]
            | Rest
            ].
'$message'(redefined(Indicator, File), ['~q replaces the definition in ~w'-[Indicator, Name]|Rest], Rest) :-
    file_base_name(File, Name).
'$message'(import_clash(Indicator, Kept, Other), [Format-[Indicator, Kept, Other]|Rest], Rest) :-
    Format = '~q is already imported from ~q, so the one in ~q is not'.
'$message'(malformed_text(Encoding), ['The file is not valid Unicode here; it is read as ~w'-[Encoding]|Rest], Rest).

%!  '$report'(+Severity, +Message) is det.
%!  '$report'(+Severity, +Message, +Place) is det.
%   A fault in the source being loaded. A build collects these instead of printing them.

'$report'(Severity, Message) :-
    '$place'(Place),
    '$report'(Severity, Message, Place).

'$report'(Severity, Message, Place) :-
    (   '$is_building'
    ->  message_to_string(Message, Text),
        '$diagnostic'(Severity, Text, Place)
    ;   '$print_message'(Severity, Message, Place)
    ).

'$place'(Place) :-
    (   '$source_place'(File, Line, Column)
    ->  Place = place(File, Line, Column)
    ;   Place = none
    ).
