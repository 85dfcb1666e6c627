/* Queries routes.pl from C. The Makefile builds it. */

#include <stdio.h>

#include "prolift.h"

static void show_routes(prolift_machine *m, const char *from) {
    prolift_begin_query(m, "route(From, paris, Towns, Kilometres)");
    prolift_unify(m, prolift_named(m, "From"), prolift_atom(m, from));

    prolift_result result;
    while ((result = prolift_next(m)) == PROLIFT_ANSWER) {
        int64_t kilometres = 0;
        prolift_get_integer(m, prolift_named(m, "Kilometres"), &kilometres);
        printf("%d km: %s\n", (int)kilometres, prolift_writeq(m, prolift_named(m, "Towns")));
    }
    if (result == PROLIFT_ERROR) printf("error: %s\n", prolift_message(m));
    prolift_end_query(m);
}

int main(int argc, char **argv) {
    prolift_machine *m = prolift_open(&prolift_executable, argc, argv);
    if (!m) return 1;
    show_routes(m, "amsterdam");
    show_routes(m, "atlantis");
    prolift_close(m);
    return 0;
}
