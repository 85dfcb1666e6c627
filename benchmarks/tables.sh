#!/bin/sh
# Fact tables against compiled clauses, for arities 1 to 15, after Santos Costa, Demoen and Nguyen.
#
# usage: benchmarks/tables.sh [PROLIFT]
#
# A predicate of 512 facts is compiled to code, and one of 513 becomes a table. Every argument is one of 1,000 atoms.
# Sizes are the bytes that a fact adds to the executable, which grows a page at a time and so in steps of 8.
# Times are nanoseconds an answer, the least of five rounds, for a goal
# that binds every argument and for one whose arguments after the first are void.
set -eu
prolift=${1:-prolift}
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# Builds a program with $2 facts of arity $1, and prints its size and its two times.
measure() {
    awk -v arity="$1" -v rows="$2" 'BEGIN {
        srand(1)
        for (n = 0; n < 1000; n++) names = names (n ? "," : "") "a" n
        print "names([" names "])."
        for (row = 0; row < rows; row++) {
            line = "p(a" int(rand() * 1000)
            for (n = 2; n <= arity; n++) line = line ",a" int(rand() * 1000)
            print line ")."
        }
        all = first = "A1"
        for (n = 2; n <= arity; n++) { all = all ",A" n; first = first ",_" }
        print "scan(all) :- p(" all "), f(" all ") == none."
        print "scan(first) :- p(" first "), A1 == none."
        print "round(How, Time) :- statistics(cputime, Start), \\+ ( between(1, 2000, _), scan(How) ),"
        print "    statistics(cputime, End), Time is (End - Start) * 1.0e9 / 2000 / " rows "."
        print "best(How) :- aggregate_all(min(Time), ( between(1, 5, _), round(How, Time) ), Best), format(\" ~1f\", [Best])."
        print "main :- best(all), best(first), nl."
    }' > "$scratch/facts.pl"
    "$prolift" build "$scratch/facts.pl" -o "$scratch/facts"
    echo "$(wc -c < "$scratch/facts") $("$scratch/facts")"
}

echo '| Arity | Code, bytes | Table, bytes | Code, all | Table, all | Code, void | Table, void |'
echo '|--:|--:|--:|--:|--:|--:|--:|'
for arity in $(seq 15); do
    echo "$arity $(measure "$arity" 1) $(measure "$arity" 512) $(measure "$arity" 513)" |
        awk '{ printf "| %d | %.0f | %.0f | %s | %s | %s | %s |\n", $1, ($5 - $2) / 511, ($8 - $2) / 512, $6, $9, $7, $10 }'
done
