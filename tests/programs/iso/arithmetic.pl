% flags: --iso
% Evaluation and comparison. ISO 8.6, 8.7 and 9.

:- include('cases.inc').

t(_ is Expression, Error) :- raises(Expression, Error).
t(X is Expression, yes(X == Value)) :- value(Expression, Value).
t(X is Expression, yes(( float(X), abs(X - Value) < 1.0e-4 ))) :- near(Expression, Value).
t(1.0 is 1, no).
t(one is 1, no).
t(1 =:= 1.0, yes).
t(1 =\= 1.5, yes).
t(2 * 3 < 6.5, yes).
t(10000000000000000000000 > 1.0e21, yes).
t(_ < 1, instantiation_error).
t(1 >= one, type_error(evaluable, one/0)).

value(2 + 3.0, 5.0).
value(+(2), 2).
value(-(2.5), -2.5).
value(6 / 3, 2.0).
value(1 / 4, 0.25).
value(-7 // 2, -3).
value(-7 div 2, -4).
value(7 div -2, -4).
value(-7 rem 2, -1).
value(-7 mod 2, 1).
value(7 mod -2, -1).
value(abs(-3), 3).
value(abs(-3.0), 3.0).
value(sign(-3), -1).
value(sign(2.5), 1.0).
value(min(2, 3.0), 2).
value(max(2, 3.0), 3.0).
value(float(3), 3.0).
value(float_integer_part(-2.5), -2.0).
value(float_fractional_part(-2.5), -0.5).
value(floor(-2.5), -3).
value(ceiling(-2.5), -2).
value(truncate(-2.5), -2).
value(round(2.5), 3).
value(round(-2.5), -2).
value(round(-2.6), -3).
value(truncate(1.0e20), 100000000000000000000).
value(2 ** 3, 8.0).
value(2 ** -1, 0.5).
value(0 ** 0, 1.0).
value(-2 ** 3.0, -8.0).
value(2 ^ 3, 8).
value(2.0 ^ 3, 8.0).
value(2 ^ -1.0, 0.5).
value(0 ^ 0, 1).
value(1 ^ -3, 1).
value(-1 ^ -3, -1).
value(2 ^ 70, 1180591620717411303424).
value(sqrt(9), 3.0).
value(exp(0), 1.0).
value(log(1), 0.0).
value(20 >> 2, 5).
value(-20 >> 2, -5).
value(5 << 2, 20).
value(12 /\ 10, 8).
value(12 \/ 10, 14).
value(xor(12, 10), 6).
value(\ 5, -6).

near(pi, 3.14159).
near(sin(1), 0.84147).
near(cos(1), 0.54030).
near(tan(1), 1.55741).
near(asin(1), 1.57080).
near(acos(0), 1.57080).
near(atan(1), 0.78540).
near(atan2(1, -1), 2.35619).

raises(_ + 1, instantiation_error).
raises(one + 1, type_error(evaluable, one/0)).
raises(f(1, 2), type_error(evaluable, f/2)).
raises([], type_error(evaluable, []/0)).
raises(1 / 0, evaluation_error(zero_divisor)).
raises(1.0 / 0.0, evaluation_error(zero_divisor)).
raises(1 // 0, evaluation_error(zero_divisor)).
raises(1 mod 0, evaluation_error(zero_divisor)).
raises(1 rem 0, evaluation_error(zero_divisor)).
raises(1 div 0, evaluation_error(zero_divisor)).
raises(1.0 // 2, type_error(integer, 1.0)).
raises(1 mod 2.0, type_error(integer, 2.0)).
raises(1.0 >> 2, type_error(integer, 1.0)).
raises(1 << 2.0, type_error(integer, 2.0)).
raises(1.0 /\ 2, type_error(integer, 1.0)).
raises(xor(1, 2.0), type_error(integer, 2.0)).
raises(\ 1.0, type_error(integer, 1.0)).
raises(2 ^ -1, type_error(float, 2)).
raises(0 ^ -1, evaluation_error(_)).
raises(0.0 ** -1, evaluation_error(_)).
raises(-2 ** 0.5, evaluation_error(undefined)).
raises(-2.0 ^ 0.5, evaluation_error(undefined)).
raises(sqrt(-1), evaluation_error(undefined)).
raises(log(0), evaluation_error(undefined)).
raises(log(-1.0), evaluation_error(undefined)).
raises(asin(2), evaluation_error(undefined)).
raises(acos(-2), evaluation_error(undefined)).
raises(atan2(0, 0), evaluation_error(undefined)).
raises(1.0e308 * 10, evaluation_error(float_overflow)).
raises(exp(1000), evaluation_error(float_overflow)).
raises(float(10 ^ 400), evaluation_error(float_overflow)).
