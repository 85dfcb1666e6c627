#include <gprolog.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

PlBool copy_word(PlLong in, PlLong *out) {
    *out = in;
    return PL_TRUE;
}

PlBool root(double in, double *out) {
    *out = sqrt(fabs(in));
    return in >= 0;
}

/* More arguments than any target has registers for. */
PlBool weigh(PlLong a, double x, PlLong b, double y, PlLong c, PlLong d, PlLong e, PlLong f, PlLong g, PlLong h, PlLong i,
             double *out) {
    PlLong digits[] = {a, b, c, d, e, f, g, h, i};
    *out = 0;
    for (int at = 0; at < 9; at++) *out = *out * 10 + digits[at];
    *out += x - y;
    return PL_TRUE;
}

PlBool next(PlFIOArg *before, PlFIOArg *after) {
    if (before->is_var && after->is_var) Pl_Err_Instantiation();
    if (before->is_var) {
        before->value.l = after->value.l - 1;
    } else {
        after->value.l = before->value.l + 1;
        after->unify = PL_TRUE;
    }
    return PL_TRUE;
}

PlBool defined(PlLong *out) { return copy_word(FROM_THE_COMMAND_LINE, out); }

void greet(void) { printf("C, "); }

/* It keeps a pointer into the atom's name between its answers. */
PlBool position(char *text, PlLong wanted, PlLong *index) {
    char **from = Pl_Get_Choice_Buffer(char **);
    char *found = strchr(Pl_Get_Choice_Counter() == 0 ? text : *from, wanted);
    if (!found || !strchr(found + 1, wanted)) Pl_No_More_Choice();
    if (!found) return PL_FALSE;
    *from = found + 1;
    *index = found - text;
    return PL_TRUE;
}

PlBool third_time(PlLong *counter) {
    *counter = Pl_Get_Choice_Counter();
    if (*counter == 3) Pl_No_More_Choice();
    return *counter == 2;
}

PlBool describe(PlTerm term, PlTerm *description) {
    prolift_machine *m = prolift_caller();
    const char *name = prolift_name(m, term), *text = prolift_text(m, term);
    PlTerm last = prolift_argument_of(m, term, prolift_arity(m, term) - 1);
    PlTerm parts[] = {prolift_integer(m, prolift_kind_of(m, term)), prolift_atom(m, name ? name : "none"),
                      prolift_string(m, text ? text : "none"), prolift_atom(m, last ? prolift_writeq(m, last) : "none")};
    *description = prolift_compound(m, "about", 4, parts);
    return PL_TRUE;
}

/* The first unification binds an argument before it fails. */
PlBool either(PlTerm term) {
    prolift_machine *m = prolift_caller();
    return Pl_Unif(term, prolift_parse(m, "f(a, 1)")) || Pl_Unif(term, prolift_parse(m, "f(b, 2)"));
}

PlBool reverse_integers(PlTerm list, PlTerm reversed) {
    PlTerm items[8], turned[8];
    int length = Pl_Rd_Proper_List_Check(list, items);
    for (int at = 0; at < length; at++) turned[length - 1 - at] = Pl_Mk_Integer(Pl_Rd_Integer_Check(items[at]));
    return Pl_Un_Proper_List(length, turned, reversed);
}

PlBool toss(PlTerm ball) {
    Pl_Throw(ball);
    return PL_TRUE;
}

static PlTerm stale;

PlBool keep(PlTerm term) {
    stale = term;
    return PL_TRUE;
}

PlBool kept(PlTerm *term) {
    Pl_Mk_Variable();
    *term = stale;
    return PL_TRUE;
}

PlBool remembered(PlLong *atom) {
    static int key = -1;
    if (key < 0) key = Pl_Create_Atom("only C holds this atom");
    return copy_word(key, atom);
}
