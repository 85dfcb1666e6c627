% The fields of dates, and reading dates from text.

:- module(date, [date_time_value/3, day_of_the_week/2, day_of_the_year/2, parse_time/2, parse_time/3]).

:- use_module(library(dcg/basics), [digit//1, digits//1, whites//0, integer//1]).

%!  date_time_value(?Key, +Date, ?Value) is nondet.
%   Key is year, month, day, hour, minute, second, utc_offset, time_zone, daylight_saving, date or time.
date_time_value(year, date(Value, _, _, _, _, _, _, _, _), Value).
date_time_value(month, date(_, Value, _, _, _, _, _, _, _), Value).
date_time_value(day, date(_, _, Value, _, _, _, _, _, _), Value).
date_time_value(hour, date(_, _, _, Value, _, _, _, _, _), Value).
date_time_value(minute, date(_, _, _, _, Value, _, _, _, _), Value).
date_time_value(second, date(_, _, _, _, _, Value, _, _, _), Value).
date_time_value(utc_offset, date(_, _, _, _, _, _, Value, _, _), Value).
date_time_value(time_zone, date(_, _, _, _, _, _, _, Value, _), Value) :- Value \== (-).
date_time_value(daylight_saving, date(_, _, _, _, _, _, _, _, Value), Value) :- Value \== (-).
date_time_value(date, date(Year, Month, Day, _, _, _, _, _, _), date(Year, Month, Day)).
date_time_value(time, date(_, _, _, Hour, Minute, Second, _, _, _), time(Hour, Minute, Second)).

%!  day_of_the_week(+Date, -Day) is det.
%   Day is 1 if date(Year, Month, Day) is a Monday, and 7 if it is a Sunday.
day_of_the_week(date(Year, Month, Day), Weekday) :-
    day_number(Year, Month, Day, Number),
    Weekday is (Number + 3) mod 7 + 1.

%!  day_of_the_year(+Date, -Day) is det.
%   Day is 1 on the first of January.
day_of_the_year(date(Year, Month, Day), Ordinal) :-
    day_number(Year, Month, Day, Number),
    day_number(Year, 1, 1, First),
    Ordinal is Number - First + 1.

day_number(Year, Month, Day, Number) :-
    date_time_stamp(date(Year, Month, Day, 0, 0, 0, 0, -, -), Stamp),
    Number is round(Stamp / 86400).

%!  parse_time(+Text, -Stamp) is semidet.
%!  parse_time(+Text, ?Format, -Stamp) is semidet.
%   Text is a date in Format, `iso_8601` or `rfc_1123`. A time without a zone is local.
parse_time(Text, Stamp) :-
    parse_time(Text, _, Stamp).

parse_time(Text, Format, Stamp) :-
    string_codes(Text, Codes),
    once(phrase(moment(Format, Date), Codes)),
    date_time_stamp(Date, Stamp).

moment(iso_8601, date(Year, Month, Day, Hour, Minute, Second, Offset, _, _)) -->
    fixed(4, Year),
    day(Year, Month, Day),
    (   ( `T` ; ` ` )
    ->  time(Hour, Minute, Second),
        ( zone(Offset) ; [] )
    ;   { Hour = 0, Minute = 0, Second = 0, Offset = 0 }
    ).
moment(rfc_1123, date(Year, Month, Day, Hour, Minute, Second, Offset, _, _)) -->
    [_, _, _], `,`, whites, integer(Day), whites,
    [First, Middle, Last],
    { atom_codes(Name, [First, Middle, Last]),
      nth1(Month, ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'], Name)
    },
    whites, fixed(4, Year), whites, time(Hour, Minute, Second), whites,
    ( zone(Offset) ; [] ).

day(_, Month, Day) --> may(0'-), fixed(2, Month), may(0'-), fixed(2, Day).
day(_, 1, Day) --> may(0'-), fixed(3, Day).
day(_, Month, 1) --> `-`, fixed(2, Month).
day(Year, 1, Day) -->
    may(0'-), `W`, fixed(2, Week),
    ( may(0'-), fixed(1, Weekday) ; { Weekday = 1 } ),
    { day_of_the_week(date(Year, 1, 4), Fourth),
      Day is 4 - Fourth + 7 * (Week - 1) + Weekday
    }.
day(_, 1, 1) --> [].

time(Hour, Minute, Second) -->
    fixed(2, Hour),
    (   may(0':), fixed(2, Minute)
    ->  (   may(0':), fixed(2, Whole)
        ->  fraction(Whole, Second)
        ;   { Second = 0 }
        )
    ;   { Minute = 0, Second = 0 }
    ).

fraction(Whole, Second) -->
    (   ( `.` ; `,` ), digit(Digit), digits(Digits)
    ->  { number_codes(Fraction, [0'0, 0'., Digit|Digits]), Second is Whole + Fraction }
    ;   { Second = Whole }
    ).

zone(0) --> `Z` ; `GMT` ; `UTC`.
zone(Offset) -->
    ( `+`, { Sign = -1 } ; `-`, { Sign = 1 } ),
    time(Hours, Minutes, 0),
    { Offset is Sign * (Hours * 3600 + Minutes * 60) }.

may(Code) --> ( [Code] -> [] ; [] ).

fixed(Count, Number) -->
    fixed(Count, 0, Number).

fixed(Count, Number0, Number) -->
    (   { Count =:= 0 }
    ->  { Number = Number0 }
    ;   digit(Code),
        { Number1 is Number0 * 10 + Code - 0'0, Left is Count - 1 },
        fixed(Left, Number1, Number)
    ).
