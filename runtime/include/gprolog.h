/* GNU Prolog's names for the part of its C interface that foreign predicates commonly use, over prolift.h.
 *
 * Unlike GNU Prolog's, a function that raises an error returns: the error is raised when the foreign function does.
 */

#ifndef PROLIFT_GPROLOG_H
#define PROLIFT_GPROLOG_H

#include "prolift.h"

typedef intptr_t PlLong;
typedef uintptr_t PlULong;
typedef prolift_term PlTerm;
typedef enum { PL_FALSE, PL_TRUE } PlBool;

typedef struct {
    PlBool is_var;
    PlBool unify;
    union {
        PlLong l;
        char *s;
        double d;
    } value;
} PlFIOArg;

#define PL_M prolift_caller()
#define PL_TEST(condition) ((condition) ? PL_TRUE : PL_FALSE)

/* Atoms */

static inline int Pl_Create_Atom(const char *name) { return (int)prolift_atom_key(PL_M, name); }
static inline char *Pl_Atom_Name(int atom) { return (char *)prolift_name(PL_M, prolift_keyed_atom(PL_M, atom)); }
#define Pl_Create_Allocate_Atom Pl_Create_Atom
#define Pl_Atom_Nil() Pl_Create_Atom("[]")
#define Pl_Atom_True() Pl_Create_Atom("true")
#define Pl_Atom_False() Pl_Create_Atom("false")
#define Pl_Atom_End_Of_File() Pl_Create_Atom("end_of_file")

/* Making terms */

static inline PlTerm Pl_Mk_Variable(void) { return prolift_variable(PL_M); }
static inline PlTerm Pl_Mk_Integer(PlLong value) { return prolift_integer(PL_M, value); }
static inline PlTerm Pl_Mk_Float(double value) { return prolift_float(PL_M, value); }
static inline PlTerm Pl_Mk_Atom(int atom) { return prolift_keyed_atom(PL_M, atom); }
static inline PlTerm Pl_Mk_String(const char *name) { return prolift_atom(PL_M, name); }
static inline PlTerm Pl_Mk_Boolean(int value) { return Pl_Mk_String(value ? "true" : "false"); }
static inline PlTerm Pl_Mk_List(const PlTerm *cell) { return prolift_cons(PL_M, cell[0], cell[1]); }
static inline PlTerm Pl_Mk_Proper_List(int length, const PlTerm *items) { return prolift_list(PL_M, length, items); }
static inline PlTerm Pl_Mk_Compound(int name, int arity, const PlTerm *arguments) {
    return prolift_compound(PL_M, Pl_Atom_Name(name), arity, arguments);
}
#define Pl_Mk_Positive Pl_Mk_Integer
#define Pl_Mk_Code Pl_Mk_Integer
#define Pl_Mk_Byte Pl_Mk_Integer

/* Errors */

static inline void Pl_Throw(PlTerm ball) { prolift_throw(PL_M, ball); }
static inline void Pl_Err_Instantiation(void) { prolift_raise(PL_M, Pl_Mk_String("instantiation_error")); }
static inline void prolift_raise_about(const char *error, PlTerm expected, PlTerm found) {
    PlTerm parts[2] = {expected, found};
    prolift_raise(PL_M, prolift_compound(PL_M, error, 2, parts));
}
static inline void Pl_Err_Type(int type, PlTerm found) { prolift_raise_about("type_error", Pl_Mk_Atom(type), found); }
static inline void Pl_Err_Domain(int domain, PlTerm found) {
    prolift_raise_about("domain_error", Pl_Mk_Atom(domain), found);
}
static inline void Pl_Err_Existence(int kind, PlTerm found) {
    prolift_raise_about("existence_error", Pl_Mk_Atom(kind), found);
}

/* Testing and reading terms */

#define Pl_Builtin_Var(term) PL_TEST(prolift_kind_of(PL_M, term) == PROLIFT_VARIABLE)
#define Pl_Builtin_Non_Var(term) PL_TEST(prolift_kind_of(PL_M, term) != PROLIFT_VARIABLE)
#define Pl_Builtin_Atom(term) PL_TEST(prolift_kind_of(PL_M, term) == PROLIFT_ATOM)
#define Pl_Builtin_Integer(term) PL_TEST(prolift_kind_of(PL_M, term) == PROLIFT_INTEGER)
#define Pl_Builtin_Float(term) PL_TEST(prolift_kind_of(PL_M, term) == PROLIFT_FLOAT)
#define Pl_Builtin_Compound(term) PL_TEST(prolift_kind_of(PL_M, term) == PROLIFT_COMPOUND)

/* Raises the error for a term that is not of a type, unless it `is`. */
static inline bool prolift_require(bool is, const char *type, PlTerm term) {
    if (!is && Pl_Builtin_Var(term))
        Pl_Err_Instantiation();
    else if (!is)
        Pl_Err_Type(Pl_Create_Atom(type), term);
    return is;
}
static inline PlLong Pl_Rd_Integer_Check(PlTerm term) {
    int64_t value = 0;
    prolift_require(prolift_get_integer(PL_M, term, &value), "integer", term);
    return (PlLong)value;
}
static inline double Pl_Rd_Number_Check(PlTerm term) {
    double value = 0;
    prolift_require(prolift_get_float(PL_M, term, &value), "number", term);
    return value;
}
static inline double Pl_Rd_Float_Check(PlTerm term) {
    return prolift_require(Pl_Builtin_Float(term), "float", term) ? Pl_Rd_Number_Check(term) : 0;
}
static inline char *Pl_Rd_String_Check(PlTerm term) {
    const char *name = prolift_require(Pl_Builtin_Atom(term), "atom", term) ? prolift_name(PL_M, term) : NULL;
    return (char *)(name ? name : "");
}
static inline int Pl_Rd_Atom_Check(PlTerm term) { return Pl_Create_Atom(Pl_Rd_String_Check(term)); }
static inline char *Pl_Rd_Codes_Check(PlTerm term) {
    const char *text = prolift_text(PL_M, term);
    return (char *)(prolift_require(text != NULL, "list", term) ? text : "");
}

/* Stores the elements of a list in `items`, unless that is NULL, and returns how many there are. */
static inline int Pl_Rd_Proper_List_Check(PlTerm list, PlTerm *items) {
    int length = 0;
    for (PlTerm head; prolift_get_list(PL_M, list, &head, &list); length++)
        if (items) items[length] = head;
    prolift_require(Pl_Builtin_Atom(list) && prolift_unify(PL_M, list, prolift_list(PL_M, 0, NULL)), "list", list);
    return length;
}
#define Pl_List_Length(list) Pl_Rd_Proper_List_Check(list, NULL)
#define Pl_Rd_Integer Pl_Rd_Integer_Check
#define Pl_Rd_Number Pl_Rd_Number_Check
#define Pl_Rd_Float Pl_Rd_Float_Check
#define Pl_Rd_String Pl_Rd_String_Check
#define Pl_Rd_Atom Pl_Rd_Atom_Check
#define Pl_Rd_Codes Pl_Rd_Codes_Check
#define Pl_Rd_Chars_Check Pl_Rd_Codes_Check
#define Pl_Rd_Chars Pl_Rd_Codes_Check
#define Pl_Rd_Proper_List Pl_Rd_Proper_List_Check

/* Unifying */

static inline PlBool Pl_Unif(PlTerm left, PlTerm right) { return PL_TEST(prolift_unify(PL_M, left, right)); }
#define Pl_Un_Integer(value, term) Pl_Unif(Pl_Mk_Integer(value), term)
#define Pl_Un_Float(value, term) Pl_Unif(Pl_Mk_Float(value), term)
#define Pl_Un_Atom(atom, term) Pl_Unif(Pl_Mk_Atom(atom), term)
#define Pl_Un_String(name, term) Pl_Unif(Pl_Mk_String(name), term)
#define Pl_Un_Boolean(value, term) Pl_Unif(Pl_Mk_Boolean(value), term)
#define Pl_Un_List(cell, term) Pl_Unif(Pl_Mk_List(cell), term)
#define Pl_Un_Proper_List(length, items, term) Pl_Unif(Pl_Mk_Proper_List(length, items), term)
#define Pl_Un_Compound(name, arity, arguments, term) Pl_Unif(Pl_Mk_Compound(name, arity, arguments), term)

/* Functions with more than one answer */

#define Pl_Get_Choice_Counter() ((int)prolift_choice_counter(PL_M))
#define Pl_Get_Choice_Buffer(type) ((type)prolift_choice_buffer(PL_M))
#define Pl_No_More_Choice() prolift_no_more_choices(PL_M)

#endif
