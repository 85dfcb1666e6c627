/* The C interface of Prolift: predicates written in C, and queries from a C program.
 *
 * Text is UTF-8. A machine belongs to one thread at a time.
 *
 * Terms and returned text last until the foreign function returns, or until the next prolift_next or
 * prolift_end_query. The name of an atom lasts as long as the atom.
 *
 * No function jumps out of its caller. One that meets an error, such as an expired term or a full heap, returns
 * 0, false or NULL. The first such error is raised when the foreign function returns, or by the next prolift_next.
 */

#ifndef PROLIFT_H
#define PROLIFT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct prolift_machine prolift_machine;

/* 0 stands for no term. */
typedef uint64_t prolift_term;

/* Inspecting terms */

typedef enum {
    PROLIFT_NO_TERM,
    PROLIFT_VARIABLE,
    PROLIFT_INTEGER,
    PROLIFT_RATIONAL,
    PROLIFT_FLOAT,
    PROLIFT_ATOM, /* also [] */
    PROLIFT_STRING,
    PROLIFT_COMPOUND /* also a list cell */
} prolift_kind;

prolift_kind prolift_kind_of(prolift_machine *, prolift_term);

/* Each says whether the term is of that sort: an integer of 64 bits, any number, a list cell. */
bool prolift_get_integer(prolift_machine *, prolift_term, int64_t *value);
bool prolift_get_float(prolift_machine *, prolift_term, double *value);
bool prolift_get_list(prolift_machine *, prolift_term, prolift_term *head, prolift_term *tail);

/* The text of an atom, a string, a number, or a list of codes or characters; otherwise NULL. */
const char *prolift_text(prolift_machine *, prolift_term);

/* The name of an atom or a compound; otherwise NULL. */
const char *prolift_name(prolift_machine *, prolift_term);
size_t prolift_arity(prolift_machine *, prolift_term);

/* An argument, counting from 0; or 0 if there is none. */
prolift_term prolift_argument_of(prolift_machine *, prolift_term, size_t index);

/* Any term, as writeq/1 writes it. */
const char *prolift_writeq(prolift_machine *, prolift_term);

/* Making terms */

prolift_term prolift_variable(prolift_machine *);
prolift_term prolift_integer(prolift_machine *, int64_t value);
prolift_term prolift_float(prolift_machine *, double value);
prolift_term prolift_atom(prolift_machine *, const char *name);
prolift_term prolift_string(prolift_machine *, const char *text);
prolift_term prolift_compound(prolift_machine *, const char *name, size_t arity, const prolift_term *arguments);
prolift_term prolift_list(prolift_machine *, size_t length, const prolift_term *items);
prolift_term prolift_cons(prolift_machine *, prolift_term head, prolift_term tail);
prolift_term prolift_parse(prolift_machine *, const char *text);

/* If it fails, nothing is bound. */
bool prolift_unify(prolift_machine *, prolift_term, prolift_term);

/* Foreign predicates */

/* The machine that called the running foreign function. */
prolift_machine *prolift_caller(void);

/* What a ?Type argument points to. The value is set unless is_var. Afterwards it is unified with the argument if
 * unify is set, which at first it is for a variable. */
typedef struct {
    int is_var;
    int unify;
    union {
        int64_t l;
        const char *s;
        double d;
    } value;
} prolift_argument;

/* When the function returns, these throw the ball, or error(Formal, Context) with a context that names the predicate. */
void prolift_throw(prolift_machine *, prolift_term ball);
void prolift_raise(prolift_machine *, prolift_term formal);

/* The type `atom` is passed as a key. An atom whose key is asked for here is never collected. */
int64_t prolift_atom_key(prolift_machine *, const char *name);
prolift_term prolift_keyed_atom(prolift_machine *, int64_t key);

/* A function declared with choice_size(Words) is run again on backtracking, until it calls prolift_no_more_choices.
 * The counter starts at 0. The buffer starts as zeros and keeps its contents between runs, but not its address. */
size_t prolift_choice_counter(prolift_machine *);
void *prolift_choice_buffer(prolift_machine *);
void prolift_no_more_choices(prolift_machine *);

/* Queries, in a program that links a library from `prolift build --emit staticlib` */

typedef enum {
    PROLIFT_ANSWER,
    PROLIFT_NO_MORE,
    PROLIFT_ERROR, /* see prolift_ball and prolift_message */
    PROLIFT_HALTED /* the goal called halt/1: see prolift_status */
} prolift_result;

extern const struct prolift_program prolift_executable;

/* Makes a machine for a program, which is &prolift_executable, and runs its directives. argv may be NULL.
 * Returns NULL if a directive halts. */
prolift_machine *prolift_open(const struct prolift_program *, int argc, char **argv);

/* Ends any queries, runs the hooks of at_halt/1, flushes the streams and frees the machine. */
void prolift_close(prolift_machine *);

/* Starts a query, given as text. A query started inside another must end first.
 * A foreign function cannot run a query on the machine that called it. */
void prolift_begin_query(prolift_machine *, const char *goal);

/* The variable of the newest query that has this name. Unify it before the first prolift_next to pass a value in. */
prolift_term prolift_named(prolift_machine *, const char *name);

/* Finds the next answer of the newest query. */
prolift_result prolift_next(prolift_machine *);

/* Drops the newest query's other answers, and takes back its bindings. */
void prolift_end_query(prolift_machine *);

/* What the newest query threw, as a term and as a sentence; otherwise 0 and NULL. */
prolift_term prolift_ball(prolift_machine *);
const char *prolift_message(prolift_machine *);

/* The status that halt/1 was given. */
int prolift_status(prolift_machine *);

#ifdef __cplusplus
}
#endif

#endif
