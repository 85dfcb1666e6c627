/* The C half of divisors.pl. A function returns zero to fail. */

#include <prolift.h>

/* An input is passed as a value, and an output as a place for one. */
int checksum(const char *text, int64_t *sum) {
    uint32_t hash = 2166136261u;
    for (; *text; text++) hash = (hash ^ (unsigned char)*text) * 16777619u;
    *sum = hash;
    return 1;
}

/* It runs again on backtracking, and keeps its place in the choice buffer. */
int divisor(int64_t number, int64_t *found) {
    prolift_machine *m = prolift_caller();
    int64_t *last = prolift_choice_buffer(m);
    do ++*last;
    while (*last < number && number % *last != 0);
    if (*last >= number) prolift_no_more_choices(m);
    *found = *last;
    return *last <= number;
}

/* Any term can be taken apart, and an error raised. */
int mean_of_list(prolift_term list, double *mean) {
    prolift_machine *m = prolift_caller();
    double total = 0, value;
    int count = 0;
    for (prolift_term item; prolift_get_list(m, list, &item, &list); count++) {
        if (!prolift_get_float(m, item, &value)) {
            prolift_term parts[] = {prolift_atom(m, "number"), item};
            prolift_raise(m, prolift_compound(m, "type_error", 2, parts));
            return 0;
        }
        total += value;
    }
    if (count > 0) *mean = total / count;
    return count > 0;
}
