/* Uses every query function, rightly and wrongly. */

#include <pthread.h>
#include <stdio.h>

#include "prolift.h"

int twice(int64_t in, int64_t *out) {
    *out = 2 * in;
    return 1;
}

int reenter(void) { return prolift_next(prolift_caller()) == PROLIFT_ANSWER; }

/* Takes one step, and prints its result and any value of X. */
static prolift_result step(prolift_machine *m) {
    prolift_result result = prolift_next(m);
    if (result == PROLIFT_ANSWER) printf("  X = %s\n", prolift_writeq(m, prolift_named(m, "X")));
    if (result == PROLIFT_NO_MORE) printf("  no more\n");
    if (result == PROLIFT_HALTED) printf("  halted with %d\n", prolift_status(m));
    if (result == PROLIFT_ERROR) {
        prolift_term ball = prolift_ball(m), formal = prolift_argument_of(m, ball, 0);
        printf("  threw %s%s\n", prolift_writeq(m, formal ? formal : ball), prolift_message(m) ? "" : " with no message");
    }
    return result;
}

static void begin(prolift_machine *m, const char *goal) {
    printf("%s\n", goal);
    prolift_begin_query(m, goal);
}

static void all(prolift_machine *m, const char *goal) {
    begin(m, goal);
    while (step(m) != PROLIFT_NO_MORE) {}
    prolift_end_query(m);
}

static void *on_own_machine(void *sum) {
    prolift_machine *m = prolift_open(&prolift_executable, 0, NULL);
    prolift_begin_query(m, "\\+ seen(one), sum(200, Half), twice(Half, X)");
    if (prolift_next(m) == PROLIFT_ANSWER) prolift_get_integer(m, prolift_named(m, "X"), sum);
    prolift_close(m);
    return NULL;
}

int main(int argc, char **argv) {
    prolift_machine *m = prolift_open(&prolift_executable, argc, argv);
    all(m, "seen(X).");
    all(m, "member(X, [a, \"b\"]), write(printed), nl");
    all(m, "member(Y, [1, 0, 2]), X is 6 / Y");
    all(m, "throw(ball)");
    all(m, "f(");
    all(m, "missing(X)");
    all(m, "reenter");
    all(m, "halt(7)");

    begin(m, "setup_call_cleanup(true, member(X, [f(1), f(2), f(3)]), writeln(cleaned))");
    step(m);
    prolift_term outer = prolift_named(m, "X");
    begin(m, "Outer = f(N), garbage_collect, twice(N, X)");
    prolift_unify(m, prolift_named(m, "Outer"), outer);
    step(m);
    prolift_end_query(m);
    step(m);
    prolift_end_query(m);

    begin(m, "between(1, 3, X)");
    prolift_term expired = prolift_named(m, "X");
    step(m);
    printf("  %s\n", prolift_writeq(m, expired) ? "still valid" : "expired");
    step(m);
    step(m);
    prolift_end_query(m);

    prolift_end_query(m);
    step(m);

    pthread_t threads[2];
    int64_t sums[2] = {0, 0};
    for (int at = 0; at < 2; at++) pthread_create(&threads[at], NULL, on_own_machine, &sums[at]);
    for (int at = 0; at < 2; at++) pthread_join(threads[at], NULL);
    printf("threads: %d %d\n", (int)sums[0], (int)sums[1]);

    begin(m, "at_halt(writeln(closed)), X = open");
    step(m);
    prolift_close(m);
    return 0;
}
