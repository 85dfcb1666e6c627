% status: 1
main :- write(unflushed), fail.
