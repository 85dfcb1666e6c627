% arithmetic, coinduction, thread, tries, uri, optparse and SWI-Prolog's smaller built-ins.
:- use_module(library(arithmetic)).
:- use_module(library(coinduction)).
:- use_module(library(optparse)).
:- use_module(library(uri)).
:- use_module(library(uuid)).
:- include('cases.inc').

:- arithmetic_function(twice/1).
twice(X, Y) :- Y is 2 * X.
quadruple(X, Y) :- Y is twice(twice(X + 0)), twice(1) < 3.

:- coinductive bits/1.
bits([Bit|Bits]) :- memberchk(Bit, [0, 1]), bits(Bits).
endless(Front) :- append(Front, Stream, Stream), once(bits(Stream)).

:- dynamic original/1.
original(1).
original(X) :- X = 2.

tabled(Found, Keys) :-
    trie_new(T), trie_insert(T, f(_), 1), \+ trie_insert(T, f(_), 1), trie_insert(T, g, 2), trie_update(T, g, 3),
    trie_lookup(T, g, Found), \+ trie_lookup(T, f(a), _), trie_insert(T, h, 4), trie_delete(T, h, _),
    findall(Key, trie_gen(T, Key, _), Unsorted), msort(Unsorted, Keys), trie_destroy(T).

parsed(Arguments, Options, Positional) :-
    opt_parse([ [opt(size), type(integer), default(3), shortflags([s]), longflags([size])],
                [opt(quiet), type(boolean), default(false), shortflags([q]), longflags([quiet])],
                [opt(goal), longflags([goal])]
              ], Arguments, Options, Positional).

case(quadruple(3, _)).
case(arithmetic_expression_value(1 + twice(2), _)).
case(endless([0, 1, 1])).
case(endless([0, 2])).
case(concurrent_maplist(succ, [1, 2], _)).
case(with_mutex(lock, member(_, [1, 2]))).
case(( mutex_lock(lock), mutex_unlock(lock), thread_self(_) )).
case(tabled(_, _)).
case(( copy_predicate_clauses(original/1, duplicate/1), G = duplicate(_), G )).
case(once(( current_atom(A), A == original ))).
case(wildcard_match("a*.PL", 'Ab.pl', [case_sensitive(false)])).
case(copy_term([X], f(X, _), _, _)).
case(string_bytes("a\xe9\", _, utf8)).
case(string_bytes(_, [97, 0, 98, 0], utf16le)).
case(uri_components('http://me@host:80/a/b?x=1#top', _)).
case(uri_components('a/b', _)).
case(uri_components(_, uri_components(http, host, '/a', _, top))).
case(uri_encoded(Part, 'a b/c?d&e=f:+', _)) :- member(Part, [query_value, fragment, path, segment]).
case(uri_encoded(query_value, _, 'a+b%2Fc')).
case(uri_query_components('a=1&b=x%20y', _)).
case(uri_query_components(_, [a=1, b-'x y', c(z)])).
case(uri_file_name(_, '/a b/c')).
case(uri_file_name('file:///a%20b', _)).
case(uri_resolve(Reference, 'http://a/b/c/d?q', _)) :- member(Reference, [g, '../g', '/g', '//g', '?y', '#s', '../..', 'x:y']).
case(\+ \+ ( uuid(A), uuid(B), A \== B, atom_length(A, 36) )).
case(parsed(['-s5', file, '--goal=f(x)'], _, _)).
case(parsed(['--size', '7', '-q', '--size=8'], _, _)).
case(parsed(['--no-quiet'], _, _)).
case(parsed(['--loud'], _, _)).
