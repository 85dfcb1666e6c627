% status: 3
% Buffered output is written at halt/1, even from a redirection.

main :-
    write('no newline'),
    format(user_error, "to the other stream~n", []),
    write(' after it'),
    with_output_to(string(_), halt(3)).
