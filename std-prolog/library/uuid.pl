% Identifiers that are very likely unique.

:- module(uuid, [uuid/1, uuid/2]).

%!  uuid(-UUID) is det.
%!  uuid(-UUID, +Options) is det.
%   UUID is of version 4, made of random numbers that are not fit for secrets. The option format/1 is
%   `atom` or `integer`.
uuid(UUID) :-
    uuid(UUID, []).

uuid(UUID, Options) :-
    option(version(Version), Options, 4),
    must_be(oneof([4]), Version),
    Number is random(1 << 128) /\ \ (0xf << 76 \/ 3 << 62) \/ 4 << 76 \/ 2 << 62,
    (   option(format(integer), Options)
    ->  UUID = Number
    ;   format(string(Digits), '~`0t~16r~32|', [Number]),
        findall(Part, ( member(Start-Length, [0-8, 8-4, 12-4, 16-4, 20-12]), sub_string(Digits, Start, Length, _, Part) ),
                Parts),
        atomic_list_concat(Parts, -, UUID)
    ).
