/* What the writers of scripts share. */
#pragma once

#include "base/arena.h"
#include "io/export/formula-writer.h"
#include "lang/document.h"

/* Of each step's error. */
#define SX_SCRIPT_TOLERANCE "1e-10"

typedef struct SxScript SxScript;

typedef struct {
    const char *name;
    const char *extension;
    SxSyntax syntax;
    const char *pi;
    const char *reserved;       /* with a space before and after each word */
    const char *reserved_calls; /* likewise, but barred to functions alone */
    guint longest_name;
    gboolean ignores_case;
    const char *comma;   /* between the arguments in a definition, where XPPAUT takes no space */
    const char *normal;  /* a draw from the standard distribution */
    const char *uniform; /* one from 0 to 1 */
    const char *list[2]; /* the brackets of a list of numbers */
    const char *not_in_comments; /* characters that would act even there */

    /* Patterns for sx_script_print(), of a name with its arguments and a body. */
    const char *quantity;
    const char *function;
    const char *tabulation; /* a table's points from %g to %g in %u, and %n → %e */
    void (*write_table)(SxScript *script, const SxDefinition *function);
    void (*write)(SxScript *script);
} SxDialect;

/* A reset or an extinction. It happens as its margin rises through 0. */
typedef struct {
    SxExpr *margin;
    SxAssignment *assignments;
    guint n_assignments;
} SxScriptEvent;

struct SxScript {
    const SxDialect *dialect;
    SxDocument *document;
    const SxModel *model;
    SxFormulaWriter writer;
    SxArena arena;
    GHashTable *identifiers; /* name → its spelling in the script */
    GHashTable *taken;
    GHashTable *defined; /* the SxDefinition that are in scope */
    GHashTable *global;  /* those of them that are so everywhere */
    const char *refusal; /* what cannot be expressed, or NULL */

    SxMethod method; /* the document's, but with noise Euler's */
    guint n_states;  /* the variables without the delayed values of a flow */
    SxExpr **rates;  /* of those; in a map, their next values */
    SxExpr **noise;  /* their Itô terms, with a standard normal draw for each dW; NULL if none */
    const char **sources; /* the names of those draws */
    SxExpr **extras;      /* the further columns of an orbit: delayed values and named quantities */
    guint n_extras;
    SxScriptEvent *events;
    guint n_events;
    guint n_margin_parts; /* bounds the work of writing named conditions out */
    double **starts;
    guint n_starts; /* at least 1 */
};

extern const SxDialect sx_dialect_python;
extern const SxDialect sx_dialect_r;
extern const SxDialect sx_dialect_xppaut;

/* script.c */

void sx_script_refuse(SxScript *self, const char *what);
const char *sx_script_identify(SxScript *self, const char *name);

/* The error allowed near 0: next to none for a population, which may recover from any size. */
double sx_script_absolute_tolerance(const SxScript *self, guint variable);

/* script-text.c */

void sx_script_write_leaf(SxFormulaWriter *writer, const SxExpr *leaf);

/* In @pattern, %s is a text, %u a guint, %g a double, %e an expression, %n a name of the model, %q
 * a text in quotes, and %c a text that must stay a comment. */
void sx_script_print(SxScript *self, const char *pattern, ...);

/* Lists with commas, on several lines if they are long. */
void sx_script_write_list(SxScript *self, SxExpr *const *items, guint count);
void sx_script_write_numbers(SxScript *self, const double *numbers, guint count);
void sx_script_write_tolerances(SxScript *self);

/* Comments: how to run the script, then the title; and a label with the end of its line. */
void sx_script_write_heading(SxScript *self, const char *usage);
void sx_script_write_label(SxScript *self, const char *label);

/* The header of the orbit's table, in quotes. */
void sx_script_write_header(SxScript *self);

/* A call of the script's own function `interpolate`, which has arguments by name. */
void sx_script_write_table_call(SxScript *self, const SxDefinition *function);
gboolean sx_script_has_tables(const SxScript *self);

/* Defines the draws that the Itô terms use. */
void sx_script_define_sources(SxScript *self);

/* Defines the functions and quantities that depend on neither the state nor the time. */
void sx_script_define_constants(SxScript *self);

/* Starts a function's body, in which only those are in scope. */
void sx_script_open_scope(SxScript *self);

/* Defines what @exprs use and the scope lacks, each after what it uses itself. */
void sx_script_define_needs(SxScript *self, const char *indent, SxExpr *const *exprs, guint count);
