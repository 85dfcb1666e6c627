% The clock, the calendar and format_time/3, in zones that do not depend on the machine.

:- include('cases.inc').

case(date(Stamp, Zone), D, stamp_date_time(Stamp, D, Zone)) :-
    member(Stamp-Zone, [0-'UTC', 951782400-'UTC', 1709251199.5-0, -1-'UTC', 1700000000- -19800, 4107542400-3600, 253402300800-0]).
case(stamp(Date), S, date_time_stamp(Date, S)) :-
    member(Date, [ date(1970, 1, 1, 0, 0, 0, 0, -, -), date(2024, 2, 29, 12, 30, 15.25, -3600, -, -),
                   date(2023, 14, 35, 25, 61, 0, 0, -, -), date(1900, 3, 0, 0, 0, 0, 0, -, -), noon ]).
case(local_round_trip, S, ( stamp_date_time(1700000000, D, local), date_time_stamp(D, S) )).
case(Template, A, format_time(atom(A), Template, date(2024, 3, 3, 7, 5, 9.125, -3600, 'CET', false))) :-
    member(Template, [ '%Y-%m-%d %H:%M:%S', '%F %T', '%a %A %b %B %h', '%y %C %e %j', '%I %l %k %p %P', '%D %R %r',
                       '%u %w %U %W %V %G %g', '%z %:z %Z', '%s', '%3f %f', '%%%n%t', '%c', '%x %X', '%+' ]).
case(iso_week(Y, M, D), A, format_time(atom(A), '%G-W%V-%u', date(Y, M, D, 0, 0, 0, 0, -, -))) :-
    member(Y-M-D, [2021-1-3, 2024-12-30, 2026-12-31]).
case(posix_locale, A, format_time(atom(A), '%a, %d %b %Y', date(1999, 12, 31, 0, 0, 0, 0, -, -), posix)).
case(not_a_time, A, format_time(atom(A), '%Y', noon)).
case(clock_is_a_float, yes, ( get_time(T), float(T), T > 1.6e9 )).
case(sleep, yes, ( get_time(A), sleep(0.05), get_time(B), B - A >= 0.045 )).
case(sleep_of_nothing, yes, ( sleep(0), sleep(-1) )).
case(sleep_of_atom, x, sleep(long)).
