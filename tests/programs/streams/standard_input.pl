% Terms, characters and lines from standard input, with its end read twice.

main :-
    read(First), read_term(Second, [variable_names(Names)]),
    get_char(Char), read_line_to_string(user_input, Line), peek_code(Code),
    read_string(user_input, _, Rest), read(End), get_char(Again),
    Names = [Name = x],
    format("~q~n", [[First, Second, Name, Char, Line, Code, Rest, End, Again]]).
