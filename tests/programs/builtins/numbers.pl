% The relations over numbers, and evaluation through call/1.

:- include('cases.inc').

case(succ(3, _)).
case(succ(_, 4)).
case(succ(3, 5)).
case(succ(_, 0)).
case(succ(1152921504606846975, _)).
case(succ(_, 100000000000000000000)).
case(succ(_, _)).
case(succ(a, _)).
case(succ(-1, _)).
case(succ(1, a)).
case(plus(1, 2, _)).
case(plus(1, _, 9223372036854775809)).
case(plus(_, 2, 1)).
case(plus(1, _, _)).
case(plus(1.0, 2, _)).
case(divmod(-7, 2, _, _)).
case(divmod(1, 0, _, _)).
case(nth_integer_root_and_remainder(3, -9, _, _)).
case(nth_integer_root_and_remainder(2, -4, _, _)).
case(nth_integer_root_and_remainder(0, 4, _, _)).
case(rational(1r2, _, _)).
case(rational(a, _, _)).
case(float_class(1.0e-320, _)).
case(float_class(1, _)).
case(float_parts(-0.3, _, _, _)).
case(bounded_number(_, _, 1.5)).
case(bounded_number(_, _, 1)).
case(current_arithmetic_function(sin(_))).
case(current_arithmetic_function(sin(_, _))).

case(_ is 2 ** 100 // 3 ** 20).
case(_ is 7 / 2).
case(_ is 1r3 + 1r6).
case(_ is max(1, 1.0)).
case(_ is truncate(1.0e20)).
case(_ is "a" + [0'b]).
case(_ is 1 / 0).
case(_ is 1.0e308 * 10).
case(_ is sqrt(-1)).
case(_ is foo + 1).
case(_ is _ + 1).
case(_ is 1.5 mod 2).
case(1 =:= 1.0).
case(1 =\= 1).
case(2 ** 64 > 1.0e19).
case(a < 1).

case(\+ \+ ( set_random(seed(7)), X is random(1000000), set_random(seed(7)), X =:= random(1000000) )).
case(forall(between(1, 50, _), ( X is random(3), between(0, 2, X), F is random_float, F > 0, F < 1 ))).
case(set_random(foo)).
