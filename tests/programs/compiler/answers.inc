% Prints every answer of a goal, or its error. The goal is written out in the caller, so it is compiled with it.
answers(Label, Template, Goal) :-
    catch(findall(Template, Goal, Found), error(Found, _), true),
    \+ \+ ( numbervars(Label-Found, 0, _), print(Label-Found), nl ).
