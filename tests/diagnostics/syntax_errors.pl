% status: 1
first(a b).
fine(1).
second :- foo(.
third(X) :- X = [1, 2.
main :- fine(_).
