% What programs written for threads need in order to run on one.

:- module(thread,
          [ concurrent/3, concurrent_forall/3,
            thread_self/1, is_thread/1, thread_statistics/3, (thread_initialization)/1,
            with_mutex/2, mutex_create/1, mutex_create/2, mutex_destroy/1,
            mutex_lock/1, mutex_trylock/1, mutex_unlock/1
          ]).

:- reexport(library(parallel), [concurrent_forall/2, concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4]).

:- meta_predicate
    concurrent(+, :, +), concurrent_forall(0, 0, +), thread_initialization(0), with_mutex(+, 0).

:- dynamic locked/1.

%!  concurrent(+Workers, :Goals, +Options) is semidet.
%!  concurrent_forall(:Condition, :Action, +Options) is semidet.
%   As concurrent_maplist/2 of call/1, and as concurrent_forall/2.
concurrent(Workers, Module:Goals, _) :-
    must_be(positive_integer, Workers),
    concurrent_maplist(Module:call, Goals).

concurrent_forall(Condition, Action, _) :- concurrent_forall(Condition, Action).

%!  thread_self(?Thread) is semidet.
%!  is_thread(@Term) is semidet.
%   The only thread is `main`.
thread_self(main).

is_thread(Term) :-
    Term == main.

%!  thread_statistics(+Thread, +Key, -Value) is det.
%!  thread_initialization(:Goal) is det.
%   As statistics/2 and initialization/2 with `now`.
thread_statistics(Thread, Key, Value) :-
    (   is_thread(Thread)
    ->  statistics(Key, Value)
    ;   existence_error(thread, Thread)
    ).

thread_initialization(Goal) :-
    initialization(Goal, now).

%!  with_mutex(+Mutex, :Goal) is semidet.
%   As once/1, since no other thread can hold Mutex.
with_mutex(Mutex, Goal) :-
    must_be(nonvar, Mutex),
    once(Goal).

%!  mutex_create(?Mutex) is det.
%!  mutex_create(-Mutex, +Options) is det.
%!  mutex_destroy(+Mutex) is det.
%   A mutex is an atom: the one given, the option alias/1, or a fresh one.
mutex_create(Mutex) :-
    (   var(Mutex)
    ->  gensym('$mutex', Mutex)
    ;   must_be(atom, Mutex)
    ).

mutex_create(Mutex, Options) :-
    option(alias(Mutex), Options, _),
    mutex_create(Mutex).

mutex_destroy(Mutex) :-
    must_be(atom, Mutex),
    retractall(locked(Mutex)).

%!  mutex_lock(+Mutex) is det.
%!  mutex_trylock(+Mutex) is det.
%!  mutex_unlock(+Mutex) is det.
%   Locks never wait, and each must be matched by an unlock.
mutex_lock(Mutex) :-
    must_be(atom, Mutex),
    assertz(locked(Mutex)).

mutex_trylock(Mutex) :-
    mutex_lock(Mutex).

mutex_unlock(Mutex) :-
    must_be(atom, Mutex),
    (   retract(locked(Mutex))
    ->  true
    ;   permission_error(unlock, mutex, Mutex)
    ).
