:- set_prolog_flag(double_quotes, atom).
:- flag(loads, N, N + 1).
quoted("atom").
