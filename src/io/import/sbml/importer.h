/* What the steps of an SBML import share. After a failure each function still returns something
 * harmless, so that only the list of steps has to look for it. */
#pragma once

#include "base/arena.h"
#include "model/expr.h"

#include <sbml/SBMLTypes.h>

typedef struct SxSbmlSymbol SxSbmlSymbol;

/* A formula. SX_EXPR_QUANTITY stands for any symbol, and SX_EXPR_CALL without a symbol for
 * delay(value, lag). SX_EXPR_VARIABLE is a symbol's value at the time that its operand gives. */
typedef struct {
    SxExpr expr; /* its number is the value, if it has only numbers and parameters */
    SxSbmlSymbol *symbol;
    guint depth;
    guint size;
} SxSbmlTerm;

/* What a symbol is in the document. */
typedef enum {
    SX_SBML_PARAMETER,
    SX_SBML_CONSTANT, /* keeps the value of its initial formula */
    SX_SBML_VARIABLE,
    SX_SBML_QUANTITY,
    SX_SBML_UNKNOWN, /* of the algebraic rules */
    SX_SBML_FUNCTION,
    SX_SBML_UNUSED,
} SxSbmlRole;

typedef enum {
    SX_SBML_READS_PARAMETER = 1 << 0,
    SX_SBML_READS_TIME = 1 << 1,
    SX_SBML_READS_FLOW = 1 << 2, /* a variable with a rate, or an unknown */
    SX_SBML_READS_HELD = 1 << 3, /* a variable that only events change */
    SX_SBML_READS_PAST = 1 << 4,
    SX_SBML_MOVES = SX_SBML_READS_TIME | SX_SBML_READS_FLOW,
    SX_SBML_VARIES = SX_SBML_MOVES | SX_SBML_READS_HELD,
} SxSbmlReads;

typedef struct {
    SxSbmlSymbol *target;
    SxSbmlTerm *value;
} SxSbmlAssignment;

typedef struct {
    const Event_t *source;
    const char *name;
    SxSbmlTerm *trigger;
    SxSbmlTerm *delay;    /* NULL if none */
    SxSbmlTerm *priority; /* likewise */
    SxSbmlAssignment *assignments;
    guint n_assignments;
} SxSbmlEvent;

struct SxSbmlSymbol {
    const char *id;
    const char *name;    /* in the document */
    const char *label;   /* NULL if none */
    const char *comment; /* likewise */
    guint line;
    int type; /* libSBML's type code; SBML_UNKNOWN for one that the import adds */
    const void *source;
    SxSbmlRole role;

    /* Each may be NULL. */
    SxSbmlTerm *initial;
    SxSbmlTerm *formula; /* of a quantity or a function */
    SxSbmlTerm *rate;
    SxSbmlSymbol *compartment; /* of a species that stands for a concentration */
    SxSbmlSymbol *amount;      /* of such a species, if that compartment changes its size */
    SxSbmlSymbol *derivative;  /* the quantity that rateOf() gives */

    const char **arguments;
    guint n_arguments;
    gboolean is_constant; /* as the file declares */
    gboolean is_mentioned;
    gboolean is_reset;
    gboolean reacts;
    gboolean has_initial_formula;

    /* What is remembered while formulas are walked. */
    SxSbmlTerm *start;
    SxSbmlReads reads;
    gboolean knows_reads;
    gboolean is_open;
    guint visit;
    const SxSbmlEvent *last_reset;
};

/* Algebraic rules, and as many unknowns that they decide together. */
typedef struct {
    GPtrArray *residuals;
    GPtrArray *unknowns;
} SxSbmlBlock;

typedef struct {
    const char *text;
    GArray *line_starts;
    guint line; /* of the file, at which errors and notes are placed */
    GError *error;
    GPtrArray *notes;
    SxArena arena;
    guint nesting; /* of the walks in progress */
    guint work;
    guint visit;

    GString *xml;         /* what libSBML is given */
    GString *description; /* the text of the model's notes */
    gboolean has_submodels;
    Model_t *model;

    GPtrArray *symbols;
    GHashTable *by_id;
    GHashTable *names; /* that the document has taken */
    GPtrArray *residuals;
    GPtrArray *blocks;
    GPtrArray *events;
    GPtrArray *resets; /* events too, but with the meaning of `when` */

    GString *out;
    GArray *origins; /* the file's line for each line of that */
} SxSbmlImporter;

/* importer.c */

void sx_sbml_importer_init(SxSbmlImporter *self, const char *text);
void sx_sbml_importer_clear(SxSbmlImporter *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxSbmlImporter, sx_sbml_importer_clear)

/* Only the first failure counts. */
void sx_sbml_fail(SxSbmlImporter *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sx_sbml_note(SxSbmlImporter *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Makes libSBML's @element the place of errors and notes. */
void sx_sbml_go_to(SxSbmlImporter *self, const void *element);

/* Bounds the depth and the work of a recursion. If it returns TRUE, sx_sbml_leave() must follow. */
gboolean sx_sbml_enter(SxSbmlImporter *self);
void sx_sbml_leave(SxSbmlImporter *self);

GPtrArray *sx_sbml_new_list(SxSbmlImporter *self);
const char *sx_sbml_print(SxSbmlImporter *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A symbol that formulas cannot find by its id. It has no name yet. */
SxSbmlSymbol *sx_sbml_add_symbol(SxSbmlImporter *self, const char *id);

/* Fails, and returns NULL, if there is none. */
SxSbmlSymbol *sx_sbml_find(SxSbmlImporter *self, const char *id);

/* xml.c: fills in the XML for libSBML, and the description. */
void sx_sbml_screen_xml(SxSbmlImporter *self);

/* term.c */

SxSbmlTerm *sx_sbml_term(SxSbmlImporter *self, SxExpr head, SxSbmlSymbol *symbol,
                         SxSbmlTerm *const *operands);
SxSbmlTerm *sx_sbml_number(SxSbmlImporter *self, double number);
SxSbmlTerm *sx_sbml_time(SxSbmlImporter *self);
SxSbmlTerm *sx_sbml_mention(SxSbmlImporter *self, SxSbmlSymbol *symbol);

/* @b is NULL for an operation of one operand. */
SxSbmlTerm *sx_sbml_op(SxSbmlImporter *self, SxOp op, SxSbmlTerm *a, SxSbmlTerm *b);
SxSbmlTerm *sx_sbml_if(SxSbmlImporter *self, SxSbmlTerm *condition, SxSbmlTerm *a, SxSbmlTerm *b);

SxSbmlTerm *sx_sbml_operand(const SxSbmlTerm *term, guint index);
gboolean sx_sbml_is_op(const SxSbmlTerm *term, SxOp op);
gboolean sx_sbml_is_number(const SxSbmlTerm *term, double number);

/* What it depends on, through the quantities and functions that it uses. */
SxSbmlReads sx_sbml_reads(SxSbmlImporter *self, const SxSbmlTerm *term);

/* Its value at the start, in numbers and parameters alone. */
SxSbmlTerm *sx_sbml_at_start(SxSbmlImporter *self, SxSbmlTerm *term);

/* Its value @lag earlier. With @stops, the time in it does not go back beyond the start. */
SxSbmlTerm *sx_sbml_earlier(SxSbmlImporter *self, SxSbmlTerm *term, SxSbmlTerm *lag,
                            gboolean stops);

/* The same formula without what the language lacks: delays of whole formulas, and functions that
 * have such delays or no arguments. */
SxSbmlTerm *sx_sbml_lower(SxSbmlImporter *self, SxSbmlTerm *term);

/* mathml.c: @locals maps ids to the terms that hide the model's symbols, and may be NULL. */
SxSbmlTerm *sx_sbml_read_math(SxSbmlImporter *self, const ASTNode_t *math, GHashTable *locals);

/* components.c */
void sx_sbml_read_components(SxSbmlImporter *self);

/* equations.c */
void sx_sbml_make_equations(SxSbmlImporter *self);

/* events.c */
void sx_sbml_read_events(SxSbmlImporter *self);
void sx_sbml_make_resets(SxSbmlImporter *self);

/* text.c */
void sx_sbml_choose_names(SxSbmlImporter *self);
const char *sx_sbml_format(SxSbmlImporter *self, SxSbmlTerm *term);
void sx_sbml_write_document(SxSbmlImporter *self);
