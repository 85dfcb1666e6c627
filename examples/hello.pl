% The smallest program. With no other goal, an executable runs main/0.

main :-
    writeln('Hello, world!').
