% halt/1 passes every catch/3, runs the goals of at_halt/1 and flushes the output.
% status: 7

main :-
    at_halt(write('registered first\n')),
    at_halt(write('registered second\n')),
    catch(halt(a), error(Error, _), ( print(Error), nl )),
    catch(halt(7), _, write('caught\n')),
    write('not reached\n').
